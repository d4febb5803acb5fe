// Reading a directory, and finding out beforehand whether it may be changed.
import type { Gates } from "../../process/gates/gates.ts";
import type { EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { MODIFY } from "../../store/vocabulary/modes.ts";
import { directoryOf } from "../../store/vocabulary/pathnames.ts";
import { concerning, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";

/** Each step is a checkpoint, so work done on one step at a time never stalls others. */
export async function* listInSteps(
  gates: Gates,
  directory: string,
  starName: string,
  subject: string,
): AsyncGenerator<EntryStatus[]> {
  for (let after: number | undefined = 0; after !== undefined;) {
    const step: Awaited<ReturnType<Gates["list"]>> = await concerning(subject, gates.list(directory, starName, after));
    yield step.entries;
    after = step.next;
  }
}

/** What a directory holds, oldest first. Refused if a link has taken its place since its status was read. */
export async function entriesOf(gates: Gates, directory: EntryStatus): Promise<EntryStatus[]> {
  const entries: EntryStatus[] = [];
  for await (const step of listInSteps(gates, directory.path, "**", directory.path)) {
    if (step.some(({ path }) => directoryOf(path) !== directory.path)) throw new StatusError("no_dir", directory.path);
    entries.push(...step);
  }
  return entries;
}

/** Fails as deleting or renaming the entry would, so that nothing is asked or begun in vain. */
export async function requireModify(gates: Gates, path: string): Promise<void> {
  const mode = await unlessStatus(gates.effectiveMode(directoryOf(path)), "no_info", "incorrect_access");
  if (!((mode ?? 0) & MODIFY)) throw new StatusError("incorrect_access", path);
}
