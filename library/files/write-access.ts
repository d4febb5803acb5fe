// Changing a segment that its owner has protected, with their consent.
import { sameAccessName } from "../../store/vocabulary/acl.ts";
import { type Mode, READ, WRITE } from "../../store/vocabulary/modes.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import type { Context } from "../framework/context.ts";

/**
 * Does `work`. If the user may not write `path`, asks `question` first, and puts them on its ACL for the duration,
 * which takes modify permission on the directory as it always does. Gives false if the answer is no.
 */
export async function withWriteAccess(
  context: Context,
  path: string,
  question: string,
  work: () => Promise<unknown>,
): Promise<boolean> {
  const status = await unlessStatus(context.gates.status(path, true));
  if (status?.kind !== "segment" || status.mode & WRITE) {
    await work();
    return true;
  }
  if (!(await context.confirm(question))) return false;
  await withOwnMode(context, path, READ | WRITE, work);
  return true;
}

/** Runs `work` with a term that gives this user `mode`, and then puts the ACL back. */
export async function withOwnMode(
  { gates, process }: Context,
  path: string,
  mode: Mode,
  work: () => Promise<unknown>,
): Promise<void> {
  const { user } = process;
  const before = (await gates.listAcl(path)).find((term) => sameAccessName(term, user));
  await gates.changeAcl(path, { set: [{ ...user, mode }] });
  try {
    await work();
  } finally {
    // Aside, so that a hang-up does not leave the segment unprotected.
    await unlessStatus(process.uninterruptedGates().changeAcl(path, before ? { set: [before] } : { remove: [user] }));
  }
}
