// Registering the users of a roster: all of them, or none. A roster may be imported again as the class changes, so
// whoever is already in the project is only described anew.
import { counted } from "../../store/vocabulary/text.ts";
import { type AddedUser, addUsers } from "./add-user.ts";
import type { AdminContext } from "./admin-context.ts";
import { checkNewUser, type RosterUser } from "./new-user.ts";
import { type Placement, placeUsers } from "./placement.ts";
import { ignoreVolumeFailure } from "./saving.ts";

/** The request is parsed in one step, during which nobody else is served. */
export const MAX_IMPORTED_USERS = 2000;

export interface Import {
  users: RosterUser[];
  dryRun?: boolean;
}

export interface Imported {
  /** One for each user, in their order. */
  placements: Placement[];
  /** By the user names that were asked for. If there are any, nothing was changed. */
  conflicts: [name: string, reason: string][];
  /** A user would not be placed as expected, so nothing was changed. */
  isOutdated: boolean;
  alreadyRegistered: string[];
  added: AddedUser[];
}

/** Whoever has written down the names and passwords of a dry run must get exactly those. */
function isAsExpected({ expectedName, generatedPassword }: RosterUser, { name, standing }: Placement): boolean {
  if (expectedName === undefined) return true;
  return name === expectedName && (standing === "new") === (generatedPassword !== undefined);
}

/** Call it within `changingRegistry`. */
export async function importUsers(admin: AdminContext, { users, dryRun }: Import): Promise<Imported> {
  const placements = await placeUsers(users, admin.registry.persons.entries(), () => admin.letOthersRun());
  const result: Imported = { placements, conflicts: [], isOutdated: false, alreadyRegistered: [], added: [] };
  const byStanding: Record<Placement["standing"], RosterUser[]> = { new: [], joins: [], member: [] };
  for (const [index, placement] of placements.entries()) {
    const { name, standing, conflict } = placement;
    const user = users[index]!;
    checkNewUser(user);
    if (conflict) result.conflicts.push([user.name, conflict]);
    if (standing === "member") result.alreadyRegistered.push(name);
    result.isOutdated ||= !isAsExpected(user, placement);
    byStanding[standing].push({ ...user, name, mustChangePassword: true });
    await admin.letOthersRun();
  }
  if (dryRun || result.isOutdated || result.conflicts.length > 0) return result;

  const newcomers = [...byStanding.new, ...byStanding.joins];
  if (newcomers.length > 1) {
    // A record for each user follows the commit, and a crash could come between.
    admin.record(`Began to import ${counted(newcomers.length, "user")}.`);
    await admin.audit.flush().catch(ignoreVolumeFailure);
  }
  result.added = await addUsers(admin, newcomers, byStanding.member);
  for (const { name } of result.added) {
    admin.record(`Added ${name} from a roster.`);
    await admin.letOthersRun();
  }
  return result;
}
