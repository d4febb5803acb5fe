// Arguments that many storage commands share.
import { type RingBrackets, RINGS } from "../../store/vocabulary/entry-status.ts";
import { checkEntryName } from "../../store/vocabulary/pathnames.ts";
import type { Status } from "../../store/vocabulary/status.ts";
import { type Control, flag, type Kind, text } from "../framework/index.ts";

/** A pathname that is made absolute only when its turn comes, so that a bad one does not stop the others. */
export const typedPath: Kind<string> = { ...text, label: "PATH" };

export const workingDirectory: Control<true> = [
  {
    spellings: "-working_directory -working_dir -wd",
    help: "Stands for the pathname of the working directory.",
    read(following) {
      following.addOperand(following.process.workingDirectory);
      return true;
    },
  },
];

/** The name is never a star name or a pathname: one that no entry could have is refused. */
export function literalName(spellings = "-name -nm"): Control<true> {
  return [
    {
      spellings,
      valueSyntax: "STR",
      help: "Takes STR as an entry name just as it is, even if it begins with a minus sign.",
      read(following) {
        const name = following.take(text);
        checkEntryName(name);
        following.addOperand(name);
        return true;
      },
    },
  ];
}

export const chaseStars = flag("-chase", "A star name also selects links, which stand for their targets.", [
  "-no_chase",
  "A star name passes over links. This is the default.",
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
