// copy_dir and move_dir.
import { equalPathname, forEachPath } from "../../../library/entries/selection.ts";
import { directoryOf, entryNameOf, joinPath } from "../../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { choice, flag, selection } from "../../framework/controls.ts";
import { command, type Context, type ControlValues, example, type OperandValues } from "../../framework/index.ts";
import { one, optional, pathname, typedPath } from "../../framework/operands.ts";
import type { EntryType } from "../entry-types.ts";
import { TreeCopy, type TreeOptions } from "./tree-copy.ts";

const TYPE_KEYS = {
  segment: ["segment"],
  multisegment: ["multisegment"],
  file: ["segment", "multisegment"],
  directory: ["directory"],
  branch: ["segment", "multisegment", "directory"],
  link: ["link"],
  liveLink: ["link"],
} satisfies Record<string, EntryType[]>;

const ARGS = {
  source_dir: one(typedPath, "The directory. A star name is allowed."),
  target_dir: optional(
    pathname,
    "The new pathname, which may be an equal name. By default it keeps its name, in the working directory.",
  ),
};

const CONTROLS = {
  keys: selection({
    segment: ["-segment -sm", "Take segments. If no type of entry is asked for, everything is taken."],
    multisegment: ["-multisegment_file -msf", "Take multisegment files."],
    file: ["-file -f", "Take segments and multisegment files."],
    directory: ["-directory -dr", "Take directories, and go down into them."],
    branch: ["-branch -br", "Take files and directories."],
    link: ["-link -lk", "Take links."],
    liveLink: ["-non_null_link -nnlk", "Take the links that lead somewhere."],
  }),
  brief: flag("-brief -bf", "Print no warnings, and do not say that it makes the target."),
  force: flag("-force -fc", "Go on without asking if the target exists."),
  existing: choice({
    replace: ["-replace -rp", "First delete everything in an existing target."],
    update: ["-update -ud", "Replace entries of the same name in an existing target without asking."],
  }),
};

function transfer(
  context: Context,
  { source_dir, target_dir }: OperandValues<typeof ARGS>,
  { keys, ...settings }: ControlValues<typeof CONTROLS> & TreeOptions,
): Promise<void> {
  const { gates, process } = context;
  const options = {
    ...settings,
    types: keys?.flatMap((key) => TYPE_KEYS[key]),
    onlyLiveLinks: keys?.includes("liveLink") && !keys.includes("link"),
  };
  return forEachPath(context, [source_dir], { kinds: ["directory"] }, async (path) => {
    const source = await gates.status(path);
    if (source.kind !== "directory") {
      throw new StatusError("notadir", `\nThe source pathname must be a directory. ${path} is not a directory`);
    }
    const given = equalPathname(target_dir ?? joinPath(process.workingDirectory, "=="), path);
    const target = joinPath(await gates.directoryPath(directoryOf(given)), entryNameOf(given));
    await new TreeCopy(context, source, target, options).run(entryNameOf(path));
  });
}

export const copyDir = command({
  names: ["copy_dir", "cpd"],
  summary: "Copy a directory with everything in it.",
  notes:
    "The target is made if it does not exist; if it does, you are asked before anything is added to it. Links that lead into the source are made to lead into the copy. Names, initial ACLs and safety switches are copied. You need status permission on every directory and read permission on every file.",
  args: ARGS,
  controls: {
    ...CONTROLS,
    acl: flag("-acl", "Copy ACLs too."),
    chase: flag("-chase", "Copy the files that links lead to, in place of the links."),
    keepLinkTargets: flag("-no_link_translation -nlt", "Copy links just as they are."),
    primary: flag("-primary -pri", "Copy only primary names."),
  },
  examples: example(
    "create notes>plan; copy_dir notes backup; files backup>*",
    "copy_dir: Creating target directory >user_dir_dir>Demo>Alice>backup.\nplan",
  ),
  run: ({ args, controls, ...context }) => transfer(context, args, { ...controls, move: false }),
});

export const moveDir = command({
  names: ["move_dir", "mvd"],
  summary: "Move a directory with everything in it.",
  notes:
    "Everything keeps its names and its ACL, and links inside that lead into the directory are redirected. If the target exists, or is under another quota, the entries are copied, and deleted only when all have arrived; whatever was left out stays where it was. You need modify permission on the directory's parent and append permission on the new one.",
  args: ARGS,
  controls: CONTROLS,
  examples: example("create_dir old; move_dir notes old>notes -brief; directories old>*", "notes"),
  run: ({ args, controls, ...context }) => transfer(context, args, { ...controls, move: true }),
});
