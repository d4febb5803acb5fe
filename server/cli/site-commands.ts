// The subcommands that administer a site and keep its data. All but `restore` work whether or not it is running.
import { type Command, InvalidArgumentError, Option } from "commander";

import { AUDIT_KINDS, DEFAULT_RECORDS_READ, MAX_RECORDS_READ } from "../../process/audit/records.ts";
import { HIGHEST_USER_RING, LOWEST_USER_RING } from "../../services/accounts/new-user.ts";
import { addUser, resetPassword, setMessageOfTheDay, showAuditLog, tell } from "./administration.ts";
import type { ImportFlags } from "./import.ts";

type Flags<More = unknown> = { data: string } & More;
type Limits = { quota?: number; ring?: number };

const USER = ["<user>", "Person.Project, or Person for all of that person's projects"] as const;
const USERS = ["<users>", "Person, Person.Project, .Project, or '*' for everyone"] as const;
const KEPT_HOME = ["<home>", "as `trewa home list` names it, such as Alice.Demo.1"] as const;

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

export const dataFolder = (): Option =>
  new Option("--data <dir>", "the folder that holds the site").default("./trewa-data");

const quota = (remark = ""): Option =>
  new Option("--quota <records>", `the home's quota, in records of 4096 characters${remark}`).argParser(
    wholeNumber(1, 1e9),
  );
const ring = (remark = ""): Option =>
  new Option("--ring <ring>", `the ring that processes start in${remark}`).argParser(
    wholeNumber(LOWEST_USER_RING, HIGHEST_USER_RING),
  );

function isoTime(text: string): number {
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : NaN;
  if (time >= 0) return time;
  throw new InvalidArgumentError("It must be like 2026-09-01 or 2026-09-01T14:00Z.");
}

function subcommand(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).addOption(dataFolder());
}

function declareUser(user: Command): void {
  subcommand(user, "add", "Register a user and make their home. Without a key or a password, a password is generated.")
    .argument("<Person.Project>", "the user's name, such as Alice.Demo")
    .option("--key <file.pub>", "a file of SSH public keys that may log in")
    .option("--password-stdin", "read the password from the first line of stdin")
    .option("--must-change", "make the user choose another password at the first login")
    .option("--admin", "make the user an administrator")
    .addOption(quota(" (default: 25000)"))
    .addOption(ring(" (default: 4)"))
    .action(addUser);
  subcommand(user, "import", "Register everyone on a roster, or nobody if a row is bad, and write out first passwords.")
    .argument("<roster.csv>", "as a spreadsheet or a course system saves it")
    .option("--project <name>", "the project that they join, unless the roster gives one")
    .option("--passwords <file>", "a new file for the first passwords (default: first-passwords.csv)")
    .option("--column <heading>", "the column to make user names from, if it is not found or not the one wanted")
    .option("--encoding <name>", "for a roster that is not in Unicode, such as windows-1252")
    .option("--dry-run", "show the user names, and change nothing")
    .addOption(quota(" (default: 25000)"))
    .addOption(ring(" (default: 4)"))
    .action(async (file: string, flags: ImportFlags) => (await import("./import.ts")).importRoster(file, flags));
  subcommand(user, "list", "List the users, with their rings, quotas and states.")
    .option("--project <name>", "only those of one project")
    .action(({ data, project }: Flags<{ project?: string }>) => tell(data, "listUsers", { project }));
  subcommand(user, "set", "Change a user's quota, initial ring or authority.")
    .argument(...USER)
    .addOption(quota())
    .addOption(ring())
    .option("--admin", "make the user an administrator")
    .option("--no-admin", "take that away")
    .action((name: string, { data, admin, ...limits }: Flags<Limits & { admin?: boolean }>) =>
      tell(data, "setUser", { name, administrator: admin, ...limits }),
    );
  subcommand(user, "reset-password", "Give a person a generated password, which must be changed at the next login.")
    .argument("<person>", "Person or Person.Project")
    .option("--password-stdin", "read a lasting password from the first line of stdin instead")
    .option("--delete-keys", "delete the person's SSH keys too")
    .action(resetPassword);
  subcommand(user, "disable", "End a user's processes, and refuse their logins.")
    .argument(...USER)
    .action((name: string, { data }: Flags) => tell(data, "disableUser", { name }));
  subcommand(user, "enable", "Let a disabled user log in again.")
    .argument(...USER)
    .action((name: string, { data }: Flags) => tell(data, "enableUser", { name }));
  subcommand(user, "remove", "Remove a user, and take their name off every ACL. The home is kept.")
    .argument(...USER)
    .option("--delete-home", "delete the home and all that is in it")
    .action((name: string, { data, deleteHome }: Flags<{ deleteHome?: boolean }>) =>
      tell(data, "removeUser", { name, deleteHomes: deleteHome }),
    );
}

