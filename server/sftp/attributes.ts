// An entry as a Unix client expects to see one. The owner's permission bits show the asking user's own access.
import type { EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { APPEND, EXECUTE, READ, WRITE } from "../../store/vocabulary/modes.ts";
import { charactersIn } from "../../store/vocabulary/words.ts";
import type { Attributes } from "./packets.ts";
import { spellingOf } from "./paths.ts";

const KINDS = {
  segment: { bits: 0o100000, letter: "-" },
  directory: { bits: 0o040000, letter: "d" },
  link: { bits: 0o120000, letter: "l" },
};
const HALF_A_YEAR_SECONDS = 183 * 24 * 3600;

const seconds = (milliseconds: number): number => Math.min(Math.floor(milliseconds / 1000), 2 ** 32 - 1);

export function attributesOf(entry: EntryStatus): Required<Attributes> {
  const { bits } = KINDS[entry.kind];
  if (entry.kind === "link") {
    const time = seconds(entry.entryModifiedAt);
    return { size: spellingOf(entry).length, permissions: bits | 0o777, times: { used: time, modified: time } };
  }
  const mode = entry.kind === "directory" ? entry.mode | EXECUTE : entry.mode;
  const access = (mode & READ ? 0o400 : 0) | (mode & (WRITE | APPEND) ? 0o200 : 0) | (mode & EXECUTE ? 0o100 : 0);
  return {
    size: entry.kind === "segment" ? charactersIn(entry.bitCount) : 0,
    permissions: bits | access,
    times: { used: seconds(entry.usedAt), modified: seconds(entry.contentsModifiedAt) },
  };
}

/** Of a damaged entry only the kind is known. */
export function listedAttributesOf(entry: EntryStatus): Attributes {
  return entry.damaged ? { permissions: KINDS[entry.kind].bits } : attributesOf(entry);
}

/** The line of `ls -l`. sftp prints it as it is, and FileZilla takes the kind of entry from it. */
export function longName(entry: EntryStatus, name: string): string {
  if (entry.damaged) return `${KINDS[entry.kind].letter}?????????   ? ?        ?               ?      damaged ${name}`;
  const { size, permissions, times } = attributesOf(entry);
  const access = "rwxrwxrwx".replace(/./g, (letter, index: number) => (permissions & (0o400 >> index) ? letter : "-"));
  const [person = "", project = ""] = entry.author.split(".");
  const [, month, day = "", year = "", time = ""] = new Date(times.modified * 1000).toString().split(" ");
  const isRecent = Math.abs(seconds(Date.now()) - times.modified) < HALF_A_YEAR_SECONDS;
  const date = `${month} ${day.replace(/^0/, " ")} ${isRecent ? time.slice(0, 5) : ` ${year}`}`;
  const owner = `${String(entry.names.length).padStart(3)} ${person.padEnd(8)} ${project.padEnd(8)}`;
  return `${KINDS[entry.kind].letter}${access} ${owner} ${String(size).padStart(8)} ${date} ${name}`;
}
