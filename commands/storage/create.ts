// Making segments, directories and links.
import { addNames } from "../../library/entries/attributes.ts";
import { withFreeName } from "../../library/entries/name-duplication.ts";
import { equalPathname, forEachPath } from "../../library/entries/selection.ts";
import { type RingBrackets, RINGS } from "../../store/vocabulary/entry-status.ts";
import { absolutePathname, directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { isStarName } from "../../store/vocabulary/star-names.ts";
import { concerning, fail, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { type Control, flag, option, toggle } from "../framework/controls.ts";
import { command, type Context, example } from "../framework/index.ts";
import { count, integer, many, openPairs, pathname, starPathname, typedPath } from "../framework/operands.ts";
import { bracketsFrom, bracketsProblem, literalName } from "../framework/storage-arguments.ts";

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
      if (each.trim() === "") fail("bad_file_name", `Invalid name "${each}"`);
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

export const link = command({
  names: ["link", "lk"],
  summary: "Make links to other entries.",
  notes:
    "Using a link is the same as using the pathname that it holds: it grants no access, and its target need not exist. Without a second pathname, the link goes in the working directory under the target's name. You need append permission on the link's directory.",
  args: {
    target_link: openPairs(
      typedPath,
      typedPath,
      "A target, which may be a star name, and the link to make, which may be an equal name.",
    ),
  },
  controls: {
    chase: flag("-chase", "If the target is a link, link to where that leads.", [
      "-no_chase",
      "Link to the target as typed. This is the default.",
    ]),
    check: toggle("-check -ck", "-no_check -nck", "Refuse a target that cannot be found", "off"),
    copyNames: toggle("-copy_names -cpnm", "-no_copy_names -ncpnm", "Give the link the target's names too", "off"),
    name: literalName(),
  },
  syntax: "target_path1 link_path1 ... target_pathN {link_pathN} {-control_args}",
  examples: example("link memo notes>reminder; print notes>reminder -no_header", "hello"),
  async run({ args, controls, ...context }) {
    const { gates, process } = context;
    for (const [typedTarget, typedLink = "==="] of args.target_link) {
      if (typedTarget.trim() === "" || typedLink.trim() === "") fail("bad_file_name", 'Invalid name ""');
      const equalPath = starPathname.parse(typedLink, process);
      if (isStarName(entryNameOf(equalPath))) fail("nostars", `Stars not allowed in link pathname.  ${typedLink}`);
      await forEachPath(context, [typedTarget], {}, async (given) => {
        const path = equalPathname(equalPath, given);
        const [named, old] = [await unlessStatus(gates.status(given)), await unlessStatus(gates.status(path))];
        if (controls.check && named?.kind === "link" && !(await unlessStatus(gates.status(given, true), "noentry")))
          fail("no_file", `No ultimate target for intended target ${given}`);
        if (controls.check) await concerning(`Link target ${given}`, gates.status(given, true));
        const target = (controls.chase ? await unlessStatus(gates.status(given, true)) : undefined)?.path ?? given;
        if (path === target || (target === given && old?.names.length === 1 && old.uid === named?.uid)) {
          fail("sameseg", `Link points to itself; not created.  ${given}`);
        }
        if (!(await withFreeName(context, path, () => gates.createLink(path, target))) || !controls.copyNames) return;
        const source = await gates.status(target);
        if (directoryOf(source.path) !== (await gates.directoryPath(directoryOf(path))))
          await addNames(context, path, source.names);
      });
    }
  },
});
