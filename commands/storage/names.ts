// rename, add_name and delete_name. They work on a link itself, and a star name works on every name that it matches.
import { withFreeName } from "../../library/entries/name-duplication.ts";
import { expandStars } from "../../library/entries/selection.ts";
import type { EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { applyEqualName, checkEqualName } from "../../store/vocabulary/equal-names.ts";
import { directoryOf, entryNameOf, joinPath, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { concerning, isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { briefAbout } from "../framework/controls.ts";
import { command, type Context, example } from "../framework/index.ts";
import { many, one, openPairs, starPathname, text, typedPath } from "../framework/operands.ts";
import { literalName } from "../framework/storage-arguments.ts";

/** For each entry that a pathname selects, the pathnames by which it did so. */
async function matchingNames({ gates }: Context, path: string, subject: string): Promise<string[][]> {
  if (!isStarName(entryNameOf(path))) return [[path]];
  const matches = starMatcher(entryNameOf(path));
  const pathsOf = ({ names }: EntryStatus): string[] =>
    names.filter(matches).map((name) => joinPath(directoryOf(path), name));
  const groups: string[][] = [];
  for (const { entry } of await concerning(subject, expandStars(gates, path))) groups.push(pathsOf(entry));
  return groups;
}

function checkNewName(equalName: string): void {
  if (equalName.length > MAX_NAME_LENGTH) throw new StatusError("entlong", equalName);
  if (isStarName(equalName)) throw new StatusError("nostars", equalName);
  checkEqualName(equalName);
}

/** Gives the entry at `path` a name, in place of the one in `path` if `replacing`. */
async function giveName(context: Context, path: string, name: string, replacing: boolean): Promise<void> {
  const change = (): Promise<void> => context.gates.changeName(path, replacing ? entryNameOf(path) : undefined, name);
  try {
    await withFreeName(context, joinPath(directoryOf(path), name), change);
  } catch (error) {
    throw isStatus(error, "segnamedup") ? new StatusError("segnamedup", `${name} on ${path}.`) : error;
  }
}

const NAME_CLASH =
  "If another entry has the new name, it loses it; if that is its only name, you are asked whether to delete it. You need modify permission on the directory.";

export const rename = command({
  names: ["rename", "rn"],
  summary: "Replace one name of an entry with another.",
  notes: `The entry keeps its other names, and stays in its directory: move takes it to another. ${NAME_CLASH}`,
  args: {
    path_name: openPairs(
      typedPath,
      text,
      "An entry, which may be a star name, and its new name, which may be an equal name.",
    ),
  },
  controls: { name: literalName() },
  syntax: "path1 name1 ... pathj namej {-control_args}",
  examples: [
    { type: "rename memo reminder; files *", shows: "poem reminder" },
    { type: "rename p* =.old; list *.old -name -no_header", shows: "poem.old" },
  ],
  async run({ args, ...context }) {
    for (const [typed, equalName] of args.path_name) {
      await context.attempt(async () => {
        const given = starPathname.parse(typed, context.process);
        if (equalName === undefined) throw new StatusError("noarg", `New name for ${given}.`);
        checkNewName(equalName);
        for (const paths of await matchingNames(context, given, `For ${given}.`)) {
          const made = new Set<string>();
          for (const path of paths) {
            await context.attempt(async () => {
              const name = applyEqualName(equalName, entryNameOf(path));
              // Two names of one entry may come to the same new name.
              await (made.has(name)
                ? context.gates.changeName(path, entryNameOf(path))
                : giveName(context, path, name, true));
              made.add(name);
            });
          }
        }
      });
    }
  },
});

export const addName = command({
  names: ["add_name", "an"],
  summary: "Give an entry more names.",
  notes: `Every name serves as well as the first. ${NAME_CLASH}`,
  args: {
    path: one(starPathname, "The entry. A star name is allowed."),
    names: many(text, "The names to add. Equal names are allowed."),
  },
  controls: {
    brief: briefAbout("a name that the entry already has"),
    name: literalName(),
  },
  examples: example("add_name memo note; print note -no_header", "hello"),
  async run({ args, controls, ...context }) {
    if (!isStarName(entryNameOf(args.path))) await context.gates.status(args.path);
    for (const paths of await matchingNames(context, args.path, args.path)) {
      const made = new Set<string>();
      for (const equalName of args.names) {
        for (const path of paths) {
          await context.attempt(async () => {
            checkNewName(equalName);
            const name = applyEqualName(equalName, entryNameOf(path));
            if (paths.length > 1 && made.has(name)) return;
            made.add(name);
            await giveName(context, path, name, false).catch((error: unknown) => {
              if (!controls.brief || !isStatus(error, "segnamedup")) throw error;
            });
          });
        }
      }
    }
  },
});

export const deleteName = command({
  names: ["delete_name", "dn"],
  summary: "Remove names from entries that have others.",
  notes: "If the primary name goes, the next takes its place. You need modify permission on the directory.",
  args: { paths: many(typedPath, "The names to remove. Star names are allowed.") },
  controls: {
    brief: briefAbout("names that are not found"),
    name: literalName(),
  },
  examples: example("add_name memo note; delete_name memo; status note -name", "note"),
  async run({ args, controls, ...context }) {
    const attempt = (work: () => Promise<void>): Promise<void> =>
      context.attempt(() =>
        work().catch((error: unknown) => {
          if (!controls.brief || !isStatus(error, "noentry", "nomatch")) throw error;
        }),
      );
    for (const typed of args.paths) {
      await attempt(async () => {
        for (const paths of await matchingNames(context, starPathname.parse(typed, context.process), typed)) {
          for (const path of paths) await attempt(() => context.gates.changeName(path, entryNameOf(path)));
        }
      });
    }
  },
});
