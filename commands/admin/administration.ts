// The administrators' commands, for users, projects, notices and the audit log. Their work is done behind the gates,
// as that of the trewa command is.
import { millisecondsFromClock } from "../../machine/time/clock.ts";
import { parseTime } from "../../machine/time/parse.ts";
import { AUDIT_KINDS, DEFAULT_RECORDS_READ, formatRecord, MAX_RECORDS_READ } from "../../process/audit/records.ts";
import { readText } from "../../process/io/files.ts";
import {
  administration,
  HIGHEST_USER_RING,
  LOWEST_USER_RING,
  MAX_KEY_FILE_LENGTH,
  MAX_MESSAGE_OF_THE_DAY,
} from "../../services/accounts/client.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { flag, option } from "../framework/controls.ts";
import { command, type Example, example } from "../framework/index.ts";
import { integer, keyword, many, one, optional, pathname, text } from "../framework/operands.ts";

const USER = one(text, "Person.Project, or Person for all of that person's projects.");
const PROJECT = one(text, "The project's name.");

const LIMITS = {
  quota: option("-quota", integer(1), "The home's quota, in records of 4096 characters."),
  ring: option("-ring -rg", integer(LOWEST_USER_RING, HIGHEST_USER_RING), "The ring that new logins start in."),
};

const asAdministrator = (type: string, shows: string): [Example] => example(type, shows, "administrator");

export const addUser = command({
  names: ["add_user"],
  summary: "Register a user, and make their home.",
  notes:
    "A new person who is given no key gets a generated password, which must be changed at the first login. " +
    "A person who is already registered joins the project. The quota is 25000 and the ring is 4, unless given.",
  args: { user_id: one(text, "Person.Project. The project is made if it is new.") },
  controls: {
    ...LIMITS,
    administrator: flag("-administrator -admin", "Make the user an administrator."),
    key: option("-key", pathname, "A segment of SSH public keys that may log in."),
  },
  examples: asAdministrator(
    "add_user Dave.Club -quota 5000",
    `Added Dave.Club, with the home directory >udd>Club>Dave.
The password, shown only now, must be changed at the first login: ...`,
  ),
  async run({ args, controls: { key, ...settings }, gates }) {
    const keys = key && decodeSourceText(await readText(gates, key, MAX_KEY_FILE_LENGTH));
    return administration(gates).addUser({ name: args.user_id, keys, mustChangePassword: true, ...settings });
  },
});

export const listUsers = command({
  names: ["list_users"],
  summary: "List the registered users, with their rings, quotas and states.",
  args: { project: optional(text, "Only the users of this project.") },
  examples: asAdministrator(
    "list_users Guest",
    `User         Ring  Used  Quota  Keys  Processes  State   Name
Carol.Guest     4     0  25000     1          0  active`,
  ),
  run: ({ args, gates }) => administration(gates).listUsers(args),
});

export const setUser = command({
  names: ["set_user"],
  summary: "Change a user's quota, initial ring or authority.",
  notes: "A quota below what the user has deletes nothing. The last administrator must stay one.",
  args: { user_id: USER },
  controls: {
    ...LIMITS,
    administrator: flag("-administrator -admin", "Make the user an administrator.", [
      "-no_administrator -no_admin",
      "Make the user an ordinary one.",
    ]),
  },
  examples: asAdministrator("set_user Carol.Guest -quota 40000", "Set quota 40000: Carol.Guest."),
  run: ({ args, controls, gates }) => administration(gates).setUser({ name: args.user_id, ...controls }),
});

export const resetPassword = command({
  names: ["reset_password"],
  summary: "Give a person a generated password, which must be changed at the next login.",
  notes: "Their processes go on: use bump to end them.",
  args: { person: one(text, "Person or Person.Project.") },
  controls: { deleteKeys: flag("-delete_keys", "Delete the person's SSH keys too.") },
  examples: asAdministrator(
    "reset_password Carol",
    "Reset the password of Carol.\nThe password, shown only now, must be changed at the next login: ...",
  ),
  run: ({ args, controls, gates }) => administration(gates).resetPassword({ name: args.person, ...controls }),
});

export const disableUser = command({
  names: ["disable_user"],
  summary: "End a user's processes, and refuse their logins.",
  notes: "Their files stay as they are. Traps that they have set allow nothing until they are enabled.",
  args: { user_id: USER },
  examples: asAdministrator("disable_user Carol.Guest", "Disabled Carol.Guest."),
  run: ({ args, gates }) => administration(gates).disableUser({ name: args.user_id }),
});

