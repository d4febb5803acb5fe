// The operands and control arguments that several storage commands share: pathnames that may name an archive
// component, -working_directory, -name, -chase, and ring brackets.
import { absoluteSourcePathname, componentPath, splitSourcePath } from "../../library/files/sources.ts";
import type { Context } from "../../library/framework/context.ts";
import { type RingBrackets, RINGS } from "../../store/vocabulary/entry-status.ts";
import { checkEntryName, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { concerning, type Status } from "../../store/vocabulary/status.ts";
import { type Control, flag } from "./controls.ts";
import { type Kind, text, withoutStars } from "./operands.ts";

export const workingDirectory: Control<true> = [
  {
    spellings: "-working_directory -working_dir -wd",
    help: "Use the working directory as a pathname.",
    read(following) {
      following.addOperand(following.process.workingDirectory);
      return true;
    },
  },
];

/** -name, whose operand is never a star name or a pathname. A name that no entry could have is refused. */
export function literalName(spellings = "-name -nm"): Control<true> {
  return [
    {
      spellings,
      valueSyntax: "STR",
      help: "Take STR as an entry name just as it is, even if it begins with a minus sign.",
      read(following) {
        const name = following.take(text);
        checkEntryName(name);
        following.addOperand(name);
        return true;
      },
    },
  ];
}

/** -name for a command that also takes numbers. The pathname is made absolute, so it cannot be taken for one. */
export const literalPath: Control<true> = [
  {
    spellings: "-name -nm",
    valueSyntax: "PATH",
    help: "Take PATH as a pathname, even if it is a number or begins with a minus sign.",
    read(following) {
      following.addOperand(following.take(starSourcePathname));
      return true;
    },
  },
];

export const chaseStars = flag("-chase", "Let a star name select links too, as their targets.", [
  "-no_chase",
  "Let a star name pass over links. This is the default.",
]);

/** Rings left off repeat the last one given. */
export function bracketsFrom(rings: readonly number[], usual: number): RingBrackets {
  const [r1 = usual, r2 = r1, r3 = r2] = rings;
  return [r1, r2, r3];
}

/** Why a caller in `ring` cannot set these brackets, if there is a reason. */
export function bracketsProblem([r1, r2, r3]: RingBrackets, ring: number): Status | undefined {
  if (r1 > r2 || r2 > r3 || r3 >= RINGS) return "invalid_ring_brackets";
  return r1 < ring ? "bad_ring_brackets" : undefined;
}

/** A pathname, an archive component, or the octal number of a known segment. */
export async function segmentPath({ gates, process }: Context, typed: string): Promise<string> {
  if (!/^[0-7]{1,6}$/.test(typed)) return sourcePathname.parse(typed, process);
  return (await concerning(typed, gates.knownByNumber(parseInt(typed, 8)))).path;
}

/** The absolute pathname of a file or an archive component. Either name may be a star name or an equal name. */
export const starSourcePathname: Kind<string> = {
  label: "PATH",
  parse: (typed, process) => absoluteSourcePathname(typed, process.workingDirectory),
};

export const sourcePathname = withoutStars(starSourcePathname);

/** The suffix is implied on the component's name, if there is one, and otherwise on the entry's. */
export function suffixedSourcePathname(suffix: string): Kind<string> {
  return {
    label: "PATH",
    parse(typed, process) {
      const { file, component } = splitSourcePath(sourcePathname.parse(typed, process));
      return component === undefined ? withSuffix(file, suffix) : componentPath(file, withSuffix(component, suffix));
    },
  };
}
