// Deleting one entry, or a directory with all that is under it. An entry that has been changed or replaced since it
// was looked at, say while a question waits, is left alone. Links are never followed.
import type { EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { APPEND, MODIFY, STATUS } from "../../store/vocabulary/modes.ts";
import type { Basis } from "../../store/vocabulary/revisions.ts";
import { isStatus, unlessStatus } from "../../store/vocabulary/status.ts";
import type { Context } from "../framework/context.ts";
import { entriesOf } from "./selection.ts";

/** Turns off the safety switch of an entry that is to be deleted, asking first unless forced. False if told not to. */
export async function unprotect({ gates, confirm }: Context, path: string, force: boolean): Promise<boolean> {
  if (!force && !(await confirm(`${path} is protected by safety switch. Do you want to delete it?`))) return false;
  await gates.setSafetySwitch(path, false);
  return true;
}

/** Whoever agrees to the deletion of an empty directory is asked again if it has been filled meanwhile. */
export async function confirmDirectory({ gates, confirm }: Context, path: string): Promise<boolean> {
  const describe = async (): Promise<string> => {
    const first = await unlessStatus(gates.list(path, "**"));
    return first ? (first.entries.length > 0 ? "nonempty " : "empty ") : "";
  };
  const ask = (state: string): Promise<boolean> => confirm(`Do you want to delete the ${state}directory ${path} ?`);
  const state = await describe();
  if (!(await ask(state))) return false;
  return state === "empty " && (await describe()) === "nonempty " ? ask("nonempty ") : true;
}

/**
 * Gives false if something had to stay: the user has then either said so or been told why.
 * A caller that has neither read the entry nor asked about it may give its unique id as the basis.
 */
export async function deleteEntry(
  context: Context,
  entry: EntryStatus,
  force: boolean,
  path = entry.path,
  basis: Basis = entry.revision,
): Promise<boolean> {
  const obstacles = new Set<string | undefined>();
  for (;;) {
    try {
      await context.gates.delete(path, entry.kind, basis);
      return true;
    } catch (error) {
      if (obstacles.has("safety_sw_on") && isStatus(error, "asynch_change")) {
        await unlessStatus(context.gates.setSafetySwitch(path, true));
      }
      if (!isStatus(error, "safety_sw_on", "fulldir") || obstacles.has(error.status)) throw error;
      obstacles.add(error.status);
      if (!force && basis === entry.uid) basis = entry.revision;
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
      if (!(await deleteEntry(context, entry, force, entry.path, entry.uid))) emptied = false;
    } catch (error) {
      if (!isStatus(error)) throw error;
      const verb = entry.kind === "link" ? "unlink" : "delete";
      await context.complain(error.withDetail(`Unable to ${verb} ${entry.path}`));
      emptied = false;
    }
  }
  return emptied;
}
