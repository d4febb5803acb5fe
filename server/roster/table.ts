// Finds the table in a roster's bytes: their encoding, the cells' separator, the header, and what the columns mean.
import { isUtf8 } from "node:buffer";
import { CsvError, parse } from "csv-parse/sync";
import { withoutAccents } from "../../services/accounts/identity.ts";
import { CHOSEN_PERSON_HEADING } from "../../services/accounts/placement.ts";
import { OperatorError } from "../host/operator-error.ts";

/** What Excel's plain "CSV" is in western Europe and the Americas. */
export const USUAL_CODE_PAGE = "windows-1252";

interface Decoded {
  text: string;
  /** Nothing in the file says what its accented letters are, so they may have been misread. */
  isGuess: boolean;
}

function unicodeFormOf(bytes: Buffer): string | undefined {
  const start = bytes.toString("latin1", 0, 8);
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(start)) return "utf-32";
  // Without a byte-order mark, UTF-16 shows by the zero halves of its ASCII characters.
  if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) return "utf-16le";
  if (/^(\xfe\xff|(\0[^\0]){2})/.test(start)) return "utf-16be";
  return isUtf8(bytes) || start.startsWith("\xef\xbb\xbf") ? "utf-8" : undefined;
}

/** A file that is mostly UTF-8 is not in a code page, whatever its few other bytes are. */
function refuseMixture(file: string, bytes: Buffer): void {
  const text = bytes.toString("utf8");
  const unreadable = text.split("\ufffd");
  if (text.replace(/[\0-\x7f\ufffd]/g, "").length < unreadable.length - 1) return;
  const line = unreadable[0]!.split("\n").length;
  throw new OperatorError(`Line ${line} of ${file} is not UTF-8, as others are. Retype it, or give an --encoding.`);
}

export function decodeRoster(file: string, bytes: Buffer, encoding?: string): Decoded {
  if (/^(PK\x03\x04|\xd0\xcf\x11\xe0)/.test(bytes.toString("latin1", 0, 4))) {
    throw new OperatorError(`${file} is a spreadsheet's own file. Save it as CSV UTF-8, and import that.`);
  }
  const known = encoding ?? unicodeFormOf(bytes);
  if (!known) refuseMixture(file, bytes);
  try {
    const decoder = new TextDecoder(known ?? USUAL_CODE_PAGE, { fatal: true });
    // Some versions of Node take windows-1252 for Latin-1, unless it is decoded as a stream.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    return {
      text: text
        .replaceAll("\ufeff", "")
        .replace(/[\0\x1a]+$/, "")
        .normalize(),
      isGuess: !known,
    };
  } catch {
    throw new OperatorError(`${file} cannot be read as ${known}. Save it as CSV UTF-8, or give its --encoding.`);
  }
}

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
