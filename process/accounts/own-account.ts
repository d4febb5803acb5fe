// The gates by which users see and change their own accounts.
import { setTimeout as sleep } from "node:timers/promises";
import { StatusError } from "../../store/vocabulary/status.ts";
import type { GateCaller } from "../gates/gate.ts";
import { checkPassword, hashPassword } from "./passwords.ts";
import { type Person, Registry } from "./registry.ts";

/** So that a terminal left logged in is no place to guess its owner's password. */
const PAUSE_AFTER_WRONG_PASSWORD_MILLISECONDS = 1000;

/** One change at a time for each person, so that nobody's processes can fill the queue that logins wait in. */
const changing = new WeakSet<Person>();

export function hasPassword({ process, user }: GateCaller): boolean {
  return new Registry(process.system.store).persons.get(user.person)?.password !== undefined;
}

/** `present` is ignored for a person who has no password yet. */
export function changePassword({ process, user }: GateCaller, present: string, wanted: string): Promise<void> {
  checkPassword(wanted);
  const { store } = process.system;
  const registry = new Registry(store);
  const person = registry.persons.get(user.person);
  if (!person) throw new StatusError(undefined, `${user.person} is not registered.`);
  if (changing.has(person)) throw new StatusError(undefined, "Another of your processes is changing your password.");

  const change = async (): Promise<void> => {
    if (person.password && !(await registry.passwordMatches(user.person, present))) {
      await sleep(PAUSE_AFTER_WRONG_PASSWORD_MILLISECONDS);
      throw new StatusError(undefined, "Incorrect password supplied.");
    }
    const password = await hashPassword(wanted);
    if (registry.persons.get(user.person) !== person) {
      throw new StatusError(undefined, "Your account was changed meanwhile. Try again.");
    }
    registry.persons.set(user.person, { ...person, password });
    await store.sync();
  };
  changing.add(person);
  return process.wait(change()).finally(() => changing.delete(person));
}
