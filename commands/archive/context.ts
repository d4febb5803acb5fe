// What the operations of the archive command are given: the key that was typed, and the components that were named.
// A key is an operation's letter, with letters before and after that modify it.
import { withFreeName } from "../../library/entries/name-duplication.ts";
import { entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { fail } from "../../store/vocabulary/status.ts";
import type { Context } from "../framework/index.ts";
import type { Kind } from "../framework/operands.ts";
import { type OpenArchive, type Part, rewriteArchive, writeArchive } from "./open-archive.ts";

export interface ArchiveKey {
  readonly letters: string;
  readonly operation: "table" | "append" | "replace" | "update" | "delete" | "extract";
  /** The result goes to the working directory, and the original is left alone. */
  readonly copy: boolean;
  /** The segments that went in are deleted, or the components that came out. */
  readonly thenDelete: boolean;
  readonly force: boolean;
  readonly long: boolean;
  readonly brief: boolean;
}

function keys(operation: ArchiveKey["operation"], prefixes: string[], suffixes: string[]): ArchiveKey[] {
  return prefixes.flatMap((prefix) =>
    suffixes.map((suffix) => ({
      letters: prefix + suffix,
      operation,
      copy: prefix.startsWith("c"),
      thenDelete: suffix.includes("d"),
      force: suffix.includes("f"),
      long: suffix.includes("l"),
      brief: suffix.includes("b"),
    })),
  );
}

const KEYS = [
  ...keys("table", ["t"], ["", "l", "b", "lb"]),
  ...keys("append", ["a", "ca"], ["", "d", "df"]),
  ...keys("replace", ["r", "cr"], ["", "d", "df"]),
  ...keys("update", ["u", "cu"], ["", "d", "df"]),
  ...keys("delete", ["d", "cd"], [""]),
  ...keys("extract", ["x"], ["", "d", "f", "df"]),
];

export const archiveKey: Kind<ArchiveKey> = {
  label: "KEY",
  completions: KEYS.map(({ letters }) => letters),
  parse(typed) {
    const key = KEYS.find(({ letters }) => letters === typed);
    if (!key) fail("bad_arg", `Unrecognized key - ${typed}`);
    return key;
  },
};

export interface ArchiveContext extends Context {
  readonly key: ArchiveKey;
  /** The components that were named, each with the pathname of its segment. Empty means all of them. */
  readonly named: ReadonlyMap<string, string>;
}

export function isChosen({ named }: ArchiveContext, name: string): boolean {
  return named.size === 0 || named.has(name);
}

export async function complainOfMissing(
  { named, complain }: ArchiveContext,
  { path, components }: OpenArchive,
): Promise<void> {
  const present = new Set(components.map(({ name }) => name));
  for (const name of named.keys()) if (!present.has(name)) await complain(`${name} not found in ${path}`);
}

export function destinationOf({ key, process }: ArchiveContext, path: string): string {
  return key.copy ? joinPath(process.workingDirectory, entryNameOf(path)) : path;
}

/** Puts the changed archive where the key says. Gives false if the user would not have it. */
export async function save(context: ArchiveContext, archive: OpenArchive, parts: readonly Part[]): Promise<boolean> {
  if (!context.key.copy) return rewriteArchive(context, archive, parts);
  const copy = destinationOf(context, archive.path);
  const made = await withFreeName(context, copy, () => writeArchive(context.gates, copy, parts, archive));
  if (made) await context.print(`archive: Copying ${archive.path}`);
  return made;
}
