// Decides who each row of a roster is: a registered person, or a new one with a name of their own. A row that could be
// either is a conflict, never a guess. The outcome does not depend on the order of the rows, and nothing is changed.
import {
  compare,
  type Comparison,
  type Described,
  identifiersOf,
  identityOf,
  likeness,
  loginFitsAddress,
  type Traits,
  traitsOf,
} from "./identity.ts";
import { MAX_USER_NAME_LENGTH, type RosterUser } from "./new-user.ts";
import type { Person } from "./registry.ts";

/** The heading of the roster's column in which the operator settles a conflict. */
export const CHOSEN_PERSON_HEADING = "Trewa user";

export interface Placement {
  /** Person.Project */
  name: string;
  /** Whether the row is a new person, a known person who joins the project, or one who is in it already. */
  standing: "new" | "joins" | "member";
  /** What was decided, where the operator might expect something else. */
  remark?: string;
  /** Why the row cannot be placed, and the remedy. */
  conflict?: string;
}

/** A registered person, or a new one for whom a row has been placed. */
interface Candidate {
  person: string;
  described: Described;
  traits: Traits;
  /** The projects that they are in already, each with their section. */
  sections: Map<string, string | undefined>;
  /** The rows that have been found to be this person, by project. */
  rows: Map<string, Row>;
  isRegistered: boolean;
}

interface Row {
  user: RosterUser;
  number: number;
  /** The person's name that the row gets if nobody else has it. */
  person: string;
  project: string;
  traits: Traits;
  found?: Candidate;
  remark?: string;
  conflict?: string;
}

type Match = Comparison & { candidate: Candidate };

const nameKey = ({ words }: Traits): string => `name ${words.join(" ")}`;
const isOpen = ({ found, conflict }: Row): boolean => !found && !conflict;

function describe({ person, described, rows, isRegistered }: Candidate): string {
  if (!isRegistered) return `row ${[...rows.values()][0]?.number}`;
  const { studentId, email, login } = identityOf(described);
  const facts = [described.fullName, studentId, email ?? login].filter(Boolean);
  return facts.length > 0 ? `${person} (${facts.join(", ")})` : person;
}

/** Namesakes are numbered in this order. */
function sortingKey({ traits: { ids, emails, login = "" }, user, project }: Row): string {
  return [ids[0]?.padStart(32, "0") ?? "~", emails[0], login, user.section, project, user.fullName].join("\0");
}

function doubt(row: Row, reason: string): void {
  const remedy = `In a column headed "${CHOSEN_PERSON_HEADING}", give this row that person's name, or an unused one.`;
  row.conflict = `${reason} ${remedy}`;
}

function explain({ candidate, shared, differing }: Match): string {
  if (shared.length === 0) return `Its ID and that of ${describe(candidate)} differ only as a spreadsheet rounds them.`;
  const difference = differing.length > 0 ? differing.join(" and ") : "name";
  return `It has the ${shared.join(" and ")} of ${describe(candidate)}, but another ${difference}.`;
}

class Placer {
  /** Under each of their identifiers, and under their full name. */
  private readonly index = new Map<string, Candidate[]>();
  /** Under their person's name in lower case: names that differ only in case would be taken for each other. */
  private readonly holders = new Map<string, Candidate[]>();
  private readonly lastNumbers = new Map<string, number>();

  addRegistered(person: string, record: Person): void {
    const sections = new Map(record.memberships.map(({ project, section }) => [project, section]));
    const candidate = { person, described: record, traits: traitsOf(record), sections, rows: new Map() };
    this.hold(this.enter({ ...candidate, isRegistered: true }, true), person);
  }

  /** The operator's choice is followed, unless it looks like a slip. */
  placeAsChosen(row: Row): void {
    const holders = this.holdersOf(row.person);
    const holder = holders.find(({ person }) => person === row.person) ?? holders[0];
    if (!holder) return this.hold(this.addNew(row), row.person);
    const { shared, verdict } = compare(row.traits, holder.traits, holder.sections.has(row.project));
    if (shared.length === 0 && likeness(row.traits.words, holder.traits.words) === "none") {
      row.conflict = `The name ${row.person} belongs to ${describe(holder)}. Choose another.`;
    } else this.assign(row, holder, verdict === "same" ? undefined : `as its ${CHOSEN_PERSON_HEADING} says`);
  }

