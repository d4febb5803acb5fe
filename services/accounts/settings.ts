// Changing what a user or a project may do: disabling and enabling, passwords, quotas, rings and authority.
import type { Process } from "../../process/process.ts";
import type { QuotaHolder } from "../../store/hierarchy/quota.ts";
import { type Caller, findDirectory } from "../../store/operations/lookup.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { homeDirectoryOf } from "../../store/vocabulary/pathnames.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { ensureProject } from "./add-user.ts";
import type { AdminContext } from "./admin-context.ts";
import { checkLimits, checkProjectName } from "./new-user.ts";
import { logOut } from "./notices.ts";
import { newPassword } from "./passwords.ts";
import { type Account, newAdmission } from "./registry.ts";
import { saveOrUndo } from "./saving.ts";

/** A user (Person.Project, or Person for all of their projects), or a project. */
export interface Named {
  name: string;
}

export interface Settings extends Named {
  quota?: number;
  ring?: number;
  administrator?: boolean;
}

const userIdsOf = (accounts: readonly Account[]): string => accounts.map(userId).join(", ");

function homeOf(supervisor: Caller, account: Account): QuotaHolder {
  return findDirectory(supervisor, homeDirectoryOf(account)).entry as QuotaHolder;
}

/** Ends the accounts' processes, and lets their open connections start no more. The caller must also disable them. */
export function shutOut(admin: AdminContext, accounts: readonly Account[], reason: string): Process[] {
  const names = new Set(accounts.map(userId));
  admin.keepAnAdministrator(accounts);
  if (names.has(admin.actor)) fail("resource_reserved", "You cannot shut yourself out. Ask another administrator.");
  for (const account of accounts) admin.registry.changeAccount(account, { admission: newAdmission() });
  const processes = [...admin.processes].filter(({ user }) => names.has(userId(user)));
  logOut(admin, processes, reason);
  return processes;
}

export function disableUser(admin: AdminContext, { name }: Named): string {
  const accounts = admin.accountsNamed(name);
  shutOut(admin, accounts, "Your account has been disabled.");
  for (const account of accounts) admin.registry.changeAccount(account, { disabled: true });
  return admin.record(`Disabled ${userIdsOf(accounts)}.`);
}

export function enableUser(admin: AdminContext, { name }: Named): string {
  const { registry } = admin;
  const accounts = admin.accountsNamed(name);
  if (accounts.some(({ leaving }) => leaving))
    fail("out_of_sequence", `${name} is partly removed. Remove them again to finish.`);
  for (const account of accounts) registry.changeAccount(account, { disabled: false });
  const inDisabledProjects = accounts.filter(({ project }) => registry.projects.get(project)?.disabled);
  const remarks = inDisabledProjects.map(({ project }) => ` The project ${project} is still disabled.`);
  return admin.record(`Enabled ${userIdsOf(accounts)}.${remarks.join("")}`);
}

export function addProject(admin: AdminContext, { name }: Named): Promise<string> {
  checkProjectName(name);
  return admin.change((supervisor) => {
    if (admin.registry.projects.get(name)) fail("id_already_exists", `The project ${name} already exists.`);
    ensureProject(supervisor, admin.registry, name);
    return admin.record(`Added the project ${name}.`);
  });
}

function switchProject(admin: AdminContext, name: string, disabled: boolean): string {
  const { projects } = admin.registry;
  const members = admin.membersOf(name);
  if (disabled) shutOut(admin, members, "Your project has been disabled.");
  projects.set(name, { ...projects.get(name)!, disabled });
  return admin.record(`${disabled ? "Disabled" : "Enabled"} the project ${name}.`);
}

export const disableProject = (admin: AdminContext, { name }: Named): string => switchProject(admin, name, true);
export const enableProject = (admin: AdminContext, { name }: Named): string => switchProject(admin, name, false);

export interface PasswordReset extends Named {
  /** Without one, a password is generated, and must be changed at the next login. */
  password?: string;
  deleteKeys?: boolean;
}

/** Running processes go on, but connections that are already open can start no more. */
export async function resetPassword(
  admin: AdminContext,
  { name, password, deleteKeys }: PasswordReset,
): Promise<string> {
  const { registry } = admin;
  const { hash, generated } = await newPassword(password);
  const { person } = admin.accountsNamed(name)[0]!;
  await saveOrUndo(admin.store, `The password of ${person} is unchanged.`, () => {
    admin.authorize();
    const { memberships } = registry.persons.get(person) ?? fail("id_not_found", `${person} has been removed.`);
    return registry.changePerson(person, {
      password: hash,
      mustChangePassword: generated !== undefined,
      keys: deleteKeys ? [] : registry.keysOf(person),
      memberships: memberships.map((one) => ({ ...one, admission: newAdmission() })),
    });
  });
  const act = admin.record(`Reset the password of ${person}${deleteKeys ? ", and deleted their keys" : ""}.`);
  return generated ? `${act}\nThe password, shown only now, must be changed at the next login: ${generated}` : act;
}

function applySettings(admin: AdminContext, settings: Settings, find: () => Account[]): Promise<string> {
  const { quota, ring, administrator } = settings;
  checkLimits(settings);
  if ((quota ?? ring ?? administrator) === undefined) fail("noarg", "Nothing was given to set.");
  return admin.change((supervisor) => {
    const accounts = find();
    if (accounts.length === 0) fail("id_not_found", `The project ${settings.name} has no users.`);
    const homes = accounts.map((account) => homeOf(supervisor, account));
    if (administrator === false) admin.keepAnAdministrator(accounts);
    for (const account of accounts) {
      admin.registry.changeAccount(account, {
        ring: ring ?? account.ring,
        administrator: administrator ?? account.administrator,
      });
    }
    for (const home of homes) {
      home.quota.limit = quota ?? home.quota.limit;
      supervisor.hierarchy.changed(home);
    }
    const changes = [
      quota !== undefined && `quota ${quota}`,
      ring !== undefined && `initial ring ${ring}`,
      administrator !== undefined && (administrator ? "administrator" : "not an administrator"),
    ];
    return admin.record(`Set ${changes.filter(Boolean).join(", ")}: ${userIdsOf(accounts)}.`);
  });
}

export function setUser(admin: AdminContext, settings: Settings): Promise<string> {
  return applySettings(admin, settings, () => admin.accountsNamed(settings.name));
}

/** For each of the project's present users. */
export function setProject(admin: AdminContext, settings: Omit<Settings, "administrator">): Promise<string> {
  return applySettings(admin, settings, () => admin.membersOf(settings.name));
}
