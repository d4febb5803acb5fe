// From a time string to a clock value. What the string leaves out is taken from the present: a time without a date,
// or a date without a year, is its next occurrence.
import { DateTime } from "luxon";
import { StatusError } from "../../store/vocabulary/status.ts";
import {
  civilTime,
  type Clock,
  clockFromMilliseconds,
  HOST_ZONE,
  MICROSECONDS,
  MONTH_NAMES,
  presentClock,
  zoneNamed,
} from "./clock.ts";
import { readTimeParts, type TimeParts, type Unit } from "./time-string.ts";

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
