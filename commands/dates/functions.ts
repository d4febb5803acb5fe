// The date and time functions.
import { type Clock, type NamedZone, presentClock, zoneNamed } from "../../machine/time/clock.ts";
import { FORMAT_KEYWORDS, formatClock } from "../../machine/time/format.ts";
import { parseTime } from "../../machine/time/parse.ts";
import { isStatus, unlessRefused } from "../../store/vocabulary/status.ts";
import { flag, option } from "../framework/controls.ts";
import { type Command, command, example, quoted, type Value } from "../framework/index.ts";
import { type Kind, many, one, text } from "../framework/operands.ts";

const TIME_STRINGS =
  "A time string has, in any order, a date (1985-03-07, 3/7/85, March 7 1985, today), a time (14:05:30, 1405.5, 2 pm, " +
  "noon), a zone (gmt, est, -0700), a day of the week, and offsets (+3 days, -90 minutes). " +
  '"Tuesday after Monday on or after Nov 1" and "2 hours before now" also work. The default is now.';

const zone: Kind<NamedZone> = { label: "ZONE", parse: zoneNamed };
const timeString = many(text, "A time string, in one argument or several.", 0);
const controls = {
  zone: option(
    "-zone -time_zone -tz",
    zone,
    "Give the result in this zone: est, -0700 or Europe/Paris. The default is the server's.",
  ),
};
const SAMPLE = "1985-03-07 14:05:30 gmt -zone gmt";

function momentOf(words: string[]): Clock {
  try {
    return parseTime(words.join(" "));
  } catch (error) {
    throw isStatus(error) ? error.withDetail(`${error.detail}\nDate/Time args were: ${words.join(" ")}`) : error;
  }
}

const PARTS: [name: string, format: string, what: string, sample: string][] = [
  ["date", "multics_date", "the date", "03/07/85"],
  ["time", "multics_time", "the time of day", "14:05"],
  ["date_time", "multics_date_time", "the date, time, zone and day", "03/07/85  1405.5 gmt Thu"],
  ["long_date", "^mn ^Z9dm, ^9999yc", "the date in words", "March 7, 1985"],
  ["day", "^Z9dm", "the day of the month", "7"],
  ["day_name", "^dn", "the day of the week", "Thursday"],
  ["month", "^Z9my", "the number of the month", "3"],
  ["month_name", "^mn", "the name of the month", "March"],
  ["year", "^yc", "the last two digits of the year", "85"],
  ["long_year", "^9999yc", "the year", "1985"],
  ["hour", "^Z9Hd", "the hour of the day", "14"],
  ["minute", "^Z9MH", "the minute of the hour", "5"],
  [
    "calendar_clock",
    "calendar_clock",
    "the whole clock value as one word, by default in GMT",
    "1985-03-07__14:05:30.000000_gmt_Thu",
  ],
];

export const parts = PARTS.map(([name, format, what, sample]) =>
  command({
    names: [name],
    summary: `Give ${what}.`,
    notes: TIME_STRINGS,
    use: "both",
    args: { time_string: timeString },
    controls,
    examples: example(`${name} ${SAMPLE}`, sample),
    run({ args, controls: { zone: chosen = name === "calendar_clock" ? zoneNamed("gmt") : undefined } }): Value {
      const result = formatClock(format, momentOf(args.time_string), chosen);
      return result.includes(" ") ? quoted(result) : result;
    },
  }),
);

export const clock = command({
  names: ["clock"],
  summary: "Give a time in a format of your choice.",
  notes:
    `The format is one of ${[...FORMAT_KEYWORDS.keys()].join(", ")}; or text with selectors. Most selectors name a unit ` +
    "within a larger one, from c (calendar), y, m, w, d, H, M, S and U (microsecond): ^my is the month of the year and " +
    "^MH the minute of the hour. Others are ^yc (year), ^mn ^ma ^dn ^da (names and abbreviations of month and day), " +
    "^zn ^za ^zd (zone), ^Hh ^mi (12-hour clock) and ^fi ^fw (fiscal week). A picture may follow the ^, as in ^9999yc.\n\n" +
    TIME_STRINGS,
  use: "both",
  args: {
    format: one({ ...text, completions: [...FORMAT_KEYWORDS.keys()] }, "A keyword or a format."),
    time_string: timeString,
  },
  controls,
  examples: example(`clock "^da ^dm ^ma ^9999yc" ${SAMPLE}`, "Thu 07 Mar 1985"),
  run: ({ args, controls: given }) => formatClock(args.format, momentOf(args.time_string), given.zone),
});

function comparison(
  names: [string, ...string[]],
  relation: string,
  holds: (one: Clock, other: Clock) => boolean,
): Command {
  return command({
    names,
    summary: `Say whether one time is ${relation} another.`,
    notes: TIME_STRINGS,
    use: "both",
    args: { date_time1: one(text, "A time string."), date_time2: one(text, "Another time string.") },
    controls: { dateOnly: flag("-date -dt", "Compare only the dates.") },
    examples: example(`${names[0]} yesterday tomorrow`, String(holds(0n, 1n))),
    run({ args, controls: { dateOnly } }) {
      const now = presentClock();
      const read = (typed: string): Clock => {
        try {
          return dateOnly ? BigInt(formatClock("^dc", parseTime(typed, now))) : parseTime(typed, now);
        } catch (error) {
          throw isStatus(error) ? error.withDetail(typed) : error;
        }
      };
      return holds(read(args.date_time1), read(args.date_time2));
    },
  });
}

export const comparisons = [
  comparison(["date_time_equal", "dteq"], "the same as", (one, other) => one === other),
  comparison(["date_time_before", "dtbe"], "before", (one, other) => one < other),
  comparison(["date_time_after", "dtaf"], "after", (one, other) => one > other),
];

export const dateTimeValid = command({
  names: ["date_time_valid", "dtv"],
  summary: "Say whether a time string can be read.",
  notes: TIME_STRINGS,
  use: "both",
  literal: true,
  args: { time_string: many(text, "A time string, in one argument or several.") },
  examples: example("date_time_valid 1985-02-29", "false"),
  run({ args }) {
    return unlessRefused(() => parseTime(args.time_string.join(" "))) !== undefined;
  },
});
