// The gates by which users see and change their own accounts.
import { setTimeout as sleep } from "node:timers/promises";
import type { GateCaller } from "../../process/gates/gate.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { actsForItsUser } from "./office.ts";
import { checkPassword, hashPassword } from "./passwords.ts";
import { fingerprintOf, parsePublicKeys, type PublicKey, withKeys } from "./public-keys.ts";
import { refuse } from "./refuse.ts";
import type { Person, Registry } from "./registry.ts";
import { saveOrUndo } from "./saving.ts";

export const PASSWORD_UNCHANGED = "Your password is unchanged.";

/** So that a terminal left logged in is no place to guess its owner's password. */
const PAUSE_AFTER_WRONG_PASSWORD_MILLISECONDS = 1000;

/** One change at a time for each person, so that nobody's processes can fill the queue that logins wait in. */
const changing = new WeakSet<Person>();

function ownRecord(caller: GateCaller): { registry: Registry; person: Person } {
  if (!actsForItsUser(caller)) throw new StatusError("not_privileged");
  const { registry } = caller.process.system;
  const { person } = caller.user;
  return { registry, person: registry.persons.get(person) ?? refuse(`${person} is not registered.`) };
}

export function hasPassword({ process, user }: GateCaller): boolean {
  return process.system.registry.persons.get(user.person)?.password !== undefined;
}

/** `present` is ignored for a person who has no password yet. */
export function changePassword(caller: GateCaller, present: string, wanted: string): Promise<void> {
  checkPassword(wanted);
  const { process, user } = caller;
  const { store, audit } = process.system;
  const { registry, person } = ownRecord(caller);
  if (changing.has(person)) throw new StatusError(undefined, "Another of your processes is changing your password.");

  const change = async (): Promise<void> => {
    if (person.password && !(await registry.passwordMatches(user.person, present))) {
      await sleep(PAUSE_AFTER_WRONG_PASSWORD_MILLISECONDS);
      throw new StatusError(undefined, "Incorrect password supplied.");
    }
    const password = await hashPassword(wanted);
    await saveOrUndo(store, PASSWORD_UNCHANGED, () => {
      if (registry.persons.get(user.person) !== person) refuse("Your account was changed meanwhile. Try again.");
      return registry.changePerson(user.person, { password, mustChangePassword: false });
    });
    audit.record("access", userId(user), "Changed their password.");
  };
  changing.add(person);
  return process.wait(change()).finally(() => changing.delete(person));
}

export interface KeySummary {
  type: string;
  fingerprint: string;
  comment: string;
}

const summarize = (key: PublicKey): KeySummary => ({
  type: key.type,
  fingerprint: fingerprintOf(key),
  comment: key.comment,
});

export function listKeys(caller: GateCaller): KeySummary[] {
  return ownRecord(caller).person.keys.map(summarize);
}

function changeKeys(caller: GateCaller, keys: PublicKey[], verb: string, changed: PublicKey[]): KeySummary[] {
  const { user, process } = caller;
  ownRecord(caller).registry.changePerson(user.person, { keys });
  process.system.audit.record("access", userId(user), `${verb} the key ${changed.map(fingerprintOf).join(", ")}`);
  return changed.map(summarize);
}

/** `text` is that of a .pub or authorized_keys file. */
export function addKeys(caller: GateCaller, text: string): KeySummary[] {
  const added = parsePublicKeys(text);
  return changeKeys(caller, withKeys(ownRecord(caller).person.keys, added), "Added", added);
}

export function deleteKey(caller: GateCaller, fingerprint: string): KeySummary[] {
  const { keys, password } = ownRecord(caller).person;
  const key = keys.find((each) => fingerprintOf(each) === fingerprint) ?? refuse(`You have no key ${fingerprint}.`);
  const others = keys.filter((each) => each !== key);
  if (others.length === 0 && !password) {
    refuse("That key is your only way in. Add another, or give yourself a password with change_password.");
  }
  return changeKeys(caller, others, "Deleted", [key]);
}
