// date_time_interval: the time between two moments, in the units of an offset.
import { Exact } from "../../machine/numbers/exact.ts";
import {
  civilTime,
  type Clock,
  clockFromMilliseconds,
  HOST_ZONE,
  MICROSECONDS,
  presentClock,
} from "../../machine/time/clock.ts";
import { parseTime, type Unit, UNIT_NAMES, UNITS } from "../../machine/time/parse.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { flag, listOption, toggle } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { integer, type Kind, one, optional, text } from "../framework/operands.ts";

const MAX_FRACTIONAL_DIGITS = 20;
const MEAN_LENGTHS = { ...MICROSECONDS, year: 31_556_952n * MICROSECONDS.S, month: 2_629_746n * MICROSECONDS.S };
const USUAL_UNITS: Unit[] = ["year", "month", "d", "H", "M", "S"];

const unitName: Kind<Unit> = {
  label: "UNIT",
  completions: Object.values(UNIT_NAMES).map(([long]) => long),
  parse(typed) {
    const unit = UNITS.get(typed.toLowerCase());
    if (!unit) fail("bad_arg", `Unknown offset name. ${typed}`);
    return unit;
  },
};

function shifted(from: Clock, unit: Unit, count: bigint): Clock {
  if (unit !== "year" && unit !== "month") return from + count * MICROSECONDS[unit];
  const { time, microseconds } = civilTime(from, HOST_ZONE.zone);
  return clockFromMilliseconds(time.plus({ [unit]: Number(count) }).toMillis()) + BigInt(microseconds);
}

/** How many of each unit lead from one moment to the other. Only the smallest has a fraction. */
function amountsOf(from: Clock, to: Clock, units: readonly Unit[]): Exact[] {
  const direction = to < from ? -1n : 1n;
  return units.map((unit, index) => {
    // Years and months vary in length, so this begins one short of what their mean lengths give.
    let count = (to - from) / MEAN_LENGTHS[unit] - direction;
    while ((to - shifted(from, unit, count + direction)) * direction >= 0n) count += direction;
    const [reached, next] = [shifted(from, unit, count), shifted(from, unit, count + direction)];
    from = reached;
    const fraction = new Exact(String(to - reached)).div(String((next - reached) * direction));
    return fraction.times(index === units.length - 1 ? 1 : 0).plus(String(count));
  });
}

export const dateTimeInterval = command({
  names: ["date_time_interval", "dti"],
  summary: "Give the time from one moment to another.",
  notes: "Each time string is one argument. The amounts are negative if the second moment is the earlier.",
  use: "both",
  args: { from_time: optional(text, "The beginning. The default is now."), to_time: one(text, "The end.") },
  controls: {
    long: flag("-long -lg", "Spell the units out.", ["-brief -bf", "Abbreviate the units. This is the default."]),
    zeros: toggle("-zero_units -zu", "-no_zero_units -nzu", "Show the units of which there are none", "off"),
    digits: listOption(
      "-fractional_digits -fd",
      integer(0, MAX_FRACTIONAL_DIGITS),
      "Round the smallest unit to N places, and not to two.",
      0,
      1,
    ),
    units: listOption(
      "-units -unit",
      unitName,
      "Use only these of year, month, week, day, hour, minute, second and microsecond. The default leaves out weeks and microseconds.",
    ),
  },
  examples: example('date_time_interval "1985-03-07 12:00" "1986-03-09 12:30"', "1 yr 2 da 30 min"),
  run({ args, controls: { long, zeros, digits = [2], units: wanted = USUAL_UNITS } }) {
    const now = presentClock();
    const [places = MAX_FRACTIONAL_DIGITS] = digits;
    const units = (Object.keys(UNIT_NAMES) as Unit[]).filter((unit) => wanted.includes(unit));
    const amounts = amountsOf(parseTime(args.from_time ?? "", now), parseTime(args.to_time, now), units);
    const parts: string[] = [];
    for (const [index, unit] of units.entries()) {
      const amount = amounts[index]?.toDecimalPlaces(places, places > 0 ? Exact.ROUND_HALF_UP : Exact.ROUND_DOWN);
      if (!amount || (amount.isZero() && !zeros && (parts.length > 0 || index < units.length - 1))) continue;
      const [singular, short] = UNIT_NAMES[unit];
      parts.push(amount.toFixed(), long ? singular + (amount.abs().eq(1) ? "" : "s") : short);
    }
    return parts.join(" ");
  },
});
