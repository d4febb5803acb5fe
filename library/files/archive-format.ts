// The layout of an archive, as on Multics: components one after another, each behind a header of 100 characters
// and padded with zeros to a whole word. There is no index, and an empty segment is an empty archive.
// Nothing in a header is trusted: an archive may have come from anywhere.
// A header's times are UTC, so that they compare alike for everyone.
import { DateTime } from "luxon";
import type { OpenFile } from "../../process/io/files.ts";
import { EXECUTE, type Mode, parseMode, READ, WRITE } from "../../store/vocabulary/modes.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import {
  BITS_PER_CHARACTER,
  BITS_PER_WORD,
  CHARACTERS_PER_PAGE,
  CHARACTERS_PER_WORD,
} from "../../store/vocabulary/words.ts";

export const ARCHIVE_SUFFIX = "archive";
export const HEADER_LENGTH = 100;
/** The header has eight digits for it. */
export const MAX_COMPONENT_BITS = 99_999_999;
/** More than the headers that fit in one segment. The table of contents is held in memory. */
export const MAX_COMPONENTS = 16_384;

const HEADER_BEGIN = "\f\n\n\n\x0f\n\t\t";
const HEADER_END = "\x0f\x0f\x0f\x0f\n\n\n\n";
const GAP = "    ";
const TIME_LENGTH = 16;

export interface Header {
  readonly name: string;
  /** When it was put in the archive, as `10/22/84  1117.2`. */
  readonly updated: string;
  /** Four columns, as `r w `. */
  readonly mode: string;
  /** When the segment that it came from was last changed. */
  readonly modified: string;
  readonly bitCount: number;
}

export interface Component extends Header {
  /** Where its data begins in the archive, in characters. */
  readonly start: number;
}

type ArchiveContents = Pick<OpenFile, "length" | "read">;

/** The characters that a component's data takes up in an archive. */
export function paddedLength(bitCount: number): number {
  return Math.ceil(bitCount / BITS_PER_WORD) * CHARACTERS_PER_WORD;
}

export function formatHeader({ name, updated, mode, modified, bitCount }: Header): string {
  const times = updated.padEnd(TIME_LENGTH) + mode + modified.padEnd(TIME_LENGTH);
  return HEADER_BEGIN + GAP + name.padEnd(MAX_NAME_LENGTH) + times + GAP + String(bitCount).padStart(8) + HEADER_END;
}

function parseHeader(text: string): Header | undefined {
  if (!text.startsWith(HEADER_BEGIN) || !text.endsWith(HEADER_END)) return undefined;
  const [updated, mode, modified, bits] = [
    text.slice(44, 60),
    text.slice(60, 64),
    text.slice(64, 80),
    text.slice(84, 92),
  ];
  if (/[^\d ./]/.test(updated + modified) || /[^rewa ]/.test(mode) || !/^ *\d+ *$/.test(bits)) return undefined;
  return { name: withoutPadding(text.slice(12, 44)), updated, mode, modified, bitCount: Number(bits) };
}

/** The table of contents. `path` is for errors: not_archive if the start is wrong, archive_fmt_err for later damage. */
export async function readComponents(archive: ArchiveContents, path: string): Promise<Component[]> {
  const components: Component[] = [];
  // A page is read at a time, since it may hold the headers of many small components.
  let [page, pageStart] = ["", 0];
  for (let position = 0; position < archive.length;) {
    const start = position + HEADER_LENGTH;
    if (start > pageStart + page.length) {
      page = await archive.read((pageStart = position), Math.min(CHARACTERS_PER_PAGE, archive.length - position));
    }
    const text = start <= archive.length ? page.slice(position - pageStart, start - pageStart) : "";
    if (position === 0 && !text.startsWith(HEADER_BEGIN)) throw new StatusError("not_archive", path);
    const header = parseHeader(text);
    if (!header || header.bitCount > (archive.length - start) * BITS_PER_CHARACTER)
      throw new StatusError("archive_fmt_err", path);
    components.push({ ...header, start });
    checkComponentCount(components.length, path);
    position = start + paddedLength(header.bitCount);
  }
  return components;
}

export function checkComponentCount(count: number, path: string): void {
  if (count > MAX_COMPONENTS) fail("noalloc", `An archive holds at most ${MAX_COMPONENTS} components. ${path}`);
}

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
