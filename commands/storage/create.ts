// Making segments and directories.
import { withFreeName } from "../../library/entries/name-duplication.ts";
import { type RingBrackets, RINGS } from "../../store/vocabulary/entry-status.ts";
import { absolutePathname } from "../../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import {
  bracketsFrom,
  bracketsProblem,
  command,
  type Context,
  type Control,
  count,
  example,
  integer,
  literalName,
  many,
  option,
  pathname,
  typedPath,
} from "../framework/index.ts";

function ringBrackets(most: number, help: string): Control<number[]> {
  return [
    {
      spellings: "-ring_brackets -rb",
      valueSyntax: most === 3 ? "N1 {N2 {N3}}" : "N1 {N2}",
      help,
      read(following) {
        const rings = [following.take(count)];
        while (rings.length < most && /^\d+$/.test(following.peek() ?? "")) rings.push(following.take(count));
        return rings;
      },
    },
  ];
}

async function createEach(
  context: Context,
  typed: string[],
  brackets: RingBrackets,
  make: (path: string) => Promise<void>,
): Promise<void> {
  for (const each of typed) {
    await context.attempt(async () => {
      if (each.trim() === "") throw new WordedError("bad_file_name", `Invalid name "${each}"`);
      const path = pathname.parse(each, context.process);
      // Checked here, before an old entry is deleted to make way for one that cannot be made.
      const problem = bracketsProblem(brackets, context.process.ring);
      if (problem) throw new StatusError(problem, `${path}\n\tSpecified ring brackets: ${brackets.join(",")}`);
      await withFreeName(context, path, () => make(path));
    });
  }
}

const NAME_CLASH =
  "If the name is taken, an old entry with other names loses this one; otherwise you are asked whether to delete it.";

export const create = command({
  names: ["create", "cr"],
  summary: "Make empty segments.",
  notes: `You need append permission on the directory, and get rw on the segment. ${NAME_CLASH}`,
  args: { paths: many(typedPath, "The segments to make.") },
  controls: {
    maxLength: option(
      "-max_length -ml",
      integer(1, WORDS_PER_SEGMENT),
      "Limit each segment to N words, rounded up to a page.",
    ),
    rings: ringBrackets(3, "Set the ring brackets. Those left off repeat the last; the default is your ring."),
    name: literalName(),
  },
  examples: [
    { type: "create draft; status draft -bit_count", shows: "0" },
    { type: "create shared -ring_brackets 4 5; status shared -ring_brackets", shows: "4, 5, 5" },
  ],
  run({ args, controls, ...context }) {
    const brackets = bracketsFrom(controls.rings ?? [], context.process.ring);
    return createEach(context, args.paths, brackets, async (path) => {
      await context.gates.createSegment(path, { brackets });
      if (controls.maxLength) await context.gates.setMaxLength(path, controls.maxLength);
    });
  },
});

export const createDir = command({
  names: ["create_dir", "cd"],
  summary: "Make empty directories.",
  notes: `It does not enter them: change_wdir does that. You need append permission on the parent, and get sma on the new directory. ${NAME_CLASH}`,
  args: { paths: many(typedPath, "The directories to make. Their parents must exist.") },
  controls: { rings: ringBrackets(2, "Set the ring brackets. The default is 7 7."), name: literalName() },
  examples: example(
    "create_dir letters letters>sent; print_tree letters",
    ">user_dir_dir>Demo>Alice>letters\n`-- sent>\n\n1 directory, 0 segments, 0 links.",
  ),
  async run({ args, controls, ...context }) {
    const [first = "", ...others] = args.paths;
    if (others.length === 0 && !controls.rings && (await looksLikeUnixHabit(context, first))) {
      return context.print(`Hint: cd is create_dir, and that directory exists; change_wdir (cwd) goes to it.`);
    }
    const brackets = bracketsFrom(controls.rings ?? [], RINGS - 1);
    return createEach(context, args.paths, brackets, (path) => context.gates.createDirectory(path, { brackets }));
  },
});

/** Someone at a terminal who names an existing directory most likely wants to enter it, not to lose it. */
async function looksLikeUnixHabit({ process, gates }: Context, typed: string): Promise<boolean> {
  if (!process.console.interactive || typed === "") return false;
  if (typed === "..") return true;
  return (await unlessStatus(gates.directoryPath(absolutePathname(typed, process.workingDirectory)))) !== undefined;
}
