// From a time string to a clock value. What the string leaves out is taken from the present: a time without a date,
// or a date without a year, is its next occurrence.
import { DateTime } from "luxon";
import { type Status, StatusError } from "../../store/vocabulary/status.ts";
import { matchAt } from "../../store/vocabulary/text.ts";
import {
  civilTime,
  type Clock,
  clockFromMilliseconds,
  DAY_NAMES,
  findZone,
  HOST_ZONE,
  MICROSECONDS,
  MONTH_NAMES,
  type NamedZone,
  presentClock,
  zoneNamed,
} from "./clock.ts";

const MAX_TIME_STRING = 256;
const ADVERB = / ?\b(on or after|after or on|on or before|before or on|after|before)\b ?/;
/** More of any unit but the smallest than lie between the years 1 and 9999. */
const MAX_OFFSET = 1e18;

export function parseTime(typed: string, now: Clock = presentClock()): Clock {
  if (typed.length > MAX_TIME_STRING)
    throw new StatusError("bigarg", `A time has at most ${MAX_TIME_STRING} characters.`);
  const text = withPresentValues(
    typed
      .toLowerCase()
      .replace(/[\s_]+/g, " ")
      .trim(),
    now,
  );
  const clauses = text.split(ADVERB);
  const base = readTimeParts(clauses.pop() ?? "");
  const { zone } = base.zone ?? (base.isRequestId ? zoneNamed("gmt") : HOST_ZONE);
  let moment = withOffsets(startingPoint(base, civilTime(now, zone)), base.offsets, 1);

  // "Tuesday after Monday on or after Nov 1" applies its clauses from the right.
  for (let adverb = clauses.pop(); adverb !== undefined; adverb = clauses.pop()) {
    const { weekday, offsets, ...others } = readTimeParts(clauses.pop() ?? "");
    const direction = adverb.includes("after") ? 1 : -1;
    const inclusive = adverb.includes(" or ");
    if (Object.keys(others).length > 0 || (weekday === undefined && (inclusive || offsets.length === 0))) {
      throw new StatusError("dt_time_conversion_error");
    }
    if (weekday !== undefined) moment = { ...moment, time: toWeekday(moment.time, weekday, direction, inclusive) };
    moment = withOffsets(moment, offsets, direction);
  }
  const clock = clockOf(moment);
  // Only for its check that the year is in range.
  civilTime(clock, zone);
  return clock;
}

type Moment = ReturnType<typeof civilTime>;

function clockOf({ time, microseconds }: Moment): Clock {
  if (!time.isValid) throw new StatusError("dt_size_error");
  return clockFromMilliseconds(time.toMillis()) + BigInt(microseconds);
}

/** Replaces "this month" and the like by their values. */
function withPresentValues(text: string, now: Clock): string {
  return text.replace(/this (year|month|day|hour|minute|second)( \d)?/g, (_, unit: "year" | "month", next = "") => {
    const value = civilTime(now, HOST_ZONE.zone).time[unit];
    return (unit === "month" && next ? MONTH_NAMES[value - 1]?.toLowerCase() : String(value)) + String(next);
  });
}

function toWeekday(time: DateTime, weekday: number, direction: 1 | -1, inclusive: boolean): DateTime {
  const days = (direction * (weekday - time.weekday) + 7) % 7;
  return time.plus({ days: direction * (days || (inclusive ? 0 : 7)) });
}

function startingPoint({ date, time: sinceMidnight, weekday }: TimeParts, now: Moment): Moment {
  let time = date ? onDate(now.time, date) : now.time;
  let { microseconds } = now;
  if (typeof sinceMidnight === "number") {
    const [hour, rest] = [Math.floor(sinceMidnight / 3.6e9), sinceMidnight % 3.6e9];
    time = time
      .startOf("day")
      .plus({ days: hour === 24 ? 1 : 0 })
      .set({ hour: hour % 24 })
      .plus(Math.floor(rest / 1000));
    microseconds = rest % 1000;
    if (!date && weekday === undefined && time < now.time) time = time.plus({ days: 1 });
  }
  if (date && "month" in date && date.year === undefined && time < now.time) time = time.plus({ years: 1 });
  if (weekday === undefined) return { time, microseconds };
  if (date && "week" in date) return { time: time.plus({ days: weekday - 1 }), microseconds };
  if (date && time.weekday !== weekday) throw new StatusError("dt_bad_day_of_week");
  return { time: toWeekday(time, weekday, 1, date !== undefined), microseconds };
}

function onDate(today: DateTime, date: NonNullable<TimeParts["date"]>): DateTime {
  if ("daysFromToday" in date) return today.plus({ days: date.daysFromToday });
  const { hour, minute, second, millisecond, zone } = today;
  const at = (fields: object): DateTime =>
    DateTime.fromObject({ ...fields, hour, minute, second, millisecond }, { zone, locale: "en-US" });
  if ("week" in date) {
    const monday = at({ weekYear: date.weekYear ?? today.weekYear, weekNumber: date.week, weekday: 1 });
    if (!monday.isValid) throw new StatusError("dt_bad_fw");
    return monday;
  }
  const { year = today.year, month, day } = date;
  if (year < 1 || year > 9999) throw new StatusError(year < 1 ? "dt_date_too_small" : "dt_date_too_big");
  if (month < 1 || month > 12) throw new StatusError("dt_bad_my");
  const time = at({ year, month, day });
  if (!time.isValid) throw new StatusError("dt_bad_dm");
  return time;
}

/** Years go first, then months, then the units of fixed length. A fraction is of the year or month that it falls in. */
function withOffsets(start: Moment, offsets: [Unit, number][], direction: 1 | -1): Moment {
  let { time } = start;
  let extra = BigInt(start.microseconds);
  const rank = ([unit]: [Unit, number]): number => (unit === "year" ? 0 : unit === "month" ? 1 : 2);
  for (const [unit, typed] of offsets.toSorted((one, other) => rank(one) - rank(other))) {
    const amount = typed * direction;
    if (Math.abs(amount) > MAX_OFFSET) throw new StatusError("dt_size_error");
    const whole = Math.trunc(amount);
    let length: number;
    if (unit === "year" || unit === "month") {
      time = time.plus({ [unit]: whole });
      if (!time.isValid)
        throw new StatusError(amount < 0 ? "dt_offset_too_big_negative" : "dt_offset_too_big_positive");
      length = (unit === "year" ? time.daysInYear : (time.daysInMonth ?? 0)) * Number(MICROSECONDS.d);
    } else {
      extra += BigInt(whole) * MICROSECONDS[unit];
      length = Number(MICROSECONDS[unit]);
    }
    extra += BigInt(Math.round((amount - whole) * length));
  }
  return civilTime(clockOf({ time, microseconds: 0 }) + extra, time.zone);
}

// Reads the parts of a time string, such as "Dec 15, 1979 5:45 pm est +2 days". They may come in any order.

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
function readTimeParts(text: string): TimeParts {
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
