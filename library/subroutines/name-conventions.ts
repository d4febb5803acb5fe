// Star names, equal names and suffixes, by the same rules as the built-in commands.
import { applyEqualName, checkEqualName, isEqualName } from "../../store/vocabulary/equal-names.ts";
import { checkEntryName, MAX_NAME_LENGTH, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { checkStarName, isStarName, matchesEverything, starMatcher } from "../../store/vocabulary/star-names.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { ARCHIVE_SUFFIX } from "../files/archive-format.ts";
import { equalComponent } from "../files/sources.ts";
import { bits, characters, code, fixed, output, text } from "../framework/parameters.ts";
import { subroutine } from "../framework/subroutine.ts";
import { suffixed, typed } from "./pathnames.ts";

/** 0 for an ordinary name, 1 for a star name, and 2 for one that matches everything. */
function starType(name: string): number {
  if (name.length > MAX_NAME_LENGTH) throw new StatusError("entlong");
  if (name === "" || /[<>]|[^ -~]/.test(name)) throw new StatusError("badstar");
  checkStarName(name);
  return matchesEverything(name) ? 2 : isStarName(name) ? 1 : 0;
}

const lastName = (path: string): string => path.replace(/^.*[<>]/s, "");
const [REJECT_WILD, IGNORE_PATH, PROCESS_PATH, IGNORE_NULL] = [0, 5, 6, 10];

export const starNames = [
  subroutine(
    "check_star_name_$entry",
    "Classifies a name. The code is 0 for a plain name, 1 for a star name, 2 if it matches all.",
    { name: typed, code },
    ({ name }) => ({ code: starType(name) }),
  ),
  subroutine(
    "check_star_name_$path",
    "Classifies a pathname's last name. The code is 0 for a plain name, 1 for a star name, 2 if it matches all.",
    { path: typed, code },
    ({ path }) => ({ code: lastName(path) === "" ? 0 : starType(lastName(path)) }),
  ),
  subroutine(
    "check_star_name_",
    "Classifies a name, with the options of check_star_name.incl.pl1.",
    { name: typed, options: bits(36), type: output(fixed(2)), code },
    ({ name, options }) => {
      const has = (option: number): boolean => options[option] === "1";
      const isPath = has(IGNORE_PATH) || has(PROCESS_PATH);
      const own = isPath ? lastName(name) : name;
      const type = own === "" && (isPath || has(IGNORE_NULL)) ? 0 : starType(own);
      if (type !== 0 && has(REJECT_WILD)) throw new StatusError("nostars");
      return { type };
    },
  ),
  subroutine(
    "check_entryname_",
    "Checks that a name could be given to an entry.",
    { name: typed, code },
    ({ name }) => {
      if (isStarName(name)) throw new StatusError("nostars");
      checkEntryName(name);
    },
  ),
  subroutine(
    "match_star_name_",
    "Tests a name against a star name. The code is nomatch unless it fits.",
    { name: typed, starName: typed, code },
    ({ name, starName }) => {
      if (!starMatcher(starName)(name)) throw new StatusError("nomatch");
    },
  ),
];

export const equalNames = [
  subroutine(
    "get_equal_name_",
    "Makes a name by the equal convention.",
    { original: typed, equalName: typed, name: output(text), code },
    ({ original, equalName }) => ({ name: applyEqualName(equalName, original) }),
  ),
  subroutine(
    "get_equal_name_$component",
    "Makes a name by the equal convention, where either side may be a component of an archive.",
    {
      original: typed,
      part: typed,
      equalName: typed,
      equalPart: typed,
      name: output(characters(32)),
      component: output(characters(32)),
      code,
    },
    ({ original, part, equalName, equalPart }) => {
      const made = equalComponent({ name: original, component: part }, { name: equalName, component: equalPart });
      return made.component === "" ? made : { ...made, name: withSuffix(made.name, ARCHIVE_SUFFIX) };
    },
  ),
  subroutine(
    "get_equal_name_$check_equal_name_",
    "Classifies a name. The code is 0 for a plain name, 1 for an equal name, 2 for `==` and its like.",
    { name: typed, code },
    ({ name }) => {
      checkEqualName(name);
      return { code: ["==", "===", "=.==", "==.="].includes(name) ? 2 : Number(isEqualName(name)) };
    },
  ),
  subroutine(
    "suffixed_name_$make",
    "Adds a suffix to a name if it is missing.",
    { name: typed, suffix: typed, made: output(characters(32)), code },
    ({ name, suffix }) => ({ made: suffixed(name, suffix) }),
  ),
  subroutine(
    "suffixed_name_$new_suffix",
    "Replaces one suffix of a name by another.",
    { name: typed, suffix: typed, newSuffix: typed, made: output(characters(32)), code },
    ({ name, suffix, newSuffix }) => ({
      made: suffixed(name.endsWith(`.${suffix}`) ? name.slice(0, -suffix.length - 1) : name, newSuffix),
    }),
  ),
];
