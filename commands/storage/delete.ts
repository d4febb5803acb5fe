// delete, delete_dir and unlink: one command for each kind of entry, so that a slip removes nothing of another kind.
import { confirmDirectory, deleteEntry } from "../../library/entries/deletion.ts";
import { expandStars, type Match, requireModify } from "../../library/entries/selection.ts";
import { confirm } from "../../shell/questions.ts";
import { type EntryKind, typeName } from "../../store/vocabulary/entry-status.ts";
import { absolutePathname, directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { isStarName, matchesEverything } from "../../store/vocabulary/star-names.ts";
import { fail, isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { choice, flag } from "../framework/controls.ts";
import { type Command, command, type Context, type Description, example } from "../framework/index.ts";
import { many, typedPath } from "../framework/operands.ts";
import { literalName } from "../framework/storage-arguments.ts";

const WORDS = {
  segment: { command: "delete", one: "file", many: "files", heading: "Files" },
  directory: { command: "delete_dir", one: "directory", many: "directories", heading: "Directories" },
  link: { command: "unlink", one: "link", many: "links", heading: "Links" },
};

interface Options {
  absolute?: boolean;
  brief?: boolean;
  chase?: boolean;
  force?: boolean;
  long?: boolean;
  query?: "all" | "each";
}

/** An entry that is to be deleted. With `force`, its safety switch is overridden without a question. */
type Candidate = Match & { force: boolean };

class Deletion {
  private readonly context: Context;
  private readonly kind: EntryKind;
  private readonly options: Options;
  /** These entries wait for the one question of -query_all. */
  private readonly held: Candidate[] = [];
  /** Once the user has been asked about a star name, only what they were asked about may go. */
  private hasAsked = false;

  constructor(context: Context, kind: EntryKind, options: Options) {
    this.context = context;
    this.kind = kind;
    this.options = options;
  }

  async run(typed: string[]): Promise<void> {
    const { attempt, process } = this.context;
    for (const each of typed) {
      await attempt(async () => {
        if (each.trim() === "") throw new StatusError("bad_file_name", '""');
        const path = absolutePathname(each, process.workingDirectory);
        try {
          await (isStarName(entryNameOf(path)) ? this.deleteMatches(path) : this.deleteNamed(path));
        } catch (error) {
          if (!this.options.brief || !isStatus(error, "noentry", "nomatch")) throw error;
        }
      });
    }
    if (this.held.length > 0) await this.askAboutAll();
  }

  private async deleteNamed(given: string): Promise<void> {
    const { context, kind, options } = this;
    const entry = await context.gates.status(given, options.chase);
    const path = options.chase ? entry.path : given;
    if (entry.kind !== kind) fail("not_seg_type", `${path} is a ${typeName(entry)}. Use ${WORDS[entry.kind].command}.`);
    if (kind === "directory" && !options.force && !options.query) {
      await requireModify(context.gates, path);
      if (!(await confirmDirectory(context, path))) return;
    }
    await this.consider({ path, entry, force: options.force ?? kind === "directory" });
  }

  private async deleteMatches(starPath: string): Promise<void> {
    const { context, kind, options } = this;
    const starName = entryNameOf(starPath);
    const kinds: EntryKind[] = kind === "link" ? ["segment", "directory", "link"] : ["segment", "directory"];
    const matches = await expandStars(context.gates, starPath, { kinds, chase: options.chase });
    if (!options.chase) await requireModify(context.gates, starPath);
    if ((kind === "directory" || matchesEverything(starName)) && !options.force && !options.query) {
      const question = `Do you want to '${context.name} ${starName}' in ${directoryOf(starPath)} ?`;
      this.hasAsked = true;
      if (options.long) options.query = "all";
      else if (!(await confirm(context.process, question))) return;
    }
    const selected = matches.filter(({ entry }) => entry.kind === kind);
    if (selected.length === 0 && !options.brief) {
      fail("nomatch", `No ${WORDS[kind].many} selected by starname.  ${starPath}`);
    }
    for (const { path, entry } of selected) {
      await this.consider({ path: options.chase ? entry.path : path, entry, force: options.force ?? false });
    }
  }

  private shown(path: string): string {
    return this.options.absolute ? path : entryNameOf(path);
  }

  private async consider(candidate: Candidate): Promise<void> {
    const { path, entry } = candidate;
    if (this.options.query === "all") this.held.push(candidate);
    else if (this.options.query === "each") {
      const note = entry.kind !== "link" && entry.safetySwitch ? " (safety switch is on)" : "";
      const question = `${entry.kind === "link" ? "Unlink" : "Delete"} ${this.shown(path)} ?${note}`;
      if (await this.context.confirm(question))
        await this.remove({ ...candidate, force: candidate.force || note !== "" });
    } else await this.remove(candidate, `Deleted ${WORDS[this.kind].one}`);
  }

  private async remove({ path, entry, force }: Candidate, report?: string): Promise<void> {
    const basis = this.hasAsked || this.options.query ? entry.revision : entry.uid;
    const deleted = await this.context.attempt(() => deleteEntry(this.context, entry, force, path, basis));
    if (deleted && report && this.options.long) await this.context.print(`${report} ${this.shown(path)}`);
  }

  private async askAboutAll(): Promise<void> {
    const { context, held } = this;
    const directory = directoryOf(held[0]?.path ?? "");
    const together = held.every(({ path }) => directoryOf(path) === directory);
    await context.print(`${WORDS[this.kind].heading} to be deleted${together ? ` in ${directory}` : ""}:`);
    for (const { path } of held) await context.print(`   ${together ? entryNameOf(path) : path}`);
    if (await context.confirm("Delete?")) for (const candidate of held) await this.remove(candidate, "Deleted");
  }
}

function deleter(kind: EntryKind, description: Description): Command {
  const chase = flag("-chase", "Delete the targets of links.", [
    "-no_chase",
    "Leave links alone. This is the default.",
  ]);
  return command({
    ...description,
    args: {
      [`${WORDS[kind].one}_paths`]: many(typedPath, `The ${WORDS[kind].many} to delete. Star names are allowed.`),
    },
    controls: {
      absolute: flag("-absolute_pathname -absp", "Show whole pathnames in reports and questions.", [
        "-entryname -etnm",
        "Show only entry names. This is the default.",
      ]),
      brief: flag("-brief -bf", "Say nothing of what is not found."),
      ...(kind === "segment" && { chase }),
      force: flag("-force -fc", "Ask nothing, and override safety switches.", [
        "-no_force -nfc",
        "Ask about each entry whose safety switch is on.",
      ]),
      long: flag("-long -lg", "Report each deletion."),
      name: literalName(),
      query: choice({
        all: ["-query_all -qya", "List what would be deleted, then ask once."],
        each: ["-query_each -qye", "Ask about each entry."],
      }),
    },
    run: ({ args, controls, ...context }) =>
      new Deletion(context, kind, controls as Options).run(Object.values(args).flat()),
  });
}

export const deleteCommands = [
  deleter("segment", {
    names: ["delete", "dl"],
    summary: "Delete segments and multisegment files.",
    notes:
      "You need modify permission on the directory. You are asked first about ** and about a segment whose safety switch is on.",
    examples: [
      { type: "delete memo; files *", shows: "poem" },
      { type: "delete p* -long", shows: "Deleted file poem" },
    ],
  }),
  deleter("directory", {
    names: ["delete_dir", "dd"],
    summary: "Delete directories, with everything in them.",
    notes:
      "You need modify permission on the parent, and are asked first. Once you agree to a directory that you named in full, safety switches inside it do not protect; -no_force makes them. Links inside it are removed, never followed.",
    examples: example("delete_dir notes -force; exists directory notes", "false"),
  }),
  deleter("link", {
    names: ["unlink", "ul"],
    summary: "Delete links, leaving their targets alone.",
    notes: "You need modify permission on the directory that holds the link.",
    examples: example("link memo alias; unlink alias; entries *", "poem memo notes"),
  }),
];