export const enableUser = command({
  names: ["enable_user"],
  summary: "Let a disabled user log in again.",
  args: { user_id: USER },
  examples: asAdministrator(
    "disable_user Carol.Guest; enable_user Carol.Guest",
    "Disabled Carol.Guest.\nEnabled Carol.Guest.",
  ),
  run: ({ args, gates }) => administration(gates).enableUser({ name: args.user_id }),
});

export const removeUser = command({
  names: ["remove_user"],
  summary: "Remove a user. The home is kept.",
  notes:
    "When a person leaves their last project, their name is taken off every ACL and their traps are deleted, so that " +
    "a later person of the same name inherits nothing. See list_kept_homes for what becomes of the home.",
  args: { user_id: USER },
  controls: { deleteHomes: flag("-delete_home", "Delete the home and all that is in it.") },
  examples: asAdministrator("remove_user Carol.Guest -delete_home", "Removed Carol.Guest. The home was deleted."),
  run: ({ args, controls, gates }) => administration(gates).removeUser({ name: args.user_id, ...controls }),
});

const KEPT_HOME = one(text, "The home, as list_kept_homes names it, such as Alice.Demo.1.");

export const listKeptHomes = command({
  names: ["list_kept_homes"],
  summary: "List the homes of removed users.",
  notes: "Each stays in its project's directory, as Person.1, until delete_kept_home deletes it.",
  examples: asAdministrator(
    "remove_user Carol; list_kept_homes",
    `Removed Carol.Guest. The home is kept as Carol.Guest.1, in >user_dir_dir>Guest>Carol.1.
Home           Used  Pathname
Carol.Guest.1     0  >user_dir_dir>Guest>Carol.1`,
  ),
  run: ({ gates }) => administration(gates).listKeptHomes({}),
});

export const giveKeptHome = command({
  names: ["give_kept_home"],
  summary: "Give a user the access that a kept home's owner had.",
  args: { home: KEPT_HOME, user_id: one(text, "Person.Project.") },
  examples: asAdministrator(
    "remove_user Carol; give_kept_home Carol.Guest.1 Bob.Demo",
    `Removed Carol.Guest. The home is kept as Carol.Guest.1, in >user_dir_dir>Guest>Carol.1.
Gave Bob.Demo its owner's access to >user_dir_dir>Guest>Carol.1.`,
  ),
  run: ({ args, gates }) => administration(gates).giveKeptHome({ name: args.home, user: args.user_id }),
});

export const deleteKeptHome = command({
  names: ["delete_kept_home"],
  summary: "Delete a kept home and all that is in it.",
  args: { home: KEPT_HOME },
  examples: asAdministrator(
    "remove_user Carol; delete_kept_home Carol.Guest.1",
    `Removed Carol.Guest. The home is kept as Carol.Guest.1, in >user_dir_dir>Guest>Carol.1.
Deleted the kept home >user_dir_dir>Guest>Carol.1.`,
  ),
  run: ({ args, gates }) => administration(gates).deleteKeptHome({ name: args.home }),
});

const args = { project: PROJECT };

export const addProject = command({
  names: ["add_project"],
  summary: "Make a project. Adding its first user also does.",
  args,
  examples: asAdministrator("add_project CS101", "Added the project CS101."),
  run: ({ args, gates }) => administration(gates).addProject({ name: args.project }),
});

export const listProjects = command({
  names: ["list_projects"],
  summary: "List the projects.",
  examples: asAdministrator(
    "list_projects",
    "Project   Users  State\nDemo          2  active\nGuest         1  active\nSysAdmin      1  active",
  ),
  run: ({ gates }) => administration(gates).listProjects({}),
});

export const setProject = command({
  names: ["set_project"],
  summary: "Change the quota or initial ring of each of a project's present users.",
  args,
  controls: LIMITS,
  examples: asAdministrator("set_project Guest -quota 30000", "Set quota 30000: Carol.Guest."),
  run: ({ args, controls, gates }) => administration(gates).setProject({ name: args.project, ...controls }),
});

export const disableProject = command({
  names: ["disable_project"],
  summary: "End the processes of a project's users, and refuse their logins.",
  args,
  examples: asAdministrator("disable_project Guest", "Disabled the project Guest."),
  run: ({ args, gates }) => administration(gates).disableProject({ name: args.project }),
});

