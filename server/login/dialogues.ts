// The questions that a login at a terminal may be asked before it has a process: a new password, if someone else has
// seen the present one, and what to do with processes that were left disconnected.
import type { Console } from "../../process/io/console.ts";
import type { System } from "../../process/system.ts";
import { PASSWORD_UNCHANGED } from "../../services/accounts/own-account.ts";
import { checkPassword, hashPassword, passwordMatches } from "../../services/accounts/passwords.ts";
import { type Account, Registry } from "../../services/accounts/registry.ts";
import { saveOrUndo } from "../../services/accounts/saving.ts";
import type { Link } from "../../shell/terminal/connection.ts";
import { openConsole } from "../../shell/terminal/open-console.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { fail, isStatus, unlessStatus } from "../../store/vocabulary/status.ts";
import { hourAndMinute } from "../../store/vocabulary/text.ts";
import type { ResumableSession } from "./resumable-session.ts";

const PASSWORD_ATTEMPTS = 3;

export const NEEDS_TERMINAL =
  "Your first password must be changed before anything else. Log in with plain ssh, or in a browser, to choose one.";

/** The signal is aborted when the user quits or the link closes. */
function openDialogue(link: Link): { console: Console; signal: AbortSignal } {
  const console = openConsole(link, link.terminal);
  const leaving = new AbortController();
  console.listen({ quit: () => leaving.abort() });
  void link.closed.then(() => leaving.abort());
  return { console, signal: leaving.signal };
}

async function choosePassword(console: Console, signal: AbortSignal, account: Account): Promise<string> {
  async function ask(question: string): Promise<string | undefined> {
    await console.write(question, "output");
    return console.readLine({ signal, hidden: true }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      return undefined;
    });
  }
  await console.write(`The password of ${account.person} was set for you, and must now be changed.\n`, "output");
  for (let attempt = 0; attempt < PASSWORD_ATTEMPTS; attempt++) {
    try {
      const wanted = await ask("New password: ");
      if (wanted === undefined) break;
      checkPassword(wanted);
      const again = await ask("New password again: ");
      if (again === undefined) break;
      if (again !== wanted) fail("bad_arg", "New password typed incorrectly.");
      if (!(await passwordMatches(wanted, account.firstPassword))) return wanted;
      fail("bad_arg", "The new password must differ from the one that you were given.");
    } catch (error) {
      if (!isStatus(error)) throw error;
      await console.write(`${error.message}\n`, "output");
    }
  }
  fail("not_done", PASSWORD_UNCHANGED);
}

/** Clears `account.firstPassword`, or throws a StatusError. Other logins that gave the old password gain nothing. */
export async function changeFirstPassword({ store, audit }: System, account: Account, link: Link): Promise<void> {
  const registry = new Registry(store);
  const checkStillFirst = (): void => {
    if (registry.stillAdmitted(account) && registry.persons.get(account.person)?.password === account.firstPassword)
      return;
    fail("not_done", "Your account has been changed since you connected. Log in again.");
  };
  checkStillFirst();
  const { console, signal } = openDialogue(link);
  try {
    const password = await hashPassword(await choosePassword(console, signal, account));
    await saveOrUndo(store, PASSWORD_UNCHANGED, () => {
      checkStillFirst();
      return registry.changePerson(account.person, { password, mustChangePassword: false });
    });
    account.firstPassword = undefined;
    audit.record("access", userId(account), "Changed their first password.");
    await console.write("Password changed.\n", "output");
  } finally {
    await console.flush();
  }
}

type Choice = ResumableSession | "create" | "logout";

function resumeQuestion(sessions: ResumableSession[]): string {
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

async function askAboutSessions(
  console: Console,
  signal: AbortSignal,
  resumable: () => ResumableSession[],
): Promise<Choice> {
  for (let sessions = resumable(); sessions.length > 0; sessions = resumable()) {
    await console.write(resumeQuestion(sessions), "output");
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
  const { console, signal } = openDialogue(link);
  try {
    const choice = await askAboutSessions(console, signal, resumable);
    await console.flush();
    return signal.aborted ? "logout" : choice;
  } catch (error) {
    if (signal.aborted) return "logout";
    throw error;
  }
}
