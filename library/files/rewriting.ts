// Help for commands that read a file and write it back: the file may be changed meanwhile, or be protected.
import { retryingIfChanged } from "../../process/io/files.ts";
import { sameAccessName } from "../../store/vocabulary/acl.ts";
import { type Mode, READ, WRITE } from "../../store/vocabulary/modes.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import type { Context } from "../framework/context.ts";

/**
 * Runs `work` again if someone else changed what it read, unless it has asked the user a question: the answer was about
 * something that is no longer there. `work` must use the context that it is given, which prints no remark twice.
 */
export function startingOver<Given extends Context, T>(
  context: Given,
  work: (context: Given) => Promise<T>,
): Promise<T> {
  let hasAsked = false;
  const saidNow: string[] = [];
  const saidEarlier = new Set<string>();
  const once = async (remark: string, say: () => Promise<void>): Promise<void> => {
    saidNow.push(remark);
    if (!saidEarlier.has(remark)) await say();
  };
  const watched: Given = {
    ...context,
    confirm: (question) => {
      hasAsked = true;
      return context.confirm(question);
    },
    notice: (message) => once(message, () => context.notice(message)),
    complain: (error) => once(typeof error === "string" ? error : error.message, () => context.complain(error)),
  };
  const attempt = (): Promise<T> => {
    for (const remark of saidNow.splice(0)) saidEarlier.add(remark);
    return work(watched);
  };
  return retryingIfChanged(attempt, () => !hasAsked);
}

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
    // A hang-up must not interrupt this, or the segment would be left unprotected.
    await unlessStatus(process.uninterruptedGates().changeAcl(path, before ? { set: [before] } : { remove: [user] }));
  }
}
