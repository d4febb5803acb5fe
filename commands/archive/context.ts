// What the operations of the archive command have in common.
import { withFreeName } from "../../library/entries/name-duplication.ts";
import { entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import type { Context } from "../framework/index.ts";
import type { Key } from "./keys.ts";
import { type OpenArchive, type Part, rewriteArchive, writeArchive } from "./open-archive.ts";

export interface Job extends Context {
  readonly key: Key;
  /** The components that were named, each with the pathname of its segment. Empty means all of them. */
  readonly named: ReadonlyMap<string, string>;
}

export function isChosen({ named }: Job, name: string): boolean {
  return named.size === 0 || named.has(name);
}

export async function complainOfMissing({ named, complain }: Job, { path, components }: OpenArchive): Promise<void> {
  const present = new Set(components.map(({ name }) => name));
  for (const name of named.keys()) if (!present.has(name)) await complain(`${name} not found in ${path}`);
}

export function destinationOf({ key, process }: Job, path: string): string {
  return key.copy ? joinPath(process.workingDirectory, entryNameOf(path)) : path;
}

/** Puts the changed archive where the key says. Gives false if the user would not have it. */
export async function save(job: Job, archive: OpenArchive, parts: readonly Part[]): Promise<boolean> {
  if (!job.key.copy) return rewriteArchive(job, archive, parts);
  const copy = destinationOf(job, archive.path);
  const made = await withFreeName(job, copy, () => writeArchive(job.gates, copy, parts, archive));
  if (made) await job.print(`archive: Copying ${archive.path}`);
  return made;
}
