// -match and -exclude, applied in the order given: each -match adds to what is selected, and each -exclude takes away.
import { Pattern } from "../../machine/text/pattern.ts";
import type { ProcessView } from "../../process/view.ts";
import type { NameTest } from "../../shell/exec-com/interpreter.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { StatusError } from "../../store/vocabulary/status.ts";

/** Star matching cannot pause, and takes the product of the two lengths. */
const MAX_STAR_MATCH_WORK = 2 ** 18;

type Matcher = (candidate: string) => boolean | Promise<boolean>;

/** A /regular expression/, or else text to be found within the candidate. */
export function textMatcher(process: ProcessView, typed: string): Matcher {
  const pattern = Pattern.fromArgument(typed);
  return (candidate) => pattern.test(candidate, process);
}

/** A /regular expression/, or else a star name. */
function nameMatcher(process: ProcessView, typed: string): Matcher {
  if (typed.length > 1 && typed.startsWith("/") && typed.endsWith("/")) return textMatcher(process, typed);
  if (!isStarName(typed)) return (name) => name === typed;
  const matches = starMatcher(typed);
  return (name) => {
    if (name.length * typed.length > MAX_STAR_MATCH_WORK)
      throw new StatusError("bigarg", "A name is too long for a star name.");
    return matches(name);
  };
}

export function selector(process: ProcessView, tests: readonly NameTest[], matcherFor = nameMatcher): Matcher {
  const steps = tests.map(({ excludes, pattern }) => ({ excludes, matches: matcherFor(process, pattern) }));
  return async (candidate) => {
    let selected = steps[0]?.excludes ?? true;
    for (const { excludes, matches } of steps) {
      await process.checkpoint();
      if (selected === excludes && (await matches(candidate))) selected = !excludes;
    }
    return selected;
  };
}

/** In alphabetical order. */
export async function selectNames(
  process: ProcessView,
  names: Iterable<string>,
  tests: readonly NameTest[],
): Promise<string[]> {
  const selects = selector(process, tests);
  const selected: string[] = [];
  for (const name of names) if (await selects(name)) selected.push(name);
  return selected.sort();
}
