// Time formats: text with selectors such as ^my (month of year), each with an optional picture, as in ^9999yc.
import type { DateTime } from "luxon";
import { StatusError } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import {
  civilTime,
  type Clock,
  clockFromMilliseconds,
  DAY_NAMES,
  HOST_ZONE,
  MICROSECONDS,
  MONTH_NAMES,
  type NamedZone,
  zoneNamesAt,
} from "./clock.ts";

const MAX_FORMAT_LENGTH = 512;
const MAX_PICTURE_LENGTH = 64;

const HISTORIC = { date: "^my/^dm/^yc", date_time: "^my/^dm/^yc  ^Hd^99v.9MH ^xxxxza^xxxda", time: "^Hd:^MH" };
const prefixed = (prefix: string, formats: object): [string, string][] =>
  Object.entries(formats).map(([name, format]) => [prefix + name, String(format)]);

export const FORMAT_KEYWORDS = new Map([
  ...prefixed("", HISTORIC),
  ...prefixed("system_", HISTORIC),
  ...prefixed("multics_", HISTORIC),
  ["all", "^9999yc-^my-^dm__^Hd:^MH:^99.(6)9UM^zd_^za_^da ^fi^(6)9fw ^ma dy^dy dc^dc Uc^Uc"],
  ["calendar_clock", "^9999yc-^my-^dm__^Hd:^MH:^99.(6)9UM_^za_^da"],
  ["clock", "^9999yc-^my-^dm  ^Hd:^MH:^99.(6)9UM ^za ^da"],
  ["iso_date", "^9999yc-^my-^dm"],
  ["iso_date_time", "^9999yc-^my-^dm ^Hd:^MH:^SM ^za"],
  ["iso_long_date", "^9999yc-^my-^dm ^da"],
  ["iso_long_date_time", "^9999yc-^my-^dm ^Hd:^MH:^99.(6)9UM ^za"],
  ["iso_long_time", "^Hd:^MH:^99.(6)9UM"],
  ["iso_time", "^Hd:^MH:^SM"],
  ["request_id", "^yc^my^dm^Hd^MH^99.(6)9UM"],
]);

/** Selectors that are not simply "so many of one unit in a larger one", and pictures that are not `(n)Z9`. */
const DEFAULT_PICTURES = new Map(
  Object.entries({
    SM: "99",
    MH: "99",
    Hd: "99",
    Hh: "99",
    dy: "999",
    dm: "99",
    my: "99",
    yc: "OO99",
    zd: "s9999",
    fw: "OOO999",
  }),
);
const SELECTOR =
  /\^(?:<(\w*)>|((?:f?\(-?\d+\)|[9zZOvsxXa.,/])*?)(U[cymwdHMS]|S[cymwdHM]|M[cymwdH]|H[cymwdh]|d[cymwna]|m[ynai]|yc|z[nad]|f[wi])|[^]{0,2})/g;

/** From the first of January of the year 1, which Multics reckons by the Julian calendar, to that of 1970. */
const DAYS_BEFORE_1970 = 719_164;

const dayName = (time: DateTime): string => DAY_NAMES[time.weekday - 1] ?? "";
const monthName = (time: DateTime): string => MONTH_NAMES[time.month - 1] ?? "";

const SPECIAL_SELECTORS: Record<string, (time: DateTime, zone: NamedZone) => string | number> = {
  dn: dayName,
  da: (time) => dayName(time).slice(0, 3),
  mn: monthName,
  ma: (time) => monthName(time).slice(0, 3),
  mi: (time) => (time.hour < 12 ? "A" : "P"),
  zn: (time, zone) => zoneNamesAt(zone, time).long,
  za: (time, zone) => zoneNamesAt(zone, time).short,
  zd: ({ offset }) => Math.trunc(offset / 60) * 100 + Math.trunc(offset % 60),
  fi: () => "FW",
  fw: (time) => time.weekYear * 100 + time.weekNumber,
  Hh: (time) => time.hour % 12 || 12,
  my: (time) => time.month,
  yc: (time) => time.year,
};

/** The whole days that have passed of the calendar, the year, the month and the week. */
const DAYS_INTO: Record<string, (time: DateTime) => number> = {
  c: (time) => Math.floor((time.toMillis() + time.offset * 60_000) / 86_400_000) + DAYS_BEFORE_1970,
  y: (time) => time.ordinal - 1,
  m: (time) => time.day - 1,
  w: (time) => time.weekday - 1,
};

/** A number of units: `whole`, and then `part` of another out of `of`. */
interface Amount {
  whole: bigint;
  part?: bigint;
  of?: bigint;
}

class Moment {
  private readonly time: DateTime;
  private readonly zone: NamedZone;
  private readonly sinceMidnight: bigint;

  constructor(clock: Clock, zone: NamedZone) {
    const { time, microseconds } = civilTime(clock, zone.zone);
    this.time = time;
    this.zone = zone;
    this.sinceMidnight = BigInt(
      (((time.hour * 60 + time.minute) * 60 + time.second) * 1000 + time.millisecond) * 1000 + microseconds,
    );
  }

