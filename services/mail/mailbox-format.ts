// A mailbox segment: a line that gives the format, then each letter as a line of JSON, its text, and a mark.
// Neither the mark nor a zero character can be part of a letter. So a damaged page, which is read as zeros, costs only
// the letters that touch it, and no text after it can pass for a heading. In format 1 the mark was a newline.
import { type OpenFile, retryingIfChanged, withFile, writeText } from "../../process/io/files.ts";
import type { Process } from "../../process/process.ts";
import { INITIALIZER } from "../../store/hierarchy/access.ts";
import { isDamaged } from "../../store/hierarchy/entry-records.ts";
import { createSegment } from "../../store/operations/creation.ts";
import { type Caller, findDirectory, findSegment, requireBasis } from "../../store/operations/lookup.ts";
import { truncateAt, writeAll } from "../../store/paging/characters.ts";
import { EVERYONE, userId } from "../../store/vocabulary/acl.ts";
import { READ, WRITE } from "../../store/vocabulary/modes.ts";
import { directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import type { Revision } from "../../store/vocabulary/revisions.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { BITS_PER_CHARACTER, CHARACTERS_PER_PAGE } from "../../store/vocabulary/words.ts";

const FIRST_LINE = "trewa mailbox 2\n";
const READABLE = /^(trewa mailbox [12]\n|\0)/;
const MARK = "\x1e";
const LOST_CHARACTER = "\0";

const MAILBOX_RING = 1;

export interface Letter {
  /** Increases through a mailbox. */
  id: number;
  /** A message is a line for someone who may be logged in. Mail waits to be read. */
  kind: "message" | "mail";
  /** Person.Project. Only the gate writes it, so it cannot be forged. */
  from: string;
  sentAt: number;
  subject: string;
  text: string;
}

function encodeMailbox(letters: readonly Letter[]): string {
  const encode = ({ text, ...heading }: Letter): string =>
    `${JSON.stringify({ ...heading, length: text.length })}\n${text}${MARK}`;
  // An empty mailbox needs no page.
  return letters.length === 0 ? "" : FIRST_LINE + letters.map(encode).join("");
}

/** Gives the letters that are whole. */
function decodeMailbox(contents: string, path: string): Letter[] {
  if (contents !== "" && !READABLE.test(contents)) throw new StatusError("unimplemented_version", path);
  const mark = contents.startsWith(FIRST_LINE) || contents.includes(MARK) ? MARK : "\n";
  const letters: Letter[] = [];
  for (let at = FIRST_LINE.length; at < contents.length;) {
    const start = contents.indexOf("\n", at) + 1;
    const { length = 0, ...heading } = parseHeading(contents.slice(at, start)) ?? {};
    const text = contents.slice(start, start + length);
    if (
      "id" in heading &&
      !text.includes(LOST_CHARACTER) &&
      [mark, LOST_CHARACTER].includes(contents[start + length]!)
    ) {
      letters.push({ ...heading, text });
      at = start + length + 1;
    } else at = contents.indexOf(`${mark}{"`, at) + 1 || contents.length;
  }
  return letters;
}

type Heading = Omit<Letter, "text"> & { length: number };

function parseHeading(line: string): Heading | undefined {
  try {
    const heading = JSON.parse(line) as Heading;
    const { id, sentAt, length, from, subject } = heading;
    const hasCounts = [id, sentAt, length].every((count) => Number.isSafeInteger(count) && count >= 0);
    return hasCounts && typeof from === "string" && typeof subject === "string" ? heading : undefined;
  } catch {
    return undefined;
  }
}

/** Stands for the letters that were lost, until its reader deletes it. Its id is lower than that of any other. */
function noticeOfLoss(): Letter {
  const text = "Part of this mailbox was damaged on the disk, and the letters that were there are lost.\n";
  return { id: 0, kind: "mail", from: userId(INITIALIZER), sentAt: Date.now(), subject: "Damaged mailbox", text };
}

/**
 * Reads a mailbox and gives the letters as they were. `change` gives those that should be there instead.
 * Neither damage nor a full disk keeps the owner from reading and deleting mail.
 */
export async function withLetters(
  process: Process,
  path: string,
  change?: (letters: Letter[]) => Letter[],
): Promise<Letter[]> {
  const { store } = process.system;
  const gates = process.gatesInRing(MAILBOX_RING);
  return retryingIfChanged(async () => {
    const state = await store.asSupervisor((supervisor) => findMailbox(supervisor, path, change !== undefined));
    if (state !== "sound" && !change) return state === "damaged" ? [noticeOfLoss()] : [];
    const { contents, revision } = await withFile(gates, path, async (file) => ({
      contents: await readAround(file),
      revision: file.status.revision,
    }));
    const letters = decodeMailbox(contents, path);
    if ((state === "damaged" || contents.includes(LOST_CHARACTER)) && letters[0]?.id !== 0)
      letters.unshift(noticeOfLoss());
    if (!change) return letters;

    const text = encodeMailbox(change(letters));
    try {
      await writeText(gates, path, text, { basis: revision, only: "existing" });
    } catch (error) {
      if (!isStatus(error, "log_vol_full") || text.length >= contents.length) throw error;
      await store.asSupervisor((supervisor) => shortenInPlace(supervisor, path, text, revision));
      process.owesSync = true;
    }
    return letters;
  });
}

/** Says what was there. With `make`, a sound mailbox is there afterwards. Its owner may have put anything under its name. */
function findMailbox(supervisor: Caller, path: string, make: boolean): "sound" | "missing" | "damaged" {
  const { hierarchy } = supervisor;
  const entry = hierarchy.childrenOf(findDirectory(supervisor, directoryOf(path)).entry).named(entryNameOf(path));
  const isLost = entry?.kind === "segment" && isDamaged(entry);
  if (entry && !isLost) {
    if (entry.kind === "segment" && entry.brackets[0] === MAILBOX_RING) return "sound";
    fail("not_seg_type", `${path} is not a mailbox. Its owner must rename it.`);
  }
  if (make) {
    if (entry) hierarchy.destroy(entry);
    const acl = [{ ...EVERYONE, mode: READ | WRITE }];
    createSegment(supervisor, path, { acl, brackets: [MAILBOX_RING, MAILBOX_RING, MAILBOX_RING] });
  }
  return isLost ? "damaged" : "missing";
}

/** The whole file, with zeros for each page that is damaged. */
async function readAround(file: OpenFile): Promise<string> {
  let contents = "";
  while (contents.length < file.length) {
    const count = Math.min(CHARACTERS_PER_PAGE, file.length - contents.length);
    contents += (await unlessStatus(file.read(contents.length, count), "bad_segment")) ?? LOST_CHARACTER.repeat(count);
  }
  return contents;
}

/** A full disk has no room for a draft, but lets a segment's own pages be written over. It is one step, and so commits whole. */
function shortenInPlace(supervisor: Caller, path: string, text: string, revision: Revision): void {
  const { hierarchy } = supervisor;
  const segment = findSegment(supervisor, path).entry;
  requireBasis(segment, revision);
  const end = Math.ceil(text.length / CHARACTERS_PER_PAGE) * CHARACTERS_PER_PAGE;
  writeAll(hierarchy.pager, segment.contents, 0, text.padEnd(end, "\0"));
  truncateAt(hierarchy.pager, segment.contents, end);
  segment.contents.truncations++;
  segment.bitCount = text.length * BITS_PER_CHARACTER;
  hierarchy.contentsChanged(segment);
}
