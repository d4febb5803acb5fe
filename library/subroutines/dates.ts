// Clocks, dates and times. Dates are read and shown by the same code as in the date functions, and datebin_ works in
// the zone of the host.
import { setTimeout } from "node:timers/promises";
import { DateTime, type DurationLike } from "luxon";
import { addWords } from "../../machine/calling/pointer.ts";
import {
  civilTime,
  type Clock,
  clockFromMilliseconds,
  HOST_ZONE,
  type NamedZone,
  zoneNamed,
  zoneNamesAt,
} from "../../machine/time/clock.ts";
import { formatClock } from "../../machine/time/format.ts";
import { parseTime } from "../../machine/time/parse.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { wordsFromText } from "../../store/vocabulary/words.ts";
import {
  bits,
  code,
  fixed,
  ignored,
  output,
  pointer,
  result,
  text,
  varying,
  wideFixed,
} from "../framework/parameters.ts";
import { doubleWord } from "../framework/storage.ts";
import { subroutine, variable } from "../framework/subroutine.ts";

/** The 36 bits in which a directory keeps a time count units of 2^16 microseconds. */
export function storedTime(milliseconds: number): number {
  return Number(BigInt.asIntN(36, clockFromMilliseconds(milliseconds) >> 16n));
}

const clockOfStored = (stored: string): Clock => BigInt(`0b${stored}`) << 16n;
const zoneOf = (name: string): NamedZone => zoneNamed(name === "system_zone" ? "" : name);
const local = (clock: Clock): DateTime => civilTime(clock, HOST_ZONE.zone).time;
const daysSince = (year: number, time: DateTime): number =>
  DateTime.utc(time.year, time.month, time.day).diff(DateTime.utc(year), "days").days + 1;

/** The words of time_value, after its version. */
function timeValue(clock: Clock, zone: NamedZone): number[] {
  const { time, microseconds } = civilTime(clock, zone.zone);
  const fraction = time.millisecond * 1000 + microseconds;
  // Multics counts days in the calendar from a Julian 1 January of the year 1, which is two days before the Gregorian.
  const day = daysSince(1, time) + 2;
  const sinceYearOne =
    (BigInt(day - 1) * 86_400n + BigInt((time.hour * 60 + time.minute) * 60 + time.second)) * 1_000_000n +
    BigInt(fraction);
  return [
    [time.year, time.month, time.day, time.hour, time.minute, time.second, fraction],
    [time.weekYear * 100 + time.weekNumber, time.weekday, time.ordinal, day, 0, ...doubleWord(sinceYearOne)],
    [...wordsFromText(zoneNamesAt(zone, time).short.padEnd(8)), 0, Number(time.isInLeapYear)],
  ].flat();
}

const clock = output(wideFixed);

export const dateTexts = [
  variable("sys_info$time_zone", "The host's zone.", "char (4)", () => [
    ...wordsFromText(zoneNamesAt(HOST_ZONE, local(readClock())).short.padEnd(4).slice(0, 4)),
  ]),

  subroutine(
    "date_time_",
    "Shows a clock value as `10/21/69  1430.5 est Tue`.",
    { clock: wideFixed, string: output(text) },
    (call) => ({ string: formatClock("multics_date_time", call.clock) }),
  ),
  subroutine(
    "date_time_$fstime",
    "Shows a time from a directory as `10/21/69  1430.5 est Tue`.",
    { time: bits(36), string: output(text) },
    ({ time }) => ({ string: formatClock("multics_date_time", clockOfStored(time)) }),
  ),
  subroutine(
    "date_time_$format",
    "Shows a clock value by a format or keyword, as the `clock` command does.",
    { format: text, clock: wideFixed, zone: text, language: ignored("char (*)"), string: result(varying(250)) },
    (call) => ({ string: formatClock(call.format, call.clock, zoneOf(call.zone)) }),
  ),
  subroutine(
    "date_time_$from_clock",
    "Takes a clock value apart into a time_value structure.",
    { clock: wideFixed, zone: text, value: pointer, code },
    (call) => call.process.memory.writeWords(addWords(call.value, 2), timeValue(call.clock, zoneOf(call.zone))),
  ),
  subroutine(
    "cv_fstime_",
    "Turns a time from a directory into a clock value.",
    { time: bits(36), clock: result(wideFixed) },
    ({ time }) => ({ clock: clockOfStored(time) }),
  ),
  subroutine("convert_date_to_binary_", "Reads a date and time.", { string: text, clock, code }, ({ string }) => ({
    clock: parseTime(string, readClock()),
  })),
  subroutine(
    "convert_date_to_binary_$relative",
    "Reads a date and time, taking a given clock value as now.",
    { string: text, clock, now: wideFixed, code },
    ({ string, now }) => ({ clock: parseTime(string, now) }),
  ),
];

/** Units beyond their range carry over, so month 13 is next January. The year must come to between 1 and 9999. */
function after1901(...steps: DurationLike[]): Clock | undefined {
  const time = steps.reduce((reached: DateTime, step) => reached.plus(step), DateTime.utc(1901));
  if (!(time.year >= 1 && time.year <= 9999)) return undefined;
  return clockFromMilliseconds(time.setZone(HOST_ZONE.zone, { keepLocalTime: true }).toMillis());
}