  placeByIdentifiers(row: Row): void {
    const matches = this.matches(row, identifiersOf(row.traits)).filter(({ shared }) => shared.length > 0);
    // One match settles it only if all that points to the others points to this one too.
    const covers = (best: Match, other: Match): boolean =>
      other.shared.every((kind) => best.shared.includes(kind)) &&
      (other.verdict !== "same" || other.shared.length < best.shared.length);
    const sure = matches.filter(({ verdict }) => verdict === "same").slice(0, 2);
    const best = sure.find((match) => matches.every((other) => other === match || covers(match, other)));
    if (best) {
      const { candidate, shared } = best;
      const isRenamed = row.traits.words.length > 0 && nameKey(candidate.traits) !== nameKey(row.traits);
      return this.assign(row, candidate, isRenamed ? `by its ${shared.join(" and ")}` : undefined);
    }
    // Two rows of one roster with different IDs are two people, though they read their mail at one address.
    const open = matches.filter(
      ({ candidate, shared, differing }) =>
        candidate.isRegistered || !differing.includes("ID") || shared.includes("login"),
    );
    const [first, second] = open;
    if (first && second) doubt(row, `It fits both ${describe(first.candidate)} and ${describe(second.candidate)}.`);
    else if (first) doubt(row, explain(first));
  }

