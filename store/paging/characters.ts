// Moving characters into and out of paged contents. Positions count characters from the start of the file.
// A long transfer stops short at the first page that is not in core, and faults only if it could not start.
import { CHARACTERS_PER_PAGE, CHARACTERS_PER_WORD, storeText, textFromWords } from "../vocabulary/words.ts";
import type { Contents } from "./contents.ts";
import type { Frame } from "./core.ts";
import type { Pager } from "./pager.ts";

/** Bounds the time of one transfer to a small part of a slice. */
const MAX_TRANSFER = 16 * CHARACTERS_PER_PAGE;

interface Piece {
  page: number;
  /** Of the piece's first character, in its page. */
  offset: number;
  /** How many characters came before this piece. */
  done: number;
  length: number;
}

function* piecesOf(position: number, count: number): Generator<Piece> {
  for (let done = 0; done < count;) {
    const offset = (position + done) % CHARACTERS_PER_PAGE;
    const length = Math.min(count - done, CHARACTERS_PER_PAGE - offset);
    yield { page: Math.floor((position + done) / CHARACTERS_PER_PAGE), offset, done, length };
    done += length;
  }
}

export function readSome(pager: Pager, contents: Contents, position: number, count: number): string {
  let text = "";
  for (const { page, offset, done, length } of piecesOf(position, Math.min(count, MAX_TRANSFER))) {
    if (done > 0 && !contents.pageTable?.has(page)) break;
    const { base } = pager.touch(contents, page, true);
    text += textFromWords(pager.core.words, base * CHARACTERS_PER_WORD + offset, length);
  }
  return text;
}

/** Writes all of a text or, if its first or last page is missing or the quota has no room, none of it. */
export function writeAll(pager: Pager, contents: Contents, position: number, text: string): void {
  const pieces = [...piecesOf(position, text.length)];
  const inner = pieces.splice(1, Math.max(0, pieces.length - 2));
  const store = ({ base }: Frame, { offset, done, length }: Piece): void =>
    storeText(pager.core.words, base * CHARACTERS_PER_WORD + offset, text.slice(done, done + length));
  for (const { page } of pieces) pager.touch(contents, page);
  const ends = pieces.map((piece) => ({ piece, frame: pager.touchForWrite(contents, piece.page) }));
  if (inner[0]) pager.reserve(contents, inner[0].page, inner.length);
  // The ends come first, because the pages between them may take their frames.
  for (const { piece, frame } of ends) store(frame, piece);
  for (const piece of inner) store(pager.frameForReserved(contents, piece.page), piece);
}

/** Whether every character from `position` on is zero. Brings in at most one page. */
export function isZeroFrom(pager: Pager, contents: Contents, position: number): boolean {
  const { stored, pageTable } = contents;
  for (
    let page = stored.nextFrom(Math.floor(position / CHARACTERS_PER_PAGE));
    page !== undefined;
    page = stored.nextFrom(page + 1)
  ) {
    const start = Math.max(position, page * CHARACTERS_PER_PAGE);
    // A page of zeros is stored only until it is written out, so a whole page that is not in core has something in it.
    if (start % CHARACTERS_PER_PAGE === 0 && !pageTable?.has(page)) return false;
    if (/[^\0]/.test(readSome(pager, contents, start, (page + 1) * CHARACTERS_PER_PAGE - start))) return false;
  }
  return true;
}

/** Writes up to the end of one page, and gives how much that was. A filled page goes to the volume at once. */
export function writeSome(pager: Pager, contents: Contents, position: number, text: string): number {
  const [piece] = piecesOf(position, text.length);
  if (!piece) return 0;
  pager.throttle();
  writeAll(pager, contents, position, text.slice(0, piece.length));
  const filled = piece.offset + piece.length === CHARACTERS_PER_PAGE;
  if (filled && contents.id > 0) pager.writeOut(pager.touch(contents, piece.page));
  return piece.length;
}

/** As `writeSome`, but takes a run of whole pages in one step. Nothing of their past is wanted, so they take no faults. */
export function writeRun(pager: Pager, contents: Contents, position: number, text: string): number {
  const first = position / CHARACTERS_PER_PAGE;
  const count = Math.floor(Math.min(text.length, MAX_TRANSFER) / CHARACTERS_PER_PAGE);
  if (count === 0 || !Number.isInteger(first)) return writeSome(pager, contents, position, text);
  pager.throttle();
  for (let page = first, done = 0; page < first + count; page++, done += CHARACTERS_PER_PAGE) {
    try {
      // Pages are reserved singly, because one that proves to be all zeros gives its record back.
      pager.reserve(contents, page, 1);
    } catch (error) {
      if (done === 0) throw error;
      return done;
    }
    const frame = pager.frameForReserved(contents, page);
    storeText(pager.core.words, frame.base * CHARACTERS_PER_WORD, text.slice(done, done + CHARACTERS_PER_PAGE));
    if (contents.id > 0) pager.writeOut(frame);
  }
  return count * CHARACTERS_PER_PAGE;
}

/** Makes everything from `position` on zero. */
export function truncateAt(pager: Pager, contents: Contents, position: number): void {
  const kept = Math.ceil(position / CHARACTERS_PER_PAGE);
  const tail = kept * CHARACTERS_PER_PAGE - position;
  if (tail > 0 && contents.stored.has(kept - 1)) writeAll(pager, contents, position, "\0".repeat(tail));
  pager.dropPages(contents, kept);
}
