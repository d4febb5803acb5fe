// A segment's dates and mode as a header records them. The times are UTC, so that they compare alike for everyone.
import { DateTime } from "luxon";
import { EXECUTE, type Mode, parseMode, READ, WRITE } from "../../store/vocabulary/modes.ts";

const TIME_FORMAT = "MM/dd/yy  HHmm";
const TENTH_OF_MINUTE = 6000;

/** As `10/22/84  1117.2`, which ends with tenths of a minute. */
export function headerTime(time: number): string {
  const moment = DateTime.fromMillis(time, { zone: "utc", locale: "en-US" });
  return `${moment.toFormat(TIME_FORMAT)}.${Math.floor((moment.second * 1000) / TENTH_OF_MINUTE)}`;
}

/** A time that makes no sense is older than any other. */
export function timeOfHeader(text: string): number {
  const [minute = "", tenths = "0"] = text.trim().split(".");
  const time = DateTime.fromFormat(minute, TIME_FORMAT, { zone: "utc", locale: "en-US" }).toMillis();
  return time + Number(tenths) * TENTH_OF_MINUTE || -Infinity;
}

export function headerMode(mode: Mode): string {
  return `${mode & READ ? "r" : " "}${mode & EXECUTE ? "e" : " "}${mode & WRITE ? "w" : " "} `;
}

/** A header that records no mode gives `rw`. */
export function modeOfHeader(text: string): Mode {
  return parseMode(text.replace(/[^rew]/g, "") || "rw", "segment");
}
