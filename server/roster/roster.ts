// Reads a roster as spreadsheets and course systems save it. Every row becomes a user, is passed over with a remark,
// or is named in an error: none is dropped in silence, and no user name rests on a guess.
import { withoutAccents } from "../../services/accounts/identity.ts";
import { checkNewUser, checkProjectName, MAX_USER_NAME_LENGTH } from "../../services/accounts/new-user.ts";
import { fail, isStatus } from "../../store/vocabulary/status.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { OperatorError } from "../host/operator-error.ts";
import { decodeRoster, findTable, type Meaning, type Row, type Table, USUAL_CODE_PAGE } from "./table.ts";

/** A gradebook of 2,000 students with 500 marks each fits. */
const MAX_ROSTER_BYTES = 8 * 2 ** 20;
const MAX_CELL_LENGTH = 200;
const MAX_PROBLEMS_SHOWN = 20;
/** What gradebooks put where a name would be, in rows that are about the marks. */
const LABEL = /^(points( possible)?|(due )?date|(class )?average|totals?:?( \d+.*)?)$/i;
/** Canvas adds one to a course once its teacher has tried the student's view. */
const TEST_STUDENT = /^(student, test|test student)$/i;
const EMAIL = /^[^\s@]+@[^\s@]+$/;
/** A student number as a spreadsheet spoils it: 1.23E+08, 12345.0 or 12,345. */
const SPOILED_NUMBER = /^\d+([.,]\d+)*([.,]\d+|E\+\d+)$/i;
/** Of those, the forms that still have all of their digits. */
const GROUPED_NUMBER = /^\d{1,3}([,. '’])\d{3}(\1\d{3})*$/;
const ZERO_FRACTION = /(?<=^[\d,. '’]+)[.,]00?$/;
const ROUNDED_NUMBER = /^\d([.,]\d+)?E\+\d+$/i;
/** What is put where an ID or an address is not known, by a person or by a formula. */
const PLACEHOLDER = /^([-–—?.#0]+|#?n\/?a|#[a-z/0]+[!?]|nan|none|null|unknown|pending|tb[ad])$/i;

export interface RosterOptions {
  project?: string;
  encoding?: string;
  /** The heading of the column that user names are made from. */
  column?: string;
}

export interface Student {
  row: number;
  /** Person.Project, unless the row turns out to be a registered person or to have a namesake. */
  name: string;
  isNameChosen?: boolean;
  rosterId: string;
  fullName?: string;
  email?: string;
  login?: string;
  studentId?: string;
  otherId?: string;
  section?: string;
}

interface Roster {
  students: Student[];
  /** What was assumed or passed over, a sentence each. */
  remarks: string[];
}

const harmless = (text: string): string => text.replace(/\p{Cc}/gu, "?");

function badRow(reason: string): never {
  return fail("improper_data_format", reason);
}

export function refuseRows(file: string, problems: string[]): void {
  if (problems.length === 0) return;
  const shown = problems.slice(0, MAX_PROBLEMS_SHOWN).map(harmless);
  if (problems.length > shown.length) shown.push(`${problems.length - shown.length} more rows are bad.`);
  throw new OperatorError([`Nothing was imported from ${file}.`, ...shown].join("\n"));
}

/** "Lovelace, Ada" is Ada Lovelace. */
function inSpokenOrder(fullName: string): string {
  const [family = "", given, ...suffixes] = fullName.split(/ ?, ?/);
  return given === undefined || /^(jr|sr|i{2,3}|iv)\.?$/i.test(given)
    ? fullName
    : [given, family, ...suffixes].join(" ").trim();
}

/** A person's name is ASCII, and has no blanks or dots: José de la Cruz is JoseDeLaCruz. */
function personFromFullName(fullName: string): string {
  const words = withoutAccents(fullName).split(/[^\p{L}\p{N}]+/u);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

/** ada.lovelace@example.edu is ada_lovelace, and the student number 1815 is u1815. */
function personFromId(id: string): string {
  const local = id.includes("@") ? id.slice(0, id.indexOf("@")).toLowerCase() : id;
  return withoutAccents(local)
    .replace(/['’]/g, "")
    .replace(/[.+ ]+/g, "_")
    .replace(/^(?=\d)/, "u");
}

class RowReader {
  private readonly table: Table;
  private readonly options: RosterOptions;
  private readonly isGuess: boolean;
  /** Of the columns with each meaning, the best that is not empty. */
  private readonly columns = new Map<Meaning, number | undefined>();
  /** What user names are made from. It is the same for every row. */
  private readonly source: Meaning;
  /** A second column of IDs, as Canvas has. */
  private readonly otherIdColumn: number | undefined;
  /** The rows whose IDs a spreadsheet has rounded, and which have a login or an address instead. */
  readonly roundedRows = new Set<number>();

  constructor(table: Table, options: RosterOptions, isGuess: boolean) {
    this.table = table;
    this.options = options;
    this.isGuess = isGuess;
    const rows = table.rows.filter((row) => !this.isLabelled(row));
    for (const [meaning, candidates] of Object.entries(table.columns)) {
      this.columns.set(
        meaning as Meaning,
        candidates.find((column) => rows.some(({ cells }) => cells[column])),
      );
    }
    const idColumn = this.columns.get("number");
    this.otherIdColumn = table.columns.number.findLast((column) => column !== idColumn);
    const sources: Meaning[] = options.column ? ["user"] : ["user", "email", "full", "family", "given", "number"];
    this.source = sources.find((meaning) => this.columns.get(meaning) !== undefined) ?? "user";
  }

  /** Someone may be called Date, but then has more to their name. */
  isLabelled({ cells }: Row): boolean {
    const { user, email, given, family, full } = this.table.columns;
    const naming = [user, email, given, family, full].flat().map((column) => cells[column] ?? "");
    if (/^#(\s|$)/.test(cells[0] ?? "") || naming.some((cell) => TEST_STUDENT.test(cell))) return true;
    return cells.some((cell) => LABEL.test(cell)) && naming.every((cell) => cell === "" || LABEL.test(cell));
  }

  namesNobody({ cells }: Row): boolean {
    return [...this.columns].every(
      ([meaning, column]) => ["project", "section"].includes(meaning) || !cells[column ?? -1],
    );
  }

  read(row: Row): Student {
    const { header } = this.table;
    if (row.cells.slice(header.length).some(Boolean)) {
      badRow(`It has ${row.cells.length} cells under ${header.length} headings. A cell with a separator needs quotes.`);
    }
    const parts = [this.cell(row, "given"), this.cell(row, "family")].filter(Boolean).join(" ");
    const fullName = inSpokenOrder(this.cell(row, "full")) || parts;
    const isByName = ["full", "family", "given"].includes(this.source);
    const id = isByName ? fullName : this.cell(row, this.source);
    const chosen = this.cell(row, "chosen");
    if (id === "")
      badRow(
        `Its ${header[this.columns.get(this.source) ?? this.table.columns.user[0] ?? 0]} is empty. Fill it in, or delete the row.`,
      );
    if (this.isGuess && /[^\0-\x7f]/.test(id)) {
      badRow(`"${id}" may be misread, as the file is not Unicode. If it is right, give --encoding ${USUAL_CODE_PAGE}.`);
    }
    if ((this.source === "email" || id.includes("@")) && !EMAIL.test(id)) badRow(`"${id}" is not an e-mail address.`);
    if (isByName && /[<>&[\]=?`\p{Cc}]/u.test(id)) badRow(`"${id}" is not a name. Add a Username column.`);
    if (SPOILED_NUMBER.test(id)) badRow(`"${id}" has been reformatted as a number. Make that column text.`);

    const { own, project } = this.splitProject(row, id);
    let person = isByName ? personFromFullName(own) : personFromId(own);
    if (!chosen && /[^\0-\x7f]/.test(person)) badRow(`"${id}" has no spelling in ASCII. Add a Username column.`);
    // A name that nobody chose as a login may be cut. If two are then the same, that is reported.
    if (isByName || id.includes("@")) person = person.slice(0, MAX_USER_NAME_LENGTH - project.length - 1);
    const name = `${chosen ? this.splitProject(row, chosen).own : person}.${project}`;
    checkNewUser({ name });
    const email = this.known(row, this.columns.get("email")) || (id.includes("@") ? id : "");
    const login = this.source === "user" ? own : "";
    const [studentId, otherId] = [this.columns.get("number"), this.otherIdColumn].map((column) =>
      this.idIn(row, column, login !== "" || EMAIL.test(email)),
    );
    const section = this.known(row, this.columns.get("section"));
    const facts = { fullName, email, login, studentId, otherId, section, isNameChosen: chosen !== "" };
    const given = Object.entries(facts).filter(([, fact]) => fact);
    return { row: row.number, name, rosterId: own.toLowerCase(), ...Object.fromEntries(given) };
  }

  /** An ID as it was before a spreadsheet took it for a number. */
  private idIn(row: Row, column: number | undefined, canDoWithout: boolean): string {
    const id = this.known(row, column).replace(ZERO_FRACTION, "");
    if (!ROUNDED_NUMBER.test(id)) return GROUPED_NUMBER.test(id) ? id.replace(/\D/g, "") : id;
    if (!canDoWithout) badRow(`"${id}" has been reformatted as a number. Make that column text, and export it again.`);
    this.roundedRows.add(row.number);
    return "";
  }

  /** A dot in an id sets off a project only if that is the row's project, or if the row has no other. */
  private splitProject(row: Row, id: string): { own: string; project: string } {
    const [, before = "", after] = /^([\w-]+)\.([\w-]+)$/.exec(id) ?? [];
    const project = this.options.project ?? (this.cell(row, "project") || after?.match(/^[A-Z].*/)?.[0]);
    if (project === undefined) fail("noarg", "It has no project. Give one with --project, or in a Project column.");
    checkProjectName(project);
    return { own: after === project ? before : id, project };
  }

  private cell(row: Row, meaning: Meaning): string {
    return this.cellAt(row, this.columns.get(meaning));
  }

  private known(row: Row, column: number | undefined): string {
    return this.cellAt(row, column).replace(PLACEHOLDER, "");
  }

  private cellAt({ cells }: Row, column = -1): string {
    const cell = cells[column] ?? "";
    if (/[\r\n].*[,;\t|]/s.test(cell)) badRow("A cell runs on into the next row. Is a quotation mark missing?");
    if (cell.length > MAX_CELL_LENGTH) fail("bigarg", `A cell is longer than ${MAX_CELL_LENGTH} characters.`);
    return harmless(cell.replace(/\s+/g, " "));
  }
}

/** The rows read so far, each student once in each project. Whether rows that differ are one person is for the site. */
class Students {
  readonly all: Student[] = [];
  private readonly byFacts = new Map<string, Student>();
  private readonly byLogin = new Map<string, Student>();

  /** Gives the earlier row, if this one repeats it. A student who is in two sections has a row for each. */
  add(student: Student): Student | undefined {
    const { name, fullName, email, login, studentId, otherId, section } = student;
    const isIdentified = Boolean(login ?? studentId ?? otherId ?? email);
    const facts = JSON.stringify([name, fullName, email, login, studentId, otherId, isIdentified || section]);
    const earlier = this.byFacts.get(facts);
    if (earlier && !isIdentified) {
      fail(
        "id_already_exists",
        `It has the name of row ${earlier.row}. If they are two people, add an ID column. If not, delete one.`,
      );
    }
    if (earlier) {
      const sections = new Set([earlier.section, section].flatMap((each) => each?.split(", ") ?? []));
      const joined = [...sections].toSorted().join(", ");
      if (joined && joined.length <= MAX_CELL_LENGTH) earlier.section = joined;
      return earlier;
    }
    const holder = login && !student.isNameChosen ? this.byLogin.get(login.toLowerCase()) : undefined;
    if (holder && holder.login !== login) {
      fail(
        "id_already_exists",
        `It would get the name ${holder.login}, as row ${holder.row} does. Give them different user names.`,
      );
    }
    if (login) this.byLogin.set(login.toLowerCase(), student);
    this.byFacts.set(facts, student);
    this.all.push(student);
    return undefined;
  }
}

export function readRoster(file: string, bytes: Buffer, options: RosterOptions = {}): Roster {
  if (bytes.length > MAX_ROSTER_BYTES)
    throw new OperatorError(`${file} is larger than ${MAX_ROSTER_BYTES / 2 ** 20} MiB.`);
  if (options.project !== undefined) checkProjectName(options.project);
  const { text, isGuess } = decodeRoster(file, bytes, options.encoding);
  const table = findTable(file, text, options.column);
  const reader = new RowReader(table, options, isGuess);
  const students = new Students();
  const problems: string[] = [];
  const remarks = isGuess
    ? [`${file} is not Unicode, and was read as ${USUAL_CODE_PAGE}. --encoding names another.`]
    : [];
  for (const row of table.rows) {
    // Gradebooks put dates and posting rules just below the header, in rows that have no name.
    if (reader.isLabelled(row) || (students.all.length + problems.length === 0 && reader.namesNobody(row))) {
      remarks.push(`Row ${row.number} is not a student, and was passed over.`);
      continue;
    }
    try {
      const repeated = students.add(reader.read(row));
      if (repeated) remarks.push(`Row ${row.number} repeats row ${repeated.row}, and was passed over.`);
    } catch (error) {
      if (!isStatus(error)) throw error;
      problems.push(`Row ${row.number}: ${error.message}`);
    }
  }
  refuseRows(file, problems);
  if (students.all.length === 0) throw new OperatorError(`${file} has a header, but nobody below it.`);
  const [firstRounded] = reader.roundedRows;
  if (firstRounded) {
    const rows = `${counted(reader.roundedRows.size, "row")}, from row ${firstRounded}`;
    remarks.push(`A spreadsheet has rounded the IDs of ${rows}, so they are not kept. Make that column text.`);
  }
  return { students: students.all, remarks };
}
