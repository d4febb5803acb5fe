// The gates by which users see and change their own accounts.
import { setTimeout as sleep } from "node:timers/promises";
import { gate } from "../../process/gates/gate.ts";
import { shortText, text } from "../../process/gates/shapes.ts";
import type { ServiceCaller } from "../../process/process.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { actsForItsUser } from "./admin-context.ts";
import { checkPassword, hashPassword } from "./passwords.ts";
import { fingerprintOf, MAX_KEY_FILE_LENGTH, parsePublicKeys, type PublicKey, withKeys } from "./public-keys.ts";
import { type Person, Registry } from "./registry.ts";
import { saveOrUndo } from "./saving.ts";

export const PASSWORD_UNCHANGED = "Your password is unchanged.";

/** So that a terminal left logged in is no place to guess its owner's password. */
const PAUSE_AFTER_WRONG_PASSWORD_MILLISECONDS = 1000;

/** One change at a time for each person, so that nobody's processes can fill the queue that logins wait in. */
const changing = new WeakSet<Person>();

function ownRecord(caller: ServiceCaller): { registry: Registry; person: Person } {
  if (!actsForItsUser(caller)) throw new StatusError("not_privileged");
  const registry = new Registry(caller.process.store);
  const { person } = caller.user;
  return { registry, person: registry.persons.get(person) ?? fail("id_not_found", `${person} is not registered.`) };
}

function hasPassword({ process, user }: ServiceCaller): boolean {
  return new Registry(process.store).persons.get(user.person)?.password !== undefined;
}

/** `present` is ignored for a person who has no password yet. */
function changePassword(caller: ServiceCaller, present: string, wanted: string): Promise<void> {
  checkPassword(wanted);
  const { process, user } = caller;
  const { store, audit } = process;
  const { registry, person } = ownRecord(caller);
  if (changing.has(person)) fail("request_pending", "Another of your processes is changing your password.");

  const change = async (): Promise<void> => {
    if (person.password && !(await registry.passwordMatches(user.person, present))) {
      await sleep(PAUSE_AFTER_WRONG_PASSWORD_MILLISECONDS);
      fail("bad_arg", "Incorrect password supplied.");
    }
    const password = await hashPassword(wanted);
    await saveOrUndo(store, PASSWORD_UNCHANGED, () => {
      if (registry.persons.get(user.person) !== person)
        fail("not_done", "Your account was changed meanwhile. Try again.");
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

function listKeys(caller: ServiceCaller): KeySummary[] {
  return ownRecord(caller).person.keys.map(summarize);
}

function changeKeys(caller: ServiceCaller, keys: PublicKey[], verb: string, changed: PublicKey[]): KeySummary[] {
  const { user, process } = caller;
  ownRecord(caller).registry.changePerson(user.person, { keys });
  process.audit.record("access", userId(user), `${verb} the key ${changed.map(fingerprintOf).join(", ")}`);
  return changed.map(summarize);
}

/** `file` is the text of a .pub or authorized_keys file. */
function addKeys(caller: ServiceCaller, file: string): KeySummary[] {
  const added = parsePublicKeys(file);
  return changeKeys(caller, withKeys(ownRecord(caller).person.keys, added), "Added", added);
}

function deleteKey(caller: ServiceCaller, fingerprint: string): KeySummary[] {
  const { keys, password } = ownRecord(caller).person;
  const key =
    keys.find((each) => fingerprintOf(each) === fingerprint) ?? fail("id_not_found", `You have no key ${fingerprint}.`);
  const others = keys.filter((each) => each !== key);
  if (others.length === 0 && !password) {
    fail(
      "resource_reserved",
      "That key is your only way in. Add another, or give yourself a password with change_password.",
    );
  }
  return changeKeys(caller, others, "Deleted", [key]);
}

export const OWN_ACCOUNT_GATES = {
  hasPassword: gate([], hasPassword),
  changePassword: gate([text, text], changePassword),
  listKeys: gate([], listKeys),
  addKeys: gate([shortText(MAX_KEY_FILE_LENGTH)], addKeys),
  deleteKey: gate([shortText(256)], deleteKey),
};
