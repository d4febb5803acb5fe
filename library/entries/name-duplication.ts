// What happens when a new name is already taken. An old entry with other names only loses this one; any other is
// deleted, if the user agrees. Asking is a separate step, so that a long copy can fail with the old entry intact.
import { type EntryStatus, typeName } from "../../store/vocabulary/entry-status.ts";
import { directoryOf, entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { type Basis, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import type { Context } from "../framework/context.ts";
import { deleteEntry, unprotect } from "./deletion.ts";

/** Whether the name of `old` may be taken from it. */
export async function mayTakeName(context: Context, path: string, old: EntryStatus, force = false): Promise<boolean> {
  if (old.names.length === 0) throw new StatusError("namedup", path);
  if (old.names.length > 1) return true;
  const isLink = old.kind === "link";
  const note = isLink ? `\n        (${await describeTarget(context, old.target)})` : "";
  const which = `the old ${typeName(old)} ${path}`;
  if (!force)
    return context.confirm(`Name duplication. Do you want to ${isLink ? "unlink" : "delete"} ${which}?${note}`);
  await context.notice(`Name duplication. ${isLink ? "Unlinking" : "Deleting"} ${which}${note}`);
  return true;
}

async function describeTarget({ gates }: Context, target: string): Promise<string> {
  try {
    await gates.status(target, true);
    return `Target ${target} exists.`;
  } catch (error) {
    if (!isStatus(error)) throw error;
    return error.status === "noentry" ? `Target ${target} does not exist.` : `Cannot get info for target ${target}`;
  }
}

/**
 * Does what cannot be part of one atomic replacement: removes an added name, deletes a directory, turns off a safety
 * switch. Gives the basis on which the name may now be taken. Unless `force`, that is `old` as the user was asked about it.
 */
export async function makeWay(context: Context, path: string, old: EntryStatus, force = false): Promise<Basis> {
  const name = entryNameOf(path);
  const otherName = old.names.find((each) => each !== name);
  const now = await context.gates.status(path);
  if (now.uid !== old.uid) throw new StatusError("namedup", path);
  if (otherName !== undefined) {
    await context.gates.changeName(path, name);
    await context.notice(`Name duplication. Old name ${name} removed from ${joinPath(directoryOf(path), otherName)}`);
    return NO_ENTRY;
  }
  if (old.kind === "directory") {
    if (await deleteEntry(context, old, true, path)) return NO_ENTRY;
    throw new StatusError("action_not_performed", `Unable to remove old entry ${path}.`);
  }
  const mayGo = force || now.revision === old.revision;
  if (mayGo && old.kind === "segment" && old.safetySwitch) await unprotect(context, path, true);
  return force ? old.uid : old.revision;
}

/** Takes the name from `old`, once `mayTakeName` has allowed it. */
export async function removeName(context: Context, path: string, old: EntryStatus, force: boolean): Promise<void> {
  const basis = await makeWay(context, path, old, force);
  if (basis !== NO_ENTRY) await context.gates.delete(path, old.kind, basis);
}

/** Runs `make`, which gives something the name `path`, freeing the name if it is taken. False if the user declines. */
export async function withFreeName(
  context: Context,
  path: string,
  make: () => Promise<unknown>,
  force = false,
): Promise<boolean> {
  try {
    await make();
    return true;
  } catch (error) {
    if (!isStatus(error, "namedup")) throw error;
  }
  const old = await context.gates.status(path).catch((error: unknown) => {
    throw isStatus(error) ? new StatusError("namedup", path) : error;
  });
  if (!(await mayTakeName(context, path, old, force))) return false;
  await removeName(context, path, old, force);
  await make();
  return true;
}
