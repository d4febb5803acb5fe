// Changing a segment that its owner has protected, with their consent.
import { sameAccessName } from "../../../store/vocabulary/acl.ts";
import { READ, WRITE } from "../../../store/vocabulary/modes.ts";
import { unlessStatus } from "../../../store/vocabulary/status.ts";
import type { Context } from "../../framework/index.ts";

/**
 * Does `work`. If the user may not write `path`, asks `question` first, and puts them on its ACL for the duration,
 * which takes modify permission on the directory as it always does. Gives false if the answer is no.
 */
export async function withWriteAccess(
  { gates, process, confirm }: Context,
  path: string,
  question: string,
  work: () => Promise<void>,
): Promise<boolean> {
  const status = await unlessStatus(gates.status(path, true));
  if (status?.kind !== "segment" || status.mode & WRITE) {
    await work();
    return true;
  }
  if (!(await confirm(question))) return false;
  const { user } = process;
  const before = (await gates.listAcl(path)).find((term) => sameAccessName(term, user));
  await gates.changeAcl(path, { set: [{ ...user, mode: READ | WRITE }] });
  try {
    await work();
  } finally {
    // Aside, so that a hang-up does not leave the segment unprotected.
    await unlessStatus(process.asideGates.changeAcl(path, before ? { set: [before] } : { remove: [user] }));
  }
  return true;
}
