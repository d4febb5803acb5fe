// The tables that administrators read. They may be long, so each is made in short steps.
import { pathOf } from "../../store/hierarchy/entries.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import type { Office } from "./admin-context.ts";
import { identityOf } from "./identity.ts";
import { keptHomes, keptNameOf } from "./kept-homes.ts";

type Row = (string | number)[];

/** Each is shown only if some user has a value for it. */
const ROSTER_COLUMNS = ["ID", "Email", "Section"];
const UNKNOWN = "-";

/** Sorted by the first column. Numbers are set to the right. */
async function table(office: Office, heading: string[], rows: Row[], ifEmpty: string): Promise<string> {
  const [first] = rows;
  if (!first) return ifEmpty;
  const all = [heading, ...rows.toSorted(([one = ""], [other = ""]) => (one < other ? -1 : 1))];
  await office.letOthersRun();
  const widths = heading.map((_, column) => all.reduce((most, row) => Math.max(most, `${row[column]}`.length), 0));
  const pad = (cell: string | number, column: number): string =>
    typeof first[column] === "number" ? `${cell}`.padStart(widths[column]!) : `${cell}`.padEnd(widths[column]!);
  const lines: string[] = [];
  for (const row of all) {
    lines.push(row.map(pad).join("  ").replace(/ +$/, ""));
    await office.letOthersRun();
  }
  return lines.join("\n");
}

function tally(names: string[]): (name: string) => number {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return (name) => counts.get(name) ?? 0;
}

export async function listUsers(office: Office, { project }: { project?: string }): Promise<string> {
  const { registry } = office;
  const processesOf = tally(Array.from(office.processes, ({ user }) => userId(user)));
  const rows: Row[] = [];
  for (const listed of project === undefined ? registry.accounts() : office.membersOf(project)) {
    await office.letOthersRun();
    const name = userId(listed);
    const home = await office.findHome(listed);
    const [account] = registry.accountsNamed(name);
    if (!account) continue;
    const person = registry.persons.get(account.person)!;
    const { keys, mustChangePassword, fullName = "" } = person;
    const { studentId, otherId, email } = identityOf(person);
    const fromRoster = [studentId ?? otherId, email, account.section].map((value) => value ?? UNKNOWN);
    const { used = 0, limit = 0 } = home?.quota ?? {};
    const states = [
      account.administrator && "administrator",
      !registry.isEnabled(account) && "disabled",
      account.leaving && "partly removed",
      !home && "home damaged",
      mustChangePassword && "first password",
    ];
    const state = states.filter(Boolean).join(", ") || "active";
    rows.push([name, account.ring, used, limit, keys.length, processesOf(name), ...fromRoster, state, fullName]);
  }
  const heading = ["User", "Ring", "Used", "Quota", "Keys", "Processes", ...ROSTER_COLUMNS, "State", "Name"];
  const isShown = heading.map(
    (title, column) => !ROSTER_COLUMNS.includes(title) || rows.some((row) => row[column] !== UNKNOWN),
  );
  const shown = <Cell>(row: Cell[]): Cell[] => row.filter((_, column) => isShown[column]);
  return table(office, shown(heading), rows.map(shown), "No users.");
}

export function listProjects(office: Office): Promise<string> {
  const { registry } = office;
  const usersOf = tally(registry.accounts().map(({ project }) => project));
  const rows = registry.projects
    .entries()
    .map(([name, { disabled }]) => [name, usersOf(name), disabled ? "disabled" : "active"]);
  return table(office, ["Project", "Users", "State"], rows, "No projects.");
}

export async function listKeptHomes(office: Office): Promise<string> {
  const rows: Row[] = [];
  for await (const home of keptHomes(office)) rows.push([keptNameOf(home), home.quota.used, pathOf(home)]);
  return table(office, ["Home", "Used", "Pathname"], rows, "No kept homes.");
}
