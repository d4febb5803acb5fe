// Registering the users of a roster: all of them, or none. A roster may be imported again as the class changes, so
// whoever is already registered is passed over, but a different person who would get a taken name is an error.
import { type AddedUser, addUsers } from "./add-user.ts";
import type { NewUser } from "./new-user.ts";
import type { Office } from "./office.ts";

/** They are all made in one step, during which nobody else is served. */
export const MAX_IMPORTED_USERS = 2000;

export interface Import {
  users: NewUser[];
  dryRun?: boolean;
}

export interface Imported {
  /** By user name. If there are any, nothing was changed. */
  conflicts: [name: string, reason: string][];
  alreadyRegistered: string[];
  added: AddedUser[];
}

export async function importUsers(office: Office, { users, dryRun }: Import): Promise<Imported> {
  const { registry } = office;
  const result: Imported = { conflicts: [], alreadyRegistered: [], added: [] };
  const newcomers: NewUser[] = [];
  for (const user of users) {
    const [name = ""] = user.name.split(".");
    const person = registry.persons.get(name);
    const isMember = registry.accountsNamed(user.name).length > 0;
    const isSame = person?.rosterId === user.rosterId || (isMember && person?.rosterId === undefined);
    if (person && !isSame) {
      const holder = `${name} is already registered${person.rosterId ? ` for ${person.rosterId}` : ""}`;
      const advice = `Give another user name or, if this is the same person, add ${user.name} alone and drop the row.`;
      result.conflicts.push([user.name, `${holder}. ${advice}`]);
    } else if (isMember) result.alreadyRegistered.push(user.name);
    else newcomers.push({ ...user, mustChangePassword: true });
  }
  if (dryRun || result.conflicts.length > 0) return result;
  result.added = await addUsers(registry, newcomers, (step) => office.change(step));
  for (const { name } of result.added) office.record(`Added ${name} from a roster.`);
  return result;
}