function declareProject(project: Command): void {
  const simple = [
    ["add", "addProject", "Make a project. Adding its first user also does."],
    ["disable", "disableProject", "End the processes of a project's users, and refuse their logins."],
    ["enable", "enableProject", "Let a disabled project's users log in again."],
  ] as const;
  subcommand(project, "list", "List the projects.").action(({ data }: Flags) => tell(data, "listProjects", {}));
  for (const [word, operation, description] of simple) {
    subcommand(project, word, description)
      .argument("<project>")
      .action((name: string, { data }: Flags) => tell(data, operation, { name }));
  }
  subcommand(project, "set", "Change the quota or initial ring of each of a project's present users.")
    .argument("<project>")
    .addOption(quota())
    .addOption(ring())
    .action((name: string, { data, ...limits }: Flags<Limits>) => tell(data, "setProject", { name, ...limits }));
  subcommand(project, "remove", "Remove a project, and take its name off every ACL.")
    .argument("<project>")
    .option("--with-users", "remove its users too, and keep their homes")
    .option("--delete-homes", "delete those homes and all that is in them")
    .action((name: string, { data, ...choices }: Flags<{ withUsers?: boolean; deleteHomes?: boolean }>) =>
      tell(data, "removeProject", { name, ...choices }),
    );
}

function declareHome(home: Command): void {
  subcommand(home, "list", "List the kept homes.").action(({ data }: Flags) => tell(data, "listKeptHomes", {}));
  subcommand(home, "give", "Give a user the access that a kept home's owner had.")
    .argument(...KEPT_HOME)
    .argument("<Person.Project>")
    .action((name: string, user: string, { data }: Flags) => tell(data, "giveKeptHome", { name, user }));
  subcommand(home, "delete", "Delete a kept home and all that is in it.")
    .argument(...KEPT_HOME)
    .action((name: string, { data }: Flags) => tell(data, "deleteKeptHome", { name }));
}

function declareNotices(trewa: Command): void {
  const notices = [
    ["warn", "<message...>", "Show a message at users' terminals."],
    ["bump", "[message...]", "Log users out. They may log in again."],
  ] as const;
  for (const [name, message, description] of notices) {
    subcommand(trewa, name, description)
      .argument(...USERS)
      .argument(message)
      .action((users: string, words: string[], { data }: Flags) =>
        tell(data, name, { users, message: words.join(" ") }),
      );
  }
  subcommand(trewa, "motd", "Set the message of the day, which is shown at login.")
    .argument("[message...]")
    .option("--file <file>", "take the message from a file")
    .option("--clear", "remove the message")
    .action(setMessageOfTheDay);
}

export function declareSiteCommands(trewa: Command): void {
  declareUser(trewa.command("user").description("Manage users, whether or not the site is running."));
  declareProject(trewa.command("project").description("Manage projects."));
  declareHome(trewa.command("home").description("Manage the homes that are kept when users are removed."));
  declareNotices(trewa);
  subcommand(trewa, "audit", "Print the latest records of the audit log.")
    .addOption(new Option("--kind <kind>", "only one kind of record").choices(AUDIT_KINDS))
    .option("--user <user>", "only those of Person or Person.Project")
    .option("--match <text>", "only those that hold this text")
    .option("--since <time>", "only those from this date or time on", isoTime)
    .option("--last <count>", "how many records", wholeNumber(1, MAX_RECORDS_READ), DEFAULT_RECORDS_READ)
    .option("--json", "one JSON object a line")
    .action(showAuditLog);
  subcommand(trewa, "backup", "Copy the whole site, host key included, into one file. It may go on serving.")
    .argument("<file>")
    .option("--force", "replace the file if it exists")
    .action(async (file: string, flags: Flags) => (await import("../backup/backup.ts")).backUp(file, flags));
  subcommand(trewa, "restore", "Make a data folder from a backup.")
    .argument("<file>")
    .option("--force", "replace a stopped site that is there, whose files are then set aside")
    .action(async (file: string, flags: Flags) => (await import("../backup/restore.ts")).restore(file, flags));
}
