// A password that someone else has seen must be replaced before its owner gets a process.
import type { Console } from "../../process/io/console.ts";
import type { System } from "../../process/system.ts";
import { PASSWORD_UNCHANGED } from "../../services/accounts/own-account.ts";
import { checkPassword, hashPassword, passwordMatches } from "../../services/accounts/passwords.ts";
import { type Account, Registry } from "../../services/accounts/registry.ts";
import { saveOrUndo } from "../../services/accounts/saving.ts";
import { openConsole } from "../../shell/terminal/open-console.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { isStatus, WordedError } from "../../store/vocabulary/status.ts";
import type { Link } from "../host/link.ts";

const ATTEMPTS = 3;

export const NEEDS_TERMINAL =
  "Your first password must be changed before anything else. Log in with plain ssh, or in a browser, to choose one.";

async function choosePassword(console: Console, signal: AbortSignal, account: Account): Promise<string> {
  async function ask(question: string): Promise<string | undefined> {
    await console.write(question, "output");
    return console.readLine({ signal, hidden: true }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
      return undefined;
    });
  }
  await console.write(`The password of ${account.person} was set for you, and must now be changed.\n`, "output");
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    try {
      const wanted = await ask("New password: ");
      if (wanted === undefined) break;
      checkPassword(wanted);
      const again = await ask("New password again: ");
      if (again === undefined) break;
      if (again !== wanted) throw new WordedError("bad_arg", "New password typed incorrectly.");
      if (!(await passwordMatches(wanted, account.firstPassword))) return wanted;
      throw new WordedError("bad_arg", "The new password must differ from the one that you were given.");
    } catch (error) {
      if (!isStatus(error)) throw error;
      await console.write(`${error.message}\n`, "output");
    }
  }
  throw new WordedError("not_done", PASSWORD_UNCHANGED);
}

/** Clears `account.firstPassword`, or throws a StatusError. Other logins that gave the old password gain nothing. */
export async function changeFirstPassword({ store, audit }: System, account: Account, link: Link): Promise<void> {
  const registry = new Registry(store);
  const checkStillFirst = (): void => {
    if (registry.stillAdmitted(account) && registry.persons.get(account.person)?.password === account.firstPassword)
      return;
    throw new WordedError("not_done", "Your account has been changed since you connected. Log in again.");
  };
  checkStillFirst();
  const console = openConsole(link, link.terminal);
  const leaving = new AbortController();
  console.listen({ quit: () => leaving.abort() });
  void link.closed.then(() => leaving.abort());
  try {
    const password = await hashPassword(await choosePassword(console, leaving.signal, account));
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