  select(selector: string): string | Amount {
    const value = SPECIAL_SELECTORS[selector]?.(this.time, this.zone);
    if (value !== undefined) return typeof value === "string" ? value : { whole: BigInt(value) };

    const [unit, within] = selector.split("") as [keyof typeof MICROSECONDS, string];
    const elapsed = this.microsecondsInto(within);
    const of = MICROSECONDS[unit];
    // Days are numbered from one, and smaller units counted from zero.
    return { whole: elapsed / of + (unit === "d" ? 1n : 0n), part: elapsed % of, of };
  }

  private microsecondsInto(period: string): bigint {
    const { time, sinceMidnight } = this;
    if (period === "H" || period === "M" || period === "S") return sinceMidnight % MICROSECONDS[period];
    return BigInt(DAYS_INTO[period]?.(time) ?? 0) * MICROSECONDS.d + sinceMidnight;
  }
}

function expandPicture(picture: string): { positions: string; scale: number } {
  const scale = Number(/f\((-?\d+)\)/.exec(picture)?.[1] ?? 0);
  const positions = picture
    .replace(/f\(-?\d+\)/, "")
    .replace(/\((\d+)\)(.)/g, (_, count: string, position: string) =>
      position.repeat(Math.min(Number(count), MAX_PICTURE_LENGTH + 1)),
    );
  if (positions.length > MAX_PICTURE_LENGTH || Math.abs(scale) > MAX_PICTURE_LENGTH || /[()f]/.test(positions)) {
    throw new StatusError("picture_bad", picture);
  }
  return { positions, scale };
}

function editText(value: string, picture: string): string {
  const { positions } = expandPicture(picture);
  const fixedWidth = positions.replace(/X+$/, "").length;
  return picture === "" ? value : withoutPadding(value.slice(0, positions.length)).padEnd(fixedWidth);
}

/** 9 is a digit, z a digit or leading blank, Z one that is dropped if insignificant, O one that is always dropped. */
function editNumber({ whole, part = 0n, of = 1n }: Amount, picture: string): string {
  const plain = String(whole);
  // The usual case, which a listing meets several times in each line.
  if (picture === "99" && /^\d\d?$/.test(plain)) return plain.padStart(2, "0");
  const { positions, scale } = expandPicture(picture);
  const countDigits = (text: string): number => text.replace(/[^9zZO]/g, "").length;
  const places = countDigits(positions.split("v")[1] ?? "") + scale;
  const exact = (whole < 0n ? -whole : whole) * of + part;
  const scaled = places >= 0 ? (exact * 10n ** BigInt(places)) / of : exact / of / 10n ** BigInt(-places);
  const digits = String(scaled).padStart(countDigits(positions), "0").split("");
  if (digits.length > countDigits(positions))
    throw new StatusError("size_error", `${whole} does not fit the picture ${picture}.`);

  let [result, significant, pastPoint] = ["", false, false];
  for (const position of positions) {
    if (position === "v" || position === ".") pastPoint = true;
    if (position === "s") result += whole < 0n ? "-" : "+";
    else if (".,/".includes(position)) result += position;
    else if (position !== "v") {
      const digit = digits.shift() ?? "";
      if (position === "O") continue;
      significant ||= digit !== "0" || position === "9" || pastPoint;
      const trailing = pastPoint && position === "Z" && [digit, ...digits].every((each) => each === "0");
      if (!trailing) result += significant ? digit : position === "z" ? " " : "";
    }
  }
  return result;
}

/** `format` is a keyword or a string of selectors. */
export function formatClock(format: string, clock: Clock, zone: NamedZone = HOST_ZONE): string {
  const control = FORMAT_KEYWORDS.get(format) ?? format;
  if (control.length > MAX_FORMAT_LENGTH)
    throw new StatusError("bigarg", `A format has at most ${MAX_FORMAT_LENGTH} characters.`);
  if (!control.includes("^")) throw new StatusError("dt_no_format_selector", format);
  return fill(control, new Moment(clock, zone));
}

function fill(control: string, moment: Moment): string {
  return control.replace(
    SELECTOR,
    (all, keyword: string | undefined, picture: string, selector: string | undefined) => {
      const inner = keyword === undefined ? undefined : FORMAT_KEYWORDS.get(keyword);
      if (inner) return fill(inner, moment);
      if (selector === undefined) throw new StatusError("dt_bad_format_selector", all);
      const value = moment.select(selector);
      if (typeof value === "string") return editText(value, picture);
      return editNumber(value, picture || (DEFAULT_PICTURES.get(selector) ?? "(20)Z9"));
    },
  );
}

/** Formats a time that the store or the host gave, in the host's zone. */
export function formatTime(format: string, milliseconds: number): string {
  return formatClock(format, clockFromMilliseconds(milliseconds));
}

/** As listings show a time: `03/07/85 14:05`. */
export function formatMinute(milliseconds: number): string {
  return formatTime("^<date> ^<time>", milliseconds);
}
