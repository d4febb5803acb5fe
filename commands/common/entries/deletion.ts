// Deleting one entry, or a directory with all that is under it. Entries are deleted by their unique ids, so one that
// takes the name of another meanwhile, say while a question waits, is left alone. Links are never followed.
import type { EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { APPEND, MODIFY, STATUS } from "../../../store/vocabulary/modes.ts";
import { isStatus, StatusError, unlessStatus } from "../../../store/vocabulary/status.ts";
import type { Context } from "../../framework/index.ts";
import { entriesOf } from "./directories.ts";

/** Turns off the safety switch of an entry that is to be deleted, asking first unless forced. False if told not to. */
export async function unprotect({ gates, confirm }: Context, path: string, force: boolean): Promise<boolean> {
  if (!force && !(await confirm(`${path} is protected by safety switch. Do you want to delete it?`))) return false;
  await gates.setSafetySwitch(path, false);
  return true;
}

export async function confirmDirectory({ gates, confirm }: Context, path: string): Promise<boolean> {
  const first = await unlessStatus(gates.list(path, "**"));
  const state = first && (first.entries.length > 0 ? "nonempty " : "empty ");
  return confirm(`Do you want to delete the ${state ?? ""}directory ${path} ?`);
}

/** Gives false if something had to stay: the user has then either said so or been told why. */
export async function deleteEntry(
  context: Context,
  entry: EntryStatus,
  force: boolean,
  path = entry.path,
): Promise<boolean> {
  const obstacles = new Set<string | undefined>();
  for (;;) {
    try {
      await context.gates.delete(path, entry.kind, entry.uid);
      return true;
    } catch (error) {
      if (!isStatus(error, "safety_sw_on", "fulldir") || obstacles.has(error.status)) throw error;
      obstacles.add(error.status);
      const cleared =
        error.status === "fulldir" ? deleteContents(context, entry, force) : unprotect(context, path, force);
      if (!(await cleared)) return false;
    }
  }
}

export async function deleteContents(context: Context, directory: EntryStatus, force: boolean): Promise<boolean> {
  const { gates, process } = context;
  // Whoever may delete a directory may also rewrite its ACL, so this grants nothing new.
  if (directory.kind === "directory" && !(directory.mode & MODIFY)) {
    await gates.changeAcl(directory.path, { set: [{ ...process.user, mode: STATUS | MODIFY | APPEND }] });
  }
  let emptied = true;
  for (const entry of await entriesOf(gates, directory)) {
    try {
      if (!(await deleteEntry(context, entry, force))) emptied = false;
    } catch (error) {
      if (!isStatus(error)) throw error;
      const verb = entry.kind === "link" ? "unlink" : "delete";
      await context.complain(new StatusError(error.status, `Unable to ${verb} ${entry.path}`));
      emptied = false;
    }
  }
  return emptied;
}
