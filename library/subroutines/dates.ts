// Dates and times as text, by the same code as the date functions.
import { DateTime } from "luxon";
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
import { wordsFromText } from "../../store/vocabulary/words.ts";
import {
  bits,
  code,
  doubleWord,
  ignored,
  output,
  pointer,
  result,
  subroutine,
  text,
  variable,
  varying,
  wideFixed,
} from "../framework/index.ts";
import { readClock } from "./clocks.ts";

/** The 36 bits in which a directory keeps a time count units of 2^16 microseconds. */
export function storedTime(milliseconds: number): number {
  return Number(BigInt.asIntN(36, clockFromMilliseconds(milliseconds) >> 16n));
}

const clockOfStored = (stored: string): Clock => BigInt(`0b${stored}`) << 16n;
const zoneOf = (name: string): NamedZone => zoneNamed(name === "system_zone" ? "" : name);
export const local = (clock: Clock): DateTime => civilTime(clock, HOST_ZONE.zone).time;
export const daysSince = (year: number, time: DateTime): number =>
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
    (call) => ({
      string: formatClock("multics_date_time", call.clock),
    }),
  ),
  subroutine(
    "date_time_$fstime",
    "The same, for a time from a directory.",
    { time: bits(36), string: output(text) },
    ({ time }) => ({
      string: formatClock("multics_date_time", clockOfStored(time)),
    }),
  ),
  subroutine(
    "date_time_$format",
    "Shows a clock value by a format or keyword, as the `clock` command does.",
    { format: text, clock: wideFixed, zone: text, language: ignored("char (*)"), string: result(varying(250)) },
    (call) => ({ string: formatClock(call.format, call.clock, zoneOf(call.zone)) }),
  ),
  subroutine(
    "date_time_$from_clock",
    "Fills in a time_value structure.",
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
    "The same, taking another time as now.",
    { string: text, clock, now: wideFixed, code },
    ({ string, now }) => ({
      clock: parseTime(string, now),
    }),
  ),
];
