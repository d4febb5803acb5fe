// The names and lengths that reading a time and formatting one share.
export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

/** Monday is day 1. */
export const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** The units of fixed length, by the letters that time formats use for them. */
export const MICROSECONDS = {
  U: 1n,
  S: 1_000_000n,
  M: 60_000_000n,
  H: 3_600_000_000n,
  d: 86_400_000_000n,
  w: 604_800_000_000n,
} as const;
