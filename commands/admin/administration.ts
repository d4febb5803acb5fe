// Administering users.
import { readText } from "../../process/io/files.ts";
import { administration, MAX_KEY_FILE_LENGTH } from "../../services/accounts/client.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { command, flag, one, option, optional, pathname, text } from "../framework/index.ts";
import { example, LIMITS, USER } from "./arguments.ts";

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
  examples: example(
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
  examples: example(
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
  examples: example("set_user Carol.Guest -quota 40000", "Set quota 40000: Carol.Guest."),
  run: ({ args, controls, gates }) => administration(gates).setUser({ name: args.user_id, ...controls }),
});

export const resetPassword = command({
  names: ["reset_password"],
  summary: "Give a person a generated password, which must be changed at the next login.",
  notes: "Their processes go on: use bump to end them.",
  args: { person: one(text, "Person or Person.Project.") },
  controls: { deleteKeys: flag("-delete_keys", "Delete the person's SSH keys too.") },
  examples: example(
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
  examples: example("disable_user Carol.Guest", "Disabled Carol.Guest."),
  run: ({ args, gates }) => administration(gates).disableUser({ name: args.user_id }),
});

export const enableUser = command({
  names: ["enable_user"],
  summary: "Let a disabled user log in again.",
  args: { user_id: USER },
  examples: example("disable_user Carol.Guest; enable_user Carol.Guest", "Disabled Carol.Guest.\nEnabled Carol.Guest."),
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
  examples: example("remove_user Carol.Guest -delete_home", "Removed Carol.Guest. The home was deleted."),
  run: ({ args, controls, gates }) => administration(gates).removeUser({ name: args.user_id, ...controls }),
});

const KEPT_HOME = one(text, "The home, as list_kept_homes names it, such as Alice.Demo.1.");

export const listKeptHomes = command({
  names: ["list_kept_homes"],
  summary: "List the homes of removed users.",
  notes: "Each stays in its project's directory, as Person.1, until delete_kept_home deletes it.",
  examples: example(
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
  examples: example(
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
  examples: example(
    "remove_user Carol; delete_kept_home Carol.Guest.1",
    `Removed Carol.Guest. The home is kept as Carol.Guest.1, in >user_dir_dir>Guest>Carol.1.
Deleted the kept home >user_dir_dir>Guest>Carol.1.`,
  ),
  run: ({ args, gates }) => administration(gates).deleteKeptHome({ name: args.home }),
});
