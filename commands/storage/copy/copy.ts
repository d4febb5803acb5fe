// copy and move: pairs of pathnames, with the star convention in the first and the equal convention in the second.
import { BRANCHES, expandStars } from "../../../library/entries/selection.ts";
import { copyFile, type CopyOptions, moveFile } from "../../../library/files/copying.ts";
import { matchingSources, sourceNameOf, splitSourcePath } from "../../../library/files/sources.ts";
import { applyEqualName } from "../../../store/vocabulary/equal-names.ts";
import { directoryOf, entryNameOf, joinPath, ROOT } from "../../../store/vocabulary/pathnames.ts";
import { isStarName } from "../../../store/vocabulary/star-names.ts";
import { fail, isStatus, StatusError } from "../../../store/vocabulary/status.ts";
import { briefAbout, choice, flag, toggle } from "../../framework/controls.ts";
import { command, type Context, type ControlValues, example } from "../../framework/index.ts";
import { openPairs, starPathname, typedPath } from "../../framework/operands.ts";
import { starSourcePathname } from "../../framework/storage-arguments.ts";

const ATTRIBUTES = ["acl", "names", "brackets", "maxLength", "safetySwitch"] as const;

const CONTROLS = {
  acl: toggle("-acl", "-no_acl", "Copy the ACL"),
  names: toggle("-name -nm", "-no_name -nnm", "Copy all the names"),
  brackets: toggle("-ring_brackets -rb", "-no_ring_brackets -no_rb -nrb", "Copy the ring brackets"),
  maxLength: toggle("-max_length -ml", "-no_max_length -nml", "Copy the maximum length"),
  safetySwitch: toggle("-safety_switch -ssw", "-no_safety_switch -nssw", "Copy the safety switch"),
  all: flag("-all -a", "Give the target the ACL, names, ring brackets, maximum length and safety switch."),
  brief: briefAbout("a bit count that does not fit the length"),
  chase: flag("-chase", "Let a star name select links too, as their targets.", [
    "-no_chase",
    "Refuse a link, even one named in full.",
  ]),
  force: flag("-force -fc", "Replace an existing target without asking.", [
    "-no_force -nfc",
    "Ask before replacing an existing target. This is the default.",
  ]),
};

type Settings = ControlValues<typeof CONTROLS>;

const ARGS = {
  path_target: openPairs(
    typedPath,
    typedPath,
    "A file, which may be a star name, and its new pathname, which may be an equal name. The last defaults to the same name in the working directory.",
  ),
};

const wrongCount = (usage: string): StatusError => new StatusError("noarg", `\n      ${usage}`);

function withDefaults(settings: Settings, usual: boolean): CopyOptions {
  return {
    ...settings,
    ...Object.fromEntries(ATTRIBUTES.map((name) => [name, settings[name] ?? settings.all ?? usual])),
  };
}

/** Multics' copy has its own names for two kinds of refusal. */
function reworded(error: unknown): unknown {
  if (isStatus(error, "no_info")) return new StatusError("incorrect_access", error.detail);
  return isStatus(error, "no_r_permission") ? new StatusError("moderr", error.detail) : error;
}

async function sourcesOf({ gates }: Context, path: string, chase: boolean | undefined): Promise<string[]> {
  if (splitSourcePath(path).component !== undefined) return matchingSources(gates, path);
  if (!isStarName(entryNameOf(path))) {
    if (chase !== false || (await gates.status(path)).kind !== "link") return [path];
    fail("link", `${path} is a link and "-no_chase" was specified.`);
  }
  const files = (await expandStars(gates, path, { kinds: BRANCHES, chase })).filter(
    ({ entry }) => entry.kind === "segment",
  );
  if (files.length === 0) fail("nomatch", `No entries of appropriate type matched the starname ${path}`);
  return files.map((file) => file.path);
}