  /** For a row with no identifier to go by: a namesake who is in its project, and not in another section. */
  classmateFor(row: Row): Candidate | undefined {
    const { project, user } = row;
    const namesakes = this.namesakes(row).map(({ candidate }) => candidate);
    const members = namesakes.filter(({ sections }) => sections.has(project));
    const fits = ({ sections }: Candidate): boolean =>
      !user.section || (sections.get(project) ?? user.section).toLowerCase() === user.section.toLowerCase();
    const byAddress = namesakes.filter(({ traits }) => traits.words.length > 0 && loginFitsAddress(traits, row.traits));
    const fitting = byAddress.length > 0 ? byAddress : members.filter(fits);
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  placeByName(row: Row, candidate: Candidate, rivals: readonly Row[]): void {
    const rival = rivals.find((other) => other !== row && other.project === row.project);
    if (rival) return doubt(row, `Either it or row ${rival.number} may be ${describe(candidate)}.`);
    const isAsBefore = identifiersOf(row.traits).length + identifiersOf(candidate.traits).length === 0;
    this.assign(row, candidate, isAsBefore ? undefined : "by its name");
  }

  /** A row is a new person only if no registered person is left whom it might be. */
  doubtIfNamesake(row: Row): void {
    const rounded = this.matches(row, [nameKey(row.traits)]).find(({ verdict }) => verdict === "doubtful");
    const [namesake] = this.namesakes(row);
    if (rounded) doubt(row, explain(rounded));
    else if (namesake) {
      const holder = describe(namesake.candidate);
      doubt(row, `${holder} is already registered. No ID or e-mail address shows whether this is the same person.`);
    }
  }

  /** The person gets the row's own name if that is free, and otherwise waits for `number`. */
  placeAsNew(row: Row): void {
    this.placeByIdentifiers(row);
    if (!isOpen(row)) return;
    const candidate = this.addNew(row);
    if (this.holdersOf(row.person).length === 0) this.hold(candidate, row.person);
  }

  /** MaxPoe2, MaxPoe3 and so on. */
  number(row: Row, candidate: Candidate): void {
    const { person, project } = row;
    let number = this.lastNumbers.get(person) ?? 1;
    let name;
    do {
      const suffix = `${/\d$/.test(person) ? "_" : ""}${++number}`;
      name = person.slice(0, Math.max(1, MAX_USER_NAME_LENGTH - project.length - 1 - suffix.length)) + suffix;
    } while (this.holdersOf(name).length > 0);
    this.lastNumbers.set(person, number);
    this.hold(candidate, name);
    row.remark = `It is a new person, ${name}, and not ${describe(this.holdersOf(person)[0]!)}.`;
  }

  private assign(row: Row, candidate: Candidate, ground?: string): void {
    const earlier = candidate.rows.get(row.project);
    if (earlier) return doubt(row, `It seems to be the same person as row ${earlier.number}. If so, delete one.`);
    candidate.rows.set(row.project, row);
    row.found = candidate;
    if (ground) row.remark = `It is ${describe(candidate)}, ${ground}.`;
  }

  /** The registered persons with the row's name whom no identifier, and no other row, sets apart from it. */
  private namesakes(row: Row): Match[] {
    return this.matches(row, [nameKey(row.traits)], this.holdersOf(row.person)).filter(
      ({ candidate: { traits, rows }, verdict }) =>
        verdict === "unknown" && !rows.has(row.project) && likeness(traits.words, row.traits.words) !== "none",
    );
  }

  /** Those that share the most come first. */
  private matches({ traits, project }: Row, keys: string[], others: readonly Candidate[] = []): Match[] {
    const candidates = new Set(others.concat(...keys.map((key) => this.index.get(key) ?? [])));
    return Array.from(candidates, (candidate) =>
      Object.assign(compare(traits, candidate.traits, candidate.sections.has(project)), { candidate }),
    ).sort((one, other) => other.shared.length - one.shared.length);
  }

  private addNew(row: Row): Candidate {
    const candidate = { person: "", described: row.user, traits: row.traits, sections: new Map(), rows: new Map() };
    this.assign(row, this.enter({ ...candidate, isRegistered: false }, false));
    return row.found!;
  }

  private enter(candidate: Candidate, underName: boolean): Candidate {
    const { traits } = candidate;
    const keys = [...identifiersOf(traits), ...(underName && traits.words.length > 0 ? [nameKey(traits)] : [])];
    for (const key of keys) addTo(this.index, key, candidate);
    return candidate;
  }

  private hold(candidate: Candidate, person: string): void {
    candidate.person = person;
    addTo(this.holders, person.toLowerCase(), candidate);
  }

  private holdersOf(person: string): readonly Candidate[] {
    return this.holders.get(person.toLowerCase()) ?? [];
  }
}

function addTo<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

function placementOf({ user, project, found, remark, conflict }: Row): Placement {
  if (!found) return { name: user.name, standing: "new", conflict };
  const name = `${found.person}.${project}`;
  const isFirstRow = !found.isRegistered && found.described === user;
  const standing = found.sections.has(project) ? "member" : isFirstRow ? "new" : "joins";
  if (name.length <= MAX_USER_NAME_LENGTH) return { name, standing, remark };
  const excess = `It is ${name}, which is longer than ${MAX_USER_NAME_LENGTH} characters. Shorten the project's name.`;
  return { name, standing, conflict: excess };
}

/** Gives a placement for each user, in their order. `giveWay` is awaited between the steps. */
export async function placeUsers(
  users: readonly RosterUser[],
  persons: readonly (readonly [string, Person])[],
  giveWay: () => Promise<void> | void,
): Promise<Placement[]> {
  async function forEach<Item>(items: Iterable<Item>, step: (item: Item) => void): Promise<void> {
    for (const item of items) {
      step(item);
      await giveWay();
    }
  }
  const placer = new Placer();
  const rows: Row[] = [];
  const keyed: [string, Row][] = [];
  await forEach(persons, ([person, record]) => placer.addRegistered(person, record));
  await forEach(users, (user) => {
    const [person = "", project = ""] = user.name.split(".");
    const row = { user, number: user.row ?? rows.length + 1, person, project, traits: traitsOf(user) };
    rows.push(row);
    keyed.push([sortingKey(row), row]);
  });
  const sorted = keyed.sort(([one], [other]) => (one < other ? -1 : one > other ? 1 : 0)).map(([, row]) => row);
  const forOpenRows = (step: (row: Row) => void): Promise<void> => forEach(sorted.filter(isOpen), step);

  // The stronger evidence is used first, since whoever one row has been found to be, no other row is.
  await forOpenRows((row) => row.user.isNameChosen && placer.placeAsChosen(row));
  await forOpenRows((row) => placer.placeByIdentifiers(row));
  const claims = new Map<Candidate, Row[]>();
  await forOpenRows((row) => {
    const classmate = placer.classmateFor(row);
    if (classmate) addTo(claims, classmate, row);
  });
  await forEach(claims, ([candidate, rivals]) => rivals.forEach((row) => placer.placeByName(row, candidate, rivals)));
  await forOpenRows((row) => placer.doubtIfNamesake(row));
  await forOpenRows((row) => placer.placeAsNew(row));
  await forEach(sorted, (row) => row.found?.person === "" && placer.number(row, row.found));
  return rows.map(placementOf);
}
