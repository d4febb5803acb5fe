// Administering projects.
import { administration } from "../../services/accounts/client.ts";
import { command, flag } from "../framework/index.ts";
import { example, LIMITS, PROJECT } from "./arguments.ts";

const args = { project: PROJECT };

export const addProject = command({
  names: ["add_project"],
  summary: "Make a project. Adding its first user also does.",
  args,
  examples: example("add_project CS101", "Added the project CS101."),
  run: ({ args, gates }) => administration(gates).addProject({ name: args.project }),
});

export const listProjects = command({
  names: ["list_projects"],
  summary: "List the projects.",
  examples: example(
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
  examples: example("set_project Guest -quota 30000", "Set quota 30000: Carol.Guest."),
  run: ({ args, controls, gates }) => administration(gates).setProject({ name: args.project, ...controls }),
});

export const disableProject = command({
  names: ["disable_project"],
  summary: "End the processes of a project's users, and refuse their logins.",
  args,
  examples: example("disable_project Guest", "Disabled the project Guest."),
  run: ({ args, gates }) => administration(gates).disableProject({ name: args.project }),
});

export const enableProject = command({
  names: ["enable_project"],
  summary: "Let a disabled project's users log in again.",
  notes: "Users who were disabled one by one stay disabled.",
  args,
  examples: example(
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
  examples: example(
    "remove_project Guest -with_users",
    `Removed Carol.Guest. The home is kept as Carol.Guest.1, in >user_dir_dir>Guest>Carol.1.
Removed the project Guest.`,
  ),
  run: ({ args, controls, gates }) => administration(gates).removeProject({ name: args.project, ...controls }),
});
