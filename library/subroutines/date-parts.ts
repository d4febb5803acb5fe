// datebin_: clock values taken apart and put together, in the zone of the host.
import { DateTime, type DurationLike } from "luxon";
import { type Clock, clockFromMilliseconds, HOST_ZONE } from "../../machine/time/clock.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { fixed, output, subroutine, wideFixed } from "../framework/index.ts";
import { readClock } from "./clocks.ts";
import { daysSince, local } from "./dates.ts";

/** Units beyond their range carry over, so month 13 is next January. */
function after1901(...steps: DurationLike[]): Clock {
  const time = steps.reduce((reached: DateTime, step) => reached.plus(step), DateTime.utc(1901));
  if (!(time.year >= 1 && time.year <= 9999)) throw new StatusError("dt_date_too_big");
  return clockFromMilliseconds(time.setZone(HOST_ZONE.zone, { keepLocalTime: true }).toMillis());
}

const midnight = (clock: Clock, days: number): { clock: Clock } => ({
  clock: clockFromMilliseconds(local(clock).startOf("day").plus({ days }).toMillis()),
});

const number = output(fixed());
const clock = output(wideFixed);

function partsOf({
  clock: reading,
}: {
  clock: Clock;
}): Record<
  "absolute" | "month" | "day" | "year" | "hour" | "minute" | "second" | "weekday" | "ordinal" | "shift",
  number
> {
  const time = local(reading);
  const { month, day, year, hour, minute, second, weekday, ordinal } = time;
  return { absolute: daysSince(1901, time), month, day, year, hour, minute, second, weekday, ordinal, shift: 1 };
}

const timeOfDay = { hour: number, minute: number, second: number };
const givenDate = { month: fixed(), day: fixed(), year: fixed() };
const startOf = ({ month, day, year }: Record<"month" | "day" | "year", number>): DurationLike[] => [
  { years: year - 1901, months: month - 1 },
  { days: day - 1 },
];

export const dateParts = [
  subroutine(
    "datebin_",
    "Takes a clock value apart. Day 1 is the first of 1901, and weekday 1 is Monday.",
    {
      clock: wideFixed,
      absolute: number,
      month: number,
      day: number,
      year: number,
      ...timeOfDay,
      weekday: number,
      shift: number,
    },
    partsOf,
  ),
  subroutine("datebin_$time", "Gives the time of day.", { clock: wideFixed, ...timeOfDay }, partsOf),
  subroutine("datebin_$wkday", "Gives the day of the week.", { clock: wideFixed, weekday: number }, partsOf),
  subroutine("datebin_$dayr_clk", "Gives the day of the year.", { clock: wideFixed, ordinal: number }, partsOf),
  subroutine("datebin_$dayr_mo", "The same, for a date.", { ...givenDate, ordinal: number }, (date) => ({
    ordinal: local(after1901(...startOf(date))).ordinal,
  })),
  subroutine(
    "datebin_$revert",
    "Makes a clock value.",
    { ...givenDate, hours: fixed(), minutes: fixed(), seconds: fixed(), clock },
    (call) => ({
      clock: after1901(...startOf(call), { hours: call.hours, minutes: call.minutes, seconds: call.seconds }),
    }),
  ),
  subroutine(
    "datebin_$revertabs",
    "Gives the start of a day, counted from 1901.",
    { absolute: fixed(), clock },
    ({ absolute }) => ({ clock: after1901({ days: absolute - 1 }) }),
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
