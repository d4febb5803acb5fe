// What a command does when someone else has changed what it read. If it has asked its user nothing, it starts over.
// If it has, the answer was about something that is no longer there, so it refuses and the user decides again.
import { retryingIfChanged } from "../../process/io/files.ts";
import type { Context } from "../framework/context.ts";

/** `work` must use the context that it is given, through which a later attempt does not repeat an earlier one's remarks. */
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
