// The tables that administrators read.
import { pathOf } from "../../store/hierarchy/entries.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { keptHomes, keptNameOf } from "./kept-homes.ts";
import type { Office } from "./office.ts";
import { homeOf } from "./standing.ts";

type Row = (string | number)[];

/** Sorted by the first column. Numbers are set to the right. */
function table(heading: string[], rows: Row[], ifEmpty: string): string {
  const [first] = rows;
  if (!first) return ifEmpty;
  const all = [heading, ...rows.toSorted(([one = ""], [other = ""]) => (one < other ? -1 : 1))];
  const widths = heading.map((_, column) => all.reduce((most, row) => Math.max(most, `${row[column]}`.length), 0));
  const pad = (cell: string | number, column: number): string =>
    typeof first[column] === "number" ? `${cell}`.padStart(widths[column]!) : `${cell}`.padEnd(widths[column]!);
  return all.map((row) => row.map(pad).join("  ").replace(/ +$/, "")).join("\n");
}

function tally(names: string[]): (name: string) => number {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return (name) => counts.get(name) ?? 0;
}

export function listUsers(office: Office, { project }: { project?: string }): Promise<string> {
  const { registry } = office;
  return office.change((supervisor) => {
    const processesOf = tally(Array.from(office.processes, ({ user }) => userId(user)));
    const rows = (project === undefined ? registry.accounts() : office.membersOf(project)).map((account) => {
      const { keys, mustChangePassword, fullName = "" } = registry.persons.get(account.person)!;
      const { used, limit } = homeOf(supervisor, account).quota;
      const states = [
        account.administrator && "administrator",
        !registry.isEnabled(account) && "disabled",
        mustChangePassword && "first password",
      ];
      const name = userId(account);
      const state = states.filter(Boolean).join(", ") || "active";
      return [name, account.ring, used, limit, keys.length, processesOf(name), state, fullName];
    });
    return table(["User", "Ring", "Used", "Quota", "Keys", "Processes", "State", "Name"], rows, "No users.");
  });
}

export function listProjects({ registry }: Office): string {
  const usersOf = tally(registry.accounts().map(({ project }) => project));
  const rows = registry.projects
    .entries()
    .map(([name, { disabled }]) => [name, usersOf(name), disabled ? "disabled" : "active"]);
  return table(["Project", "Users", "State"], rows, "No projects.");
}

export function listKeptHomes(office: Office): Promise<string> {
  return office.change((supervisor) => {
    const rows = keptHomes(supervisor).map((home) => [keptNameOf(home), home.quota.used, pathOf(home)]);
    return table(["Home", "Used", "Pathname"], rows, "No kept homes.");
  });
}