export const enableProject = command({
  names: ["enable_project"],
  summary: "Let a disabled project's users log in again.",
  notes: "Users who were disabled one by one stay disabled.",
  args,
  examples: asAdministrator(
    "disable_project Guest; enable_project Guest",
    "Disabled the project Guest.\nEnabled the project Guest.",
  ),
  run: ({ args, gates }) => administration(gates).enableProject({ name: args.project }),
});

export const removeProject = command({
  names: ["remove_project"],
  summary: "Remove a project, and take its name off every ACL.",
  args,
  controls: {
    withUsers: flag("-with_users", "Remove its users too, and keep their homes."),
    deleteHomes: flag("-delete_homes", "With -with_users, delete their homes and all that is in them."),
  },
  examples: asAdministrator(
    "remove_project Guest -with_users",
    `Removed Carol.Guest. The home is kept as Carol.Guest.1, in >user_dir_dir>Guest>Carol.1.
Removed the project Guest.`,
  ),
  run: ({ args, controls, gates }) => administration(gates).removeProject({ name: args.project, ...controls }),
});

const USERS = one(text, "Person, Person.Project, .Project, or * for everyone. Your own process is left out.");

export const warn = command({
  names: ["warn"],
  summary: "Show a message at users' terminals, whether or not they accept messages.",
  args: { user_ids: USERS, message: many(text, "The words of the message.") },
  literal: true,
  examples: asAdministrator(
    "warn .Guest The site restarts at noon.",
    "Warned .Guest at 0 terminals: The site restarts at noon.",
  ),
  run: ({ args, gates }) => administration(gates).warn({ users: args.user_ids, message: args.message.join(" ") }),
});

export const bump = command({
  names: ["bump"],
  summary: "Log users out at once. They may log in again.",
  args: { user_ids: USERS, message: many(text, "What to tell them.", 0) },
  literal: true,
  examples: asAdministrator(
    "bump Carol Your program is looping.",
    "Bumped 0 processes of Carol: Your program is looping.",
  ),
  run: ({ args, gates }) => administration(gates).bump({ users: args.user_ids, message: args.message.join(" ") }),
});

export const setMotd = command({
  names: ["set_motd"],
  summary: "Set the message of the day, which is shown at login.",
  notes: "It is the segment >sc1>motd, which everyone can read.",
  args: { message: many(text, "The words of the message.", 0) },
  controls: {
    file: option("-file -f", pathname, "Take the message from a segment."),
    clear: flag("-clear", "Remove the message."),
  },
  examples: asAdministrator(
    "set_motd Lab 2 is due on Friday.; contents >sc1>motd",
    "Set the message of the day.\nLab 2 is due on Friday.",
  ),
  async run({ args, controls: { file, clear }, gates, usage }) {
    if ([args.message.length > 0, file, clear].filter(Boolean).length !== 1) fail("wrong_no_of_args", usage);
    const message = file
      ? decodeSourceText(await readText(gates, file, MAX_MESSAGE_OF_THE_DAY))
      : args.message.join(" ");
    return administration(gates).setMessageOfTheDay({ message });
  },
});

export const printAuditLog = command({
  names: ["print_audit_log"],
  summary: "Print the latest records of the audit log.",
  notes:
    "It records logins, refused logins, refusals of access, changes of access, and administrators' acts. " +
    "Times are in UTC. Nobody can change it, administrators included.",
  controls: {
    kind: option("-kind", keyword(...AUDIT_KINDS), `Only one kind of record: ${AUDIT_KINDS.join(", ")}.`),
    user: option("-user", text, "Only the records of Person or Person.Project."),
    match: option("-match", text, "Only the records that hold this text."),
    from: option("-from -fm", text, "Only the records from this date or time on."),
    last: option(
      "-last -lt",
      integer(1, MAX_RECORDS_READ),
      `How many records. The default is ${DEFAULT_RECORDS_READ}.`,
    ),
  },
  examples: asAdministrator(
    "print_audit_log -kind login -last 1",
    "...  login          Root.SysAdmin     by ssh from 127.0.0.1",
  ),
  async run({ controls: { from, ...query }, gates, print, process }) {
    const since = from === undefined ? undefined : Math.max(0, millisecondsFromClock(parseTime(from)));
    for (const record of await administration(gates).readAuditLog({ ...query, since })) {
      await print(formatRecord(record));
      await process.checkpoint();
    }
  },
});
