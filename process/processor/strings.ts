// The string instructions. Each works in steps of a word or less and counts its steps in a Progress, so that a page
// fault or the end of a slice can stop it anywhere: running it again carries on from the step that was not finished.
import type { Integer } from "../../machine/instructions/instruction-set.ts";
import { INVERSES, POWERS } from "../../machine/numbers/fields.ts";
import { WORDS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { type Bus, readBits, SEGMENT_BITS, WORD_MASK, writeBits } from "./bus.ts";
import type { Place } from "./pointers.ts";

/** A string in memory. Its position and length are in bits. */
export interface Span {
  readonly space: number;
  readonly start: number;
  readonly bits: number;
}

/** A string longer than any segment is cut to that length, and still runs into the segment's bound. */
export function spanOf({ space, word, bit }: Place, length: Integer, unit: number): Span {
  return { space, start: 36 * word + bit, bits: Math.min(Math.max(Number(length), 0) * unit, SEGMENT_BITS) };
}

/** Both counts are zero when an instruction begins. */
export interface Progress {
  readonly bus: Bus;
  done: number;
  /** For a step that is itself long: how much of a comparison, or of a table, is done. */
  inner: number;
  readonly table: Uint16Array;
  fuel: number;
  /** Pays for one step. Throws when the slice is over. */
  spend(): void;
}

export const CHARACTER = 9;
export const BLANKS = 0o040040040040;
const BLANK = 0o040;

const piece = (bus: Bus, span: Span, offset: number, width: number): number =>
  readBits(bus, span.space, span.start + offset, width);

/** Up to 36 bits of a string that goes on for ever in `padding`, a word's worth of the pad character. */
function padded(bus: Bus, span: Span, offset: number, width: number, padding: number): number {
  const present = Math.max(0, Math.min(width, span.bits - offset));
  const missing = width - present;
  if (missing === 0) return piece(bus, span, offset, width);
  const phase = present > 0 ? 0 : (offset - span.bits) % CHARACTER;
  const pad =
    phase === 0 ? padding : ((padding * POWERS[phase]!) % 2 ** 36) + Math.floor(padding * INVERSES[36 - phase]!);
  return piece(bus, span, offset, present) * POWERS[missing]! + Math.floor(pad * INVERSES[36 - missing]!);
}

/** Fills the rest of `to` from front to back. No step crosses a word of it, so each is all or nothing. */
function fill(progress: Progress, to: Span, bitsAt: (offset: number, width: number) => number): void {
  while (progress.done < to.bits) {
    progress.spend();
    const position = to.start + progress.done;
    const width = Math.min(36 - (position % 36), to.bits - progress.done);
    writeBits(progress.bus, to.space, position, width, bitsAt(progress.done, width));
    progress.done += width;
  }
}

export function move(progress: Progress, to: Span, from: Span, padding: number): void {
  const { bus } = progress;
  const copied = Math.min(to.bits, from.bits);
  const overtakes = to.space >> 3 === from.space >> 3 && to.start > from.start && to.start < from.start + copied;
  while (overtakes && progress.done < copied) {
    progress.spend();
    const end = copied - progress.done;
    const width = Math.min((to.start + end) % 36 || 36, end);
    writeBits(bus, to.space, to.start + end - width, width, piece(bus, from, end - width, width));
    progress.done += width;
  }
  if (to.start % 36 === 0 && from.start % 36 === 0) copyWords(progress, to, from, copied);
  fill(progress, to, (offset, width) => padded(bus, from, offset, width, padding));
}

/** Copies the whole words among the first `bits` of aligned strings, as much of a page at a time as both allow. */
function copyWords(progress: Progress, to: Span, from: Span, bits: number): void {
  const { bus } = progress;
  while (bits - progress.done >= 36) {
    progress.spend();
    const source = bus.readable(from.space, ((from.start + progress.done) / 36) & WORD_MASK);
    const target = bus.writable(to.space, ((to.start + progress.done) / 36) & WORD_MASK);
    const room = WORDS_PER_PAGE - Math.max(source % WORDS_PER_PAGE, target % WORDS_PER_PAGE);
    const words = Math.min(room, Math.floor((bits - progress.done) / 36));
    bus.core.copyWithin(target, source, source + words);
    progress.done += 36 * words;
    progress.fuel -= words >> 2;
  }
}

export function compare(progress: Progress, one: Span, other: Span, padding: number): number {
  const bits = Math.max(one.bits, other.bits);
  for (; progress.done < bits; progress.done += 36) {
    progress.spend();
    const width = Math.min(36, bits - progress.done);
    const difference =
      padded(progress.bus, one, progress.done, width, padding) -
      padded(progress.bus, other, progress.done, width, padding);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

/** As many whole characters as a small integer holds. */
const BITS_PER_LOOK = 27;

export function index(progress: Progress, string: Span, sought: Span, unit: number): number {
  const { bus } = progress;
  if (sought.bits === 0 || sought.bits > string.bits) return 0;
  const [first, mask] = [piece(bus, sought, 0, unit), (1 << unit) - 1];
  const starts = string.bits - sought.bits + unit;
  while (progress.done < starts) {
    progress.spend();
    const width = bitsToLookAt(string.start + progress.done, starts - progress.done, unit);
    const units = piece(bus, string, progress.done, width);
    for (let shift = width - unit; shift >= 0; shift -= unit, progress.done += unit, progress.inner = 0) {
      if (((units >> shift) & mask) === first && matches(progress, string, sought)) return progress.done / unit + 1;
    }
  }
  return 0;
}

/** A search that ends early must not have touched the next word, which may lie beyond the segment's bound. */
function bitsToLookAt(position: number, remaining: number, unit: number): number {
  const inWord = 36 - (position % 36);
  return Math.min(BITS_PER_LOOK, remaining, Math.max(unit, inWord - (inWord % unit)));
}

function matches(progress: Progress, string: Span, sought: Span): boolean {
  for (const { bus } = progress; progress.inner < sought.bits; progress.inner += 36) {
    progress.spend();
    const width = Math.min(36, sought.bits - progress.inner);
    if (piece(bus, string, progress.done + progress.inner, width) !== piece(bus, sought, progress.inner, width))
      return false;
  }
  return true;
}

/** The position of the first or last character that is in `set`, or that is not. */
export function scan(progress: Progress, string: Span, set: Span, wanted: "in" | "out", end: "first" | "last"): number {
  const { bus, table } = progress;
  // Trimming blanks is by far the commonest scan, and needs no table.
  const only = set.bits === CHARACTER ? piece(bus, set, 0, CHARACTER) : -1;
  if (only < 0 && progress.inner === 0) table.fill(0);
  for (; only < 0 && progress.inner < set.bits; progress.inner += CHARACTER) {
    progress.spend();
    table[piece(bus, set, progress.inner, CHARACTER)] = 1;
  }
  const [member, forward] = [wanted === "in", end === "first"];
  for (; progress.done < string.bits; progress.done += CHARACTER) {
    progress.spend();
    const offset = forward ? progress.done : string.bits - CHARACTER - progress.done;
    const character = piece(bus, string, offset, CHARACTER);
    if ((only < 0 ? table[character] === 1 : character === only) === member) return offset / CHARACTER + 1;
  }
  return 0;
}

export function translate(progress: Progress, to: Span, from: Span, replacements: Span, originals: Span): void {
  const { bus, table } = progress;
  // An entry is one more than the replacement, so that zero means none. The first mention of a character counts.
  if (progress.inner === 0) table.fill(0);
  for (; progress.inner < originals.bits; progress.inner += CHARACTER) {
    progress.spend();
    const replacement =
      progress.inner < replacements.bits ? piece(bus, replacements, progress.inner, CHARACTER) : BLANK;
    table[piece(bus, originals, progress.inner, CHARACTER)] ||= replacement + 1;
  }
  for (; progress.done < to.bits; progress.done += CHARACTER) {
    progress.spend();
    const character = piece(bus, from, progress.done, CHARACTER);
    // A character can straddle two words, and a retry must not find it half translated.
    bus.writable(to.space, Math.floor((to.start + progress.done + CHARACTER - 1) / 36) % 2 ** 18);
    writeBits(bus, to.space, to.start + progress.done, CHARACTER, (table[character] || character + 1) - 1);
  }
}

export function reverse(progress: Progress, to: Span, from: Span, unit: number): void {
  for (const { bus } = progress; progress.done < to.bits; progress.done += unit) {
    progress.spend();
    writeBits(bus, to.space, to.start + progress.done, unit, piece(bus, from, from.bits - unit - progress.done, unit));
  }
}

/** The bits of `truth`, from the left, are the results for the pairs 00, 01, 10 and 11. */
export function combine(progress: Progress, to: Span, one: Span, other: Span, truth: number): void {
  const where = (bit: number): number => (truth & bit ? -1 : 0);
  const half = (x: number, y: number): number =>
    ((~x & ~y & where(8)) | (~x & y & where(4)) | (x & ~y & where(2)) | (x & y & where(1))) & 0o777777;
  fill(progress, to, (offset, width) => {
    const [x, y] = [piece(progress.bus, one, offset, width), piece(progress.bus, other, offset, width)];
    return (half(x / 2 ** 18, y / 2 ** 18) * 2 ** 18 + half(x, y)) % POWERS[width]!;
  });
}

export function repeat(progress: Progress, to: Span, from: Span): void {
  fill(progress, to, (offset, width) => {
    let field = 0;
    for (let taken = 0; taken < width;) {
      const phase = (offset + taken) % from.bits;
      const count = Math.min(width - taken, from.bits - phase);
      field = field * POWERS[count]! + piece(progress.bus, from, phase, count);
      taken += count;
    }
    return field;
  });
}