async function forEachPair(
  context: Context,
  pairs: [string, string | undefined][],
  chase: boolean | undefined,
  transfer: (source: string, target: string) => Promise<unknown>,
): Promise<void> {
  const { process, attempt } = context;
  for (const [typedSource, typedTarget] of pairs) {
    await attempt(async () => {
      if (typedTarget === undefined && !/[<>]|::/.test(typedSource)) fail("noarg", "No target pathname specified.");
      const given = starSourcePathname.parse(typedSource, process);
      if (typedTarget?.trim() === "") throw new StatusError("bad_file_name", '""');
      const equalPath = starPathname.parse(typedTarget ?? "==", process);
      if (equalPath === ROOT) throw new StatusError("root", equalPath);
      if (isStarName(entryNameOf(equalPath)))
        fail("nostars", `Star convention not allowed in second argument.  ${equalPath}`);
      for (const source of await sourcesOf(context, given, chase)) {
        await attempt(() =>
          transfer(
            source,
            joinPath(directoryOf(equalPath), applyEqualName(entryNameOf(equalPath), sourceNameOf(source))),
          ),
        );
      }
    });
  }
}

export const copy = command({
  names: ["copy", "cp"],
  summary: "Copy segments and multisegment files.",
  notes:
    "The second pathname is the copy itself, not a directory to put it in: write dir>== for that. The copy is a new segment with its own ACL, unless you ask for attributes. It appears whole or not at all, and what it replaces is kept until then. The source may be an archive component, lib::name. You need read permission on the source, and append permission on the target's directory.",
  args: ARGS,
  controls: {
    ...CONTROLS,
    manner: choice({
      replace: ["-replace -rp", "Make a new segment. This is the default."],
      update: [
        "-update -ud",
        "Replace only the contents of an existing target. With -force, even if its ACL gives you no write.",
      ],
      extend: ["-extend", "Add to the end of an existing target."],
    }),
  },
  wrongCount,
  examples: [
    { type: "copy memo memo.old; print memo.old -no_header", shows: "hello" },
    { type: "copy * notes>==; list notes>* -name -no_header", shows: "poem\nmemo" },
    { type: "copy poem memo -extend; print memo -no_header", shows: "hello\nred\ngreen\nblue" },
  ],
  run({ args, controls, ...context }) {
    const options = withDefaults(controls, false);
    if ((controls.manner ?? "replace") !== "replace" && ATTRIBUTES.some((name) => options[name])) {
      throw new StatusError("inconsistent", `Attributes may not be copied when -${controls.manner} is used.`);
    }
    return forEachPair(context, args.path_target, controls.chase, (source, target) =>
      copyFile(context, source, target, options).catch((error: unknown) => Promise.reject(reworded(error))),
    );
  },
});

/** After any other error, move also says that the source is still there. */
const SELF_EXPLANATORY = new Set<string>(["noentry", "dirseg", "moderr", "sameseg", "namedup"]);

export const move = command({
  names: ["move", "mv"],
  summary: "Move segments and multisegment files to other directories.",
  notes:
    "A file takes its ACL, its other attributes and all its names along, so the old name stays on it beside the new one; use rename to change a name. The second pathname is the file's new pathname: write dir>== to keep the name. You need read permission on the file, modify permission on its directory and append permission on the new one.",
  args: ARGS,
  controls: CONTROLS,
  wrongCount,
  examples: example("move memo notes>==; hunt memo", "seg >user_dir_dir>Demo>Alice>notes>memo\nTotal 1"),
  run: ({ args, controls, ...context }) =>
    forEachPair(context, args.path_target, controls.chase, (source, target) => {
      if (splitSourcePath(source).component !== undefined)
        throw new StatusError("archive_component_modification", source);
      return moveFile(context, source, target, withDefaults(controls, true)).catch((caught: unknown) => {
        const error = reworded(caught);
        if (!isStatus(error) || SELF_EXPLANATORY.has(error.status)) throw error;
        throw error.withDetail(`${error.detail}\nSegment ${source} not deleted.`);
      });
    }),
});
