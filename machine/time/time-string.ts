// Reads the parts of a time string, such as "Dec 15, 1979 5:45 pm est +2 days". They may come in any order.
import { type Status, StatusError } from "../../store/vocabulary/status.ts";
import { matchAt } from "../../store/vocabulary/text.ts";
import { DAY_NAMES, findZone, MICROSECONDS, MONTH_NAMES, type NamedZone } from "./clock.ts";

export type Unit = "year" | "month" | keyof typeof MICROSECONDS;

export interface TimeParts {
  date?:
    | { year?: number | undefined; month: number; day: number }
    | { daysFromToday: number }
    | { weekYear?: number | undefined; week: number };
  /** Microseconds since midnight. */
  time?: number | "now";
  zone?: NamedZone;
  /** A request ID is in GMT, unless a zone is given. */
  isRequestId?: true;
  /** Monday is 1. */
  weekday?: number;
  offsets: [Unit, number][];
}

/** From the largest to the smallest. */
export const UNIT_NAMES: Record<Unit, [long: string, short: string]> = {
  year: ["year", "yr"],
  month: ["month", "mo"],
  w: ["week", "wk"],
  d: ["day", "da"],
  H: ["hour", "hr"],
  M: ["minute", "min"],
  S: ["second", "sec"],
  U: ["microsecond", "usec"],
};

export const UNITS = new Map<string, Unit>(
  Object.entries(UNIT_NAMES).flatMap(([unit, names]) =>
    names.flatMap((name) => [name, `${name}s`].map((each) => [each, unit as Unit] as const)),
  ),
);

const anyOf = (names: string[]): string =>
  `(${names
    .flatMap((name) => [name, name.slice(0, 3)])
    .join("|")
    .toLowerCase()})(?![a-z])\\.?`;
const numberOf = (names: string[], typed = ""): number =>
  names.findIndex((name) => name.toLowerCase().startsWith(typed)) + 1;

const MONTH = anyOf(MONTH_NAMES);
const UNIT = `(?:${[...UNITS.keys()].join("|")})(?![a-z])`;
const HALF_DAY = "(?:am?|pm?|noon|n|midnight|m)(?![a-z])";
/** A number after a day of the month is its year, unless it begins a time or an offset. */
const YEAR = `(?: ?,? ?(\\d+)(?![\\d:.]| ?[ap]m?(?![a-z])|(?<=\\b12) ?${HALF_DAY}| ?${UNIT}))?`;
/** Two digits below this are in the 2000s. */
const CENTURY_PIVOT = 30;

function fullYear(typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  if (typed.length > 2) return Number(typed);
  return Number(typed) + (Number(typed) < CENTURY_PIVOT ? 2000 : 1900);
}

function date(
  year: string | undefined,
  month: number | string | undefined,
  day: string | undefined,
): Partial<TimeParts> {
  return { date: { year: fullYear(year), month: Number(month), day: Number(day) } };
}

function time(typedHour = "0", minutes = "0", seconds = "0", halfDay?: string): Partial<TimeParts> {
  let hour = Number(typedHour);
  if (halfDay && hour > 12) throw new StatusError("dt_hour_gt_twelve");
  const total = (): number => Math.round(((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1e6);
  const atTwelve = hour === 12 && Number(minutes) + Number(seconds) === 0;
  if (/^[nm]/.test(halfDay ?? "") && !atTwelve) throw new StatusError("dt_time_conversion_error");
  if (halfDay) hour = (hour % 12) + (/^[pn]/.test(halfDay) ? 12 : 0);
  if (Number(minutes) >= 60 || Number(seconds) >= 60 || total() > MICROSECONDS.d)
    throw new StatusError("dt_time_conversion_error");
  return { time: total() };
}

type Form = [pattern: string, read: (...groups: (string | undefined)[]) => Partial<TimeParts>];

const FORMS = (
  [
    [
      `([+-]? ?(?:\\d+\\.?\\d*|\\.\\d+)) ?(${UNIT})`,
      (amount = "", unit = "") => ({ offsets: [[UNITS.get(unit) ?? "d", Number(amount.replace(" ", ""))]] }),
    ],
    [
      "(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d)(\\d\\d\\.\\d*)",
      (y, m, d, ...clock) => ({ ...date(y, m, d), ...time(...clock), isRequestId: true }),
    ],
    ["(\\d+)-(\\d+)-(\\d+)(?:t(?=\\d))?", (year, month, day) => date(year, month, day)],
    ["(\\d+)/(\\d+)(?:/(\\d+))?", (month, day, year) => date(year, month, day)],
    [`${MONTH} ?(\\d+)${YEAR}`, (month, day, year) => date(year, numberOf(MONTH_NAMES, month), day)],
    [`(\\d+) ?${MONTH}${YEAR}`, (day, month, year) => date(year, numberOf(MONTH_NAMES, month), day)],
    ["fw ?(\\d{4})?(\\d\\d?)(?!\\d)", (year, week) => ({ date: { weekYear: fullYear(year), week: Number(week) } })],
    [
      "(yesterday|today|tomorrow)",
      (word = "") => ({ date: { daysFromToday: ["yesterday", "today", "tomorrow"].indexOf(word) - 1 } }),
    ],
    [`(\\d+):(\\d+)(?::(\\d+(?:\\.\\d*)?))?(?: ?(${HALF_DAY}))?`, time],
    [`(\\d\\d?)(\\d\\d\\.\\d*)(?: ?(${HALF_DAY}))?`, (hour, minutes, halfDay) => time(hour, minutes, "0", halfDay)],
    [`(\\d+) ?(${HALF_DAY})`, (hour, halfDay) => time(hour, "0", "0", halfDay)],
    ["(noon|midnight)", (word) => time("12", "0", "0", word)],
    ["now", () => ({ time: "now" })],
    [`${anyOf(DAY_NAMES)},?`, (name) => ({ weekday: numberOf(DAY_NAMES, name) })],
    ["([+-]\\d{4}|[a-z]+)", (name = "") => ({ zone: findZone(name) ?? refuse("dt_unknown_word") })],
  ] satisfies Form[]
).map(([pattern, read]: Form) => ({ pattern: new RegExp(` ?${pattern}`, "y"), read }));

const GIVEN_TWICE = {
  date: "dt_multiple_date_spec",
  time: "dt_multiple_time_spec",
  zone: "dt_multiple_zone_spec",
  weekday: "dt_multiple_diw_spec",
} as const;

function refuse(status: Status): never {
  throw new StatusError(status);
}

/** `text` is in lower case, with single blanks and none at its ends. */
export function readTimeParts(text: string): TimeParts {
  const parts: TimeParts = { offsets: [] };
  for (let at = 0; at < text.length;) {
    const [match, read] = formAt(text, at);
    const { offsets = [], ...found } = read(...match.slice(1));
    for (const [part, status] of Object.entries(GIVEN_TWICE)) if (part in found && part in parts) refuse(status);
    Object.assign(parts, found).offsets.push(...offsets);
    at += match[0].length;
  }
  return parts;
}

function formAt(text: string, at: number): [RegExpExecArray, Form[1]] {
  for (const { pattern, read } of FORMS) {
    const match = matchAt(pattern, text, at);
    if (match) return [match, read];
  }
  return refuse("dt_time_conversion_error");
}
