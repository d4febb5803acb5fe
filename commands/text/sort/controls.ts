// The control arguments that say what order to sort in, which sort_seg and sort_strings share.
import { Pattern } from "../../../machine/text/pattern.ts";
import { fail } from "../../../store/vocabulary/status.ts";
import { choice, type Control, flag, type Following, option } from "../../framework/controls.ts";
import { integer, isInteger, type Kind, text } from "../../framework/operands.ts";
import type { Delimiter, Field, FieldModes } from "./keys.ts";
import type { Duplicates, Order } from "./sort.ts";

/** A position, a length or a block size. The limit is that of Multics. */
const position = integer(1, 131_071);
const MAX_SORT_FIELDS = 64;

type TypedField = Pick<Field, "from" | "to"> & Partial<FieldModes>;

const WHOLE_UNIT: TypedField = { from: 1, to: { length: Infinity } };

const MODE_WORDS: [spellings: string, modes: Partial<FieldModes>][] = [
  ["ascending asc", { descending: false }],
  ["descending dsc", { descending: true }],
  ["case_sensitive cs", { foldCase: false }],
  ["non_case_sensitive ncs", { foldCase: true }],
  ["character ch", { type: "character" }],
  ["integer int", { type: "integer" }],
  ["numeric num", { type: "numeric" }],
];

const fieldLength: Kind<{ length: number }> = {
  label: "L",
  parse: (typed, process) => ({ length: typed === "-1" ? Infinity : position.parse(typed, process) }),
};

/** A number, `/pattern/`, text, or `-string` and text. `ending` is added to text. */
function takeMark(following: Following, ending = ""): number | Pattern {
  const typed = following.take(text);
  if (typed === "-string" || typed === "-str") return Pattern.literal(following.take(text) + ending);
  if (isInteger(typed)) return position.parse(typed, following.process);
  return /^\/.+\/$/s.test(typed) ? Pattern.fromArgument(typed) : Pattern.literal(typed + ending);
}

function takeStart(following: Following): Field["from"] {
  const typed = following.take(text);
  return typed === "-from" || typed === "-fm" ? takeMark(following) : position.parse(typed, following.process);
}

function takeEnd(following: Following): Field["to"] {
  const typed = following.take(text);
  if (typed === "-to") return takeMark(following);
  return typed === "-for" ? following.take(fieldLength) : fieldLength.parse(typed, following.process);
}

function takeModes(following: Following): Partial<FieldModes> {
  const word = following.peek() ?? "";
  const [, modes] = MODE_WORDS.find(([spellings]) => spellings.split(" ").includes(word)) ?? [];
  if (!modes) return {};
  following.take(text);
  return modes;
}

/** Takes the field that starts at `from`, and any further ones that start with a number. */
function takeFields(following: Following, from: Field["from"], earlier: TypedField[] = []): TypedField[] {
  if (earlier.length === MAX_SORT_FIELDS) fail("too_many_args", `There can be only ${MAX_SORT_FIELDS} sort fields.`);
  const to = takeEnd(following);
  // Direction, case and type, in any order.
  const fields = [...earlier, { from, to, ...takeModes(following), ...takeModes(following), ...takeModes(following) }];
  return isInteger(following.peek() ?? "") ? takeFields(following, takeStart(following), fields) : fields;
}

const fields: Control<TypedField[]> = [
  { spellings: "-all -a", help: "Compare whole units. This is the default.", read: () => [] },
  {
    spellings: "-field -fl",
    valueSyntax: "START LENGTH {MODES}",
    help: "Compare this part of each unit. Further fields decide between units that earlier ones leave equal.",
    read: (following, earlier) => takeFields(following, takeStart(following), earlier),
  },
  {
    spellings: "-from -fm",
    valueSyntax: "MARK LENGTH {MODES}",
    help: "Begin a further field.",
    read: (following, earlier) => takeFields(following, takeMark(following), earlier),
  },
];

export const delimiter: Control<Delimiter> = [
  {
    spellings: "-delimiter -dm",
    valueSyntax: "MARK",
    help: "What ends a string: its length, some text before a newline, or a /pattern/. The default is a newline.",
    read: (following) => takeMark(following, "\n"),
  },
];

export const ORDER_CONTROLS = {
  block: option("-block -bk", position, "Move each N strings together, as one unit."),
  fields,
  descending: flag("-descending -dsc", "Put the greatest first.", [
    "-ascending -asc",
    "Put the least first. This is the default.",
  ]),
  foldCase: flag("-non_case_sensitive -ncs", "Compare capitals as small letters.", [
    "-case_sensitive -cs",
    "Put capitals before small letters. This is the default.",
  ]),
  type: choice({
    character: ["-character -ch", "Compare as text, in ASCII order. This is the default."],
    integer: ["-integer -int", "Compare as whole numbers."],
    numeric: ["-numeric -num", "Compare as decimal numbers."],
  }),
  duplicates: choice<Duplicates>({
    all: ["-duplicates -dup", "Keep every unit. This is the default."],
    unique: ["-unique -uq", "Keep only the first of identical units."],
    uniqueKeys: ["-unique_keys -uqk", "Keep only the first of units whose fields are equal."],
    onlyUnique: ["-only_unique -ouq", "Keep only the units that occur once."],
    onlyUniqueKeys: ["-only_unique_keys -ouqk", "Keep only the units whose fields no other has."],
    onlyDuplicates: ["-only_duplicates -odup", "Keep one of each unit that occurs more than once."],
    onlyDuplicateKeys: ["-only_duplicate_keys -odupk", "Keep all the units whose fields another has too."],
  }),
};

export const ORDER_NOTES = `A field's START is a position counted from 1, or -from MARK. Its LENGTH is a number (-1 for the rest of the unit), -for and a number, or -to MARK. A MARK is a position, a /pattern/ as in qedx, some text, or -string and some text; the field lies between the marks. Its MODES are any of asc, dsc, cs, ncs, ch, int and num, which override the control arguments of the same names.

A shorter field compares as if padded with blanks. Units that compare equal stay in the order that they were in.`;

export function orderFrom(typed: Partial<FieldModes> & { fields?: TypedField[]; duplicates?: Duplicates }): Order {
  const { descending = false, foldCase = false, type = "character", duplicates = "all" } = typed;
  const chosen = typed.fields?.length ? typed.fields : [WHOLE_UNIT];
  // As on Multics, -unique tells apart units that differ only in case, and the other rules for duplicates do not.
  const ignoresCase = foldCase && type === "character" && chosen[0] === WHOLE_UNIT && duplicates !== "unique";
  return { fields: chosen.map((field) => ({ descending, foldCase, type, ...field })), duplicates, ignoresCase };
}
