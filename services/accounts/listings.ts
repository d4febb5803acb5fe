// The tables that administrators read. They may be long, so each is made in short steps.
import { Tally } from "../../process/execution/tally.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import type { AdminContext } from "./admin-context.ts";
import { identityOf } from "./identity.ts";
import { keptHomes, keptNameOf } from "./kept-homes.ts";

type Row = (string | number)[];

/** Each is shown only if some user has a value for it. */
const ROSTER_COLUMNS = ["ID", "Email", "Section"];
const UNKNOWN = "-";

/** Sorted by the first column. Numbers are set to the right. */
async function table(admin: AdminContext, heading: string[], rows: Row[], ifEmpty: string): Promise<string> {
  const [first] = rows;
  if (!first) return ifEmpty;
  const all = [heading, ...rows.toSorted(([one = ""], [other = ""]) => (one < other ? -1 : 1))];
  await admin.letOthersRun();
  const widths = heading.map((_, column) => all.reduce((most, row) => Math.max(most, `${row[column]}`.length), 0));
  const pad = (cell: string | number, column: number): string =>
    typeof first[column] === "number" ? `${cell}`.padStart(widths[column]!) : `${cell}`.padEnd(widths[column]!);
  const lines: string[] = [];
  for (const row of all) {
    lines.push(row.map(pad).join("  ").replace(/ +$/, ""));
    await admin.letOthersRun();
  }
  return lines.join("\n");
}

export async function listUsers(admin: AdminContext, { project }: { project?: string }): Promise<string> {
  const { registry } = admin;
  const processCounts = new Tally(Array.from(admin.processes, ({ user }) => userId(user)));
  const rows: Row[] = [];
  for (const listed of project === undefined ? registry.accounts() : admin.membersOf(project)) {
    await admin.letOthersRun();
    const name = userId(listed);
    const home = await admin.findHome(listed);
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
    rows.push([name, account.ring, used, limit, keys.length, processCounts.get(name), ...fromRoster, state, fullName]);
  }
  const heading = ["User", "Ring", "Used", "Quota", "Keys", "Processes", ...ROSTER_COLUMNS, "State", "Name"];
  const isShown = heading.map(
    (title, column) => !ROSTER_COLUMNS.includes(title) || rows.some((row) => row[column] !== UNKNOWN),
  );
  const shown = <Cell>(row: Cell[]): Cell[] => row.filter((_, column) => isShown[column]);
  return table(admin, shown(heading), rows.map(shown), "No users.");
}

export function listProjects(admin: AdminContext): Promise<string> {
  const { registry } = admin;
  const userCounts = new Tally(registry.accounts().map(({ project }) => project));
  const rows = registry.projects
    .entries()
    .map(([name, { disabled }]) => [name, userCounts.get(name), disabled ? "disabled" : "active"]);
  return table(admin, ["Project", "Users", "State"], rows, "No projects.");
}

export async function listKeptHomes(admin: AdminContext): Promise<string> {
  const rows: Row[] = [];
  for await (const home of keptHomes(admin)) rows.push([keptNameOf(home), home.quota.used, pathOf(home)]);
  return table(admin, ["Home", "Used", "Pathname"], rows, "No kept homes.");
}
