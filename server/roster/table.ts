// Finds the table in a roster's text: what separates its cells, which row is its header, and what its columns mean.
import { CsvError, parse } from "csv-parse/sync";
import { withoutAccents } from "../../services/accounts/personal-names.ts";
import { CHOSEN_PERSON_HEADING } from "../../services/accounts/placement.ts";
import { OperatorError } from "../host/operator-error.ts";

/** A tab comes first, so that a file of one column is not split at the comma in "Lovelace, Ada". */
const SEPARATORS = ["\t", ",", ";", "|"];
/** Titles, dates and blank rows may come before the header. */
const ROWS_SEARCHED_FOR_HEADER = 30;

const plainHeading = (cell: string): string =>
  withoutAccents(cell)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");

/** For each meaning, the headings that have it, best first, in lower case and with only their letters. */
const HEADINGS = {
  user:
    "person personid username userlogin login loginid loginname sisloginid netid user account accountname " +
    "benutzername anmeldename nomdutilisateur identifiant usuario nombredeusuario userid",
  email:
    "email emailaddress primaryemail studentemail schoolemail mail mailaddress emailadresse adresseemail " +
    "adressedecourriel courriel correo correoelectronico direcciondecorreo",
  given: "firstname givenname forename first vorname prenom nombre",
  family: "lastname surname familyname last nachname nom nomdefamille apellido apellidos",
  full: "fullname name studentname student displayname sortablename participant member",
  number:
    "studentid studentnumber studentno studentnum studentidnumber idnumber idno sisuserid sisid sid universityid " +
    "campusid emplid matriculationnumber registrationnumber matrikelnummer matrikelnr numeroetudiant matricula id",
  section: "section sections sectionname sectionnumber coursesection labsection sec group groups gruppe groupe grupo",
  chosen: plainHeading(CHOSEN_PERSON_HEADING),
  project: "project projectid projectname",
};

export type Meaning = keyof typeof HEADINGS;

export interface Row {
  /** As a spreadsheet numbers it. */
  number: number;
  cells: string[];
}

export interface Table {
  header: string[];
  /** The columns that have each meaning, best first. */
  columns: Record<Meaning, number[]>;
  /** Those below the header that are not blank. */
  rows: Row[];
}

function columnsOf(header: string[], userHeading?: string): Table["columns"] {
  const plain = header.map(plainHeading);
  const find = (headings: string[]): number[] => headings.map((one) => plain.indexOf(one)).filter((at) => at >= 0);
  const found = Object.entries(HEADINGS).map(([meaning, headings]) => [meaning, find(headings.split(" "))]);
  const columns = Object.fromEntries(found) as Table["columns"];
  // In German, "Name" beside "Vorname" is the family name.
  if (columns.given.length > 0 && columns.family.length === 0) [columns.family, columns.full] = [columns.full, []];
  return userHeading === undefined ? columns : { ...columns, user: find([plainHeading(userHeading)]) };
}

/** Without the spaces and marks that cannot be seen, or the `="007"` and `'007` by which a spreadsheet keeps text. */
function tidy(cell: string): string {
  const visible = cell.replace(/\0|(?!\u200d)\p{Cf}/gu, "").trim();
  return (
    /^="([^"]*)"$/.exec(visible)?.[1] ?? /^"([^"]*)"$/.exec(visible)?.[1]?.trim() ?? visible.replace(/^'(?=\d+$)/, "")
  );
}

/** The rows up to the first that cannot be read, if there is one. */
function split(text: string, delimiter: string): { rows: Row[]; isWhole: boolean } {
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter,
      record_delimiter: ["\r\r\n", "\r\n", "\n", "\r"],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      on_record: (cells) => void rows.push({ number: rows.length + 1, cells: cells.map(tidy) }),
    });
    return { rows, isWhole: true };
  } catch (error) {
    if (error instanceof CsvError) return { rows, isWhole: false };
    throw error;
  }
}

/** The header is the row in which most headings are known, under whichever separator shows the most of them. */
export function findTable(file: string, text: string, userHeading?: string): Table {
  let best;
  for (const separator of SEPARATORS) {
    const { rows, isWhole } = split(text, separator);
    for (const { number, cells } of rows.slice(0, ROWS_SEARCHED_FOR_HEADER)) {
      const columns = columnsOf(cells, userHeading);
      const { user, email, given, family, full, number: numbers } = columns;
      const known = (userHeading === undefined ? [user, email, given, family, full, numbers].flat() : user).length;
      const score = known && new Set(Object.values(columns).flat()).size;
      if (score > (best?.score ?? 0)) best = { score, number, header: cells, columns, rows, isWhole };
    }
  }
  if (!best) {
    const wanted = userHeading === undefined ? "Username, Email, Name, or First name and Last name" : userHeading;
    const advice = userHeading === undefined ? " Add a header row, or name a column with --column." : "";
    throw new OperatorError(`${file} has no column headed ${wanted}.${advice}`);
  }
  const { header, columns, rows, number, isWhole } = best;
  if (!isWhole) throw new OperatorError(`Row ${rows.length + 1} of ${file} has a quotation mark that is never closed.`);
  const isData = ({ cells }: Row): boolean => cells.some(Boolean) && cells.join() !== header.join();
  return { header, columns, rows: rows.slice(number).filter(isData) };
}