const midnight = (clock: Clock, days: number): { clock: Clock } => ({
  clock: clockFromMilliseconds(local(clock).startOf("day").plus({ days }).toMillis()),
});

const number = output(fixed());

function partsOf(call: { clock: Clock }): Record<keyof typeof parts | "ordinal", number> {
  const time = local(call.clock);
  const { month, day, year, hour, minute, second, weekday, ordinal } = time;
  return { absolute: daysSince(1901, time), month, day, year, hour, minute, second, weekday, ordinal, shift: 1 };
}

const timeOfDay = { hour: number, minute: number, second: number };
const parts = {
  absolute: number,
  month: number,
  day: number,
  year: number,
  ...timeOfDay,
  weekday: number,
  shift: number,
};
const givenDate = { month: fixed(), day: fixed(), year: fixed() };
const startOf = ({ month, day, year }: Record<"month" | "day" | "year", number>): DurationLike[] => [
  { years: year - 1901, months: month - 1 },
  { days: day - 1 },
];

export const dateParts = [
  subroutine(
    "datebin_",
    "Takes a clock value apart. Day 1 is the first of 1901, and weekday 1 is Monday.",
    { clock: wideFixed, ...parts },
    partsOf,
  ),
  subroutine("datebin_$time", "Gives the time of day of a clock value.", { clock: wideFixed, ...timeOfDay }, partsOf),
  subroutine(
    "datebin_$wkday",
    "Gives the weekday of a clock value. Monday is 1.",
    { clock: wideFixed, weekday: number },
    partsOf,
  ),
  subroutine(
    "datebin_$dayr_clk",
    "Gives the day of the year of a clock value.",
    { clock: wideFixed, ordinal: number },
    partsOf,
  ),
  subroutine("datebin_$dayr_mo", "Gives the day of the year of a date.", { ...givenDate, ordinal: number }, (date) => {
    const start = after1901(...startOf(date));
    if (start === undefined) throw new StatusError("dt_date_too_big");
    return { ordinal: local(start).ordinal };
  }),
  subroutine(
    "datebin_$revert",
    "Makes a clock value from a date and a time of day, or 0 if they are out of range.",
    { ...givenDate, hours: fixed(), minutes: fixed(), seconds: fixed(), clock },
    (call) => ({
      clock: after1901(...startOf(call), { hours: call.hours, minutes: call.minutes, seconds: call.seconds }) ?? 0n,
    }),
  ),
  subroutine(
    "datebin_$revertabs",
    "Gives the start of a day counted from 1901, or 0 if it is out of range.",
    { absolute: fixed(), clock },
    ({ absolute }) => ({ clock: after1901({ days: absolute - 1 }) ?? 0n }),
  ),
  subroutine("datebin_$last_midnight", "Gives the start of today.", { clock }, () => midnight(readClock(), 0)),
  subroutine("datebin_$this_midnight", "Gives the end of today.", { clock }, () => midnight(readClock(), 1)),
  subroutine("datebin_$preceding_midnight", "Gives the start of a day.", { time: wideFixed, clock }, ({ time }) =>
    midnight(time, 0),
  ),
  subroutine("datebin_$following_midnight", "Gives the end of a day.", { time: wideFixed, clock }, ({ time }) =>
    midnight(time, 1),
  ),
];

/** In milliseconds. The host has no timer of more than 24 days. */
const LONGEST_TIMER = 3_600_000;

let lastReading = 0n;

/** As on Multics, no two readings are the same, and programs make unique names from them. */
export function readClock(): Clock {
  const now = clockFromMilliseconds(Date.now());
  lastReading = now > lastReading || now < lastReading - 1_000_000n ? now : lastReading + 1n;
  return lastReading;
}

export function virtualClock(process: ProcessView): bigint {
  return BigInt(Math.round(process.clock.total * 1000));
}

export const clocks = [
  subroutine("clock_", "Gives the microseconds since the start of 1901, GMT.", { clock: result(wideFixed) }, () => ({
    clock: readClock(),
  })),
  subroutine(
    "virtual_cpu_time_",
    "Gives the microseconds that the process has run.",
    { time: result(wideFixed) },
    ({ process }) => ({ time: virtualClock(process) }),
  ),
  subroutine(
    "cpu_time_and_paging_",
    "Gives the process's page faults and running time.",
    { faults: number, time: clock, unused: number },
    ({ process }) => ({ faults: process.pageFaults, time: virtualClock(process), unused: 0 }),
  ),
  subroutine(
    "timer_manager_$sleep",
    'Waits: `"11"b` for so many seconds, `"10"b` microseconds, `"00"b` until a clock value.',
    { time: wideFixed, flags: bits(2) },
    async ({ process, time, flags }) => {
      const microseconds = (flags[1] === "1" ? time * 1_000_000n : time) - (flags[0] === "1" ? 0n : readClock());
      const end = Date.now() + Number(microseconds) / 1000;
      while (Date.now() < end)
        await process.block((signal) => setTimeout(Math.min(end - Date.now(), LONGEST_TIMER), undefined, { signal }));
    },
  ),
];
