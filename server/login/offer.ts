// What a user with disconnected processes is asked at login, before any new process is made.
import type { Console } from "../../process/io/console.ts";
import { openConsole } from "../../shell/terminal/open-console.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { hourAndMinute } from "../../store/vocabulary/text.ts";
import type { Link } from "../host/link.ts";
import type { ResumableSession } from "./resumable-session.ts";

export type Choice = ResumableSession | "create" | "logout";

function question(sessions: ResumableSession[]): string {
  const rows = sessions.map(({ process, disconnectedAt }, index) => {
    const times = `logged in ${hourAndMinute(process.loggedInAt)}, disconnected ${hourAndMinute(disconnectedAt ?? 0)}`;
    return `${String(index + 1).padStart(3)}.  ${times}, in ${process.workingDirectory}\n`;
  });
  const [noun, number] = sessions.length === 1 ? ["process", ""] : ["processes", " N"];
  return (
    `You have ${sessions.length} disconnected ${noun}.\n${rows.join("")}` +
    `Please type connect${number}, create (a new process), destroy${number}, or logout.\n`
  );
}

async function converse(console: Console, signal: AbortSignal, resumable: () => ResumableSession[]): Promise<Choice> {
  for (let sessions = resumable(); sessions.length > 0; sessions = resumable()) {
    await console.write(question(sessions), "output");
    const line = await unlessStatus(console.readLine({ signal }).then((typed) => typed ?? "logout"));
    const [request, number = sessions.length === 1 ? "1" : ""] = (line ?? "").trim().split(/\s+/);
    if (request === "create" || request === "logout") return request;
    if (request !== "connect" && request !== "destroy") continue;
    // The numbers are those that were shown, and the process may have ended or been taken since.
    const session = sessions[Number(number) - 1];
    if (!session?.canBeResumed)
      await console.write("Give the number of a process that is still disconnected.\n", "output");
    else if (request === "connect") return session;
    else {
      session.hangUp();
      await session.ended;
    }
  }
  return "create";
}

export async function offerToResume(link: Link, resumable: () => ResumableSession[]): Promise<Choice> {
  const console = openConsole(link, link.terminal);
  const leaving = new AbortController();
  console.listen({ quit: () => leaving.abort() });
  void link.closed.then(() => leaving.abort());
  try {
    const choice = await converse(console, leaving.signal, resumable);
    await console.flush();
    return leaving.signal.aborted ? "logout" : choice;
  } catch (error) {
    if (leaving.signal.aborted) return "logout";
    throw error;
  }
}
