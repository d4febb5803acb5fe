// PL/I areas. All of an area's bookkeeping lies in the area itself, as offsets from its start, so it can be copied
// or kept in a segment. A program can overwrite any of it: each offset is checked before use, and every search ends.
//
//   header   0 version   1 size   2 size of the last block | first word never used
//            3 flags   4 next segment of an extensible area
//            6 to 23 heads of the lists of free blocks, by the power of two of their size
//   block    0 size | size of the block before   1 offset of this block | state   2... data
//            A free block keeps its neighbours in its list in word 2, as next | previous.
//
// Free blocks are never adjacent to each other or to the unused end: they are merged at once.
import { WordedError } from "../../store/vocabulary/status.ts";
import { lowerHalf, upperHalf } from "../../store/vocabulary/words.ts";

export const AREA_HEADER_WORDS = 24;
export const AreaHeader = { version: 0, size: 1, unused: 2, flags: 3, next: 4, lists: 6 } as const;
const VERSION = 1;
const LIST_COUNT = 18;
const BLOCK_HEADER_WORDS = 2;
const LEAST_BLOCK_WORDS = 4;
const IN_USE = 0o525252;
const FREE = 0o252525;
const HALF = 2 ** 18;
/** So many blocks of nearly the right size are tried before a larger one is split. */
const QUICK_SEARCH = 8;
/** And so many before the area is said to be full. A search cannot be interrupted, so it must be short. */
const LAST_SEARCH = 512;

/** Unsigned words by their offset from the start of an area. A negative offset reaches a header from its block. */
export interface AreaWords {
  read(offset: number): Promise<number>;
  write(offset: number, word: number): Promise<void>;
}

export class DamagedArea extends WordedError {
  constructor(explanation: string) {
    super("bad_index", explanation);
  }
}

interface Block {
  offset: number;
  size: number;
  sizeBefore: number;
  state: number;
}

const halves = (word: number): [number, number] => [upperHalf(word), lowerHalf(word)];
const listFor = (size: number): number => AreaHeader.lists + 31 - Math.clz32(size);

/** The first words of an empty area; the rest of its header is zero. */
export function emptyAreaHeader(words: number, flags = 0): number[] {
  const header = [VERSION, Math.min(Math.max(words, 0), HALF - 1), AREA_HEADER_WORDS, flags];
  return [...header, ...Array<number>(AREA_HEADER_WORDS - header.length).fill(0)].slice(0, Math.max(words, 2));
}

/** How far the data of a block, given as offset 0 of `words`, is from the start of its area. */
export async function offsetInArea(words: AreaWords): Promise<number> {
  const [offset, state] = halves(await words.read(-1));
  if (state !== IN_USE) throw new DamagedArea("The storage to be freed is not allocated.");
  return offset + BLOCK_HEADER_WORDS;
}

export class Area {
  readonly size: number;
  private readonly words: AreaWords;
  private unused: number;
  private lastSize: number;

  private constructor(words: AreaWords, size: number, end: number) {
    this.words = words;
    this.size = size;
    [this.lastSize, this.unused] = halves(end);
  }

  static async open(words: AreaWords): Promise<Area> {
    if ((await words.read(AreaHeader.version)) !== VERSION) throw new DamagedArea("The area has no valid header.");
    const size = await words.read(AreaHeader.size);
    const area = new Area(words, size, size < AREA_HEADER_WORDS ? size : await words.read(AreaHeader.unused));
    if (size >= HALF || area.unused > size) throw new DamagedArea("The header of the area has been overwritten.");
    return area;
  }

  /** The words that a copy of this area needs. */
  get extent(): number {
    return this.unused;
  }

  /** The offset of so many words, on an even address, or undefined if there is no room. */
  async allocate(words: number): Promise<number | undefined> {
    const size = Math.max(words + (words % 2) + BLOCK_HEADER_WORDS, LEAST_BLOCK_WORDS);
    if (size + AREA_HEADER_WORDS > this.size) return undefined;
    let block = await this.search(listFor(size), size, QUICK_SEARCH);
    const end = AreaHeader.lists + LIST_COUNT;
    for (let list = listFor(size) + 1; !block && list < end; list++) block = await this.search(list, size, 1);
    if (!block && this.unused + size <= this.size) {
      const offset = this.unused;
      await this.writeBlock({ offset, size, sizeBefore: this.lastSize, state: IN_USE });
      await this.setEnd(offset + size, size);
      return offset + BLOCK_HEADER_WORDS;
    }
    block ??= await this.search(listFor(size), size, LAST_SEARCH);
    if (!block) return undefined;

    await this.unlist(block);
    const spare = block.size - size;
    if (spare >= LEAST_BLOCK_WORDS) await this.list(block.offset + size, spare, size);
    await this.writeBlock({ ...block, size: spare >= LEAST_BLOCK_WORDS ? size : block.size, state: IN_USE });
    return block.offset + BLOCK_HEADER_WORDS;
  }

  async free(dataOffset: number): Promise<void> {
    const block = await this.blockAt(dataOffset - BLOCK_HEADER_WORDS);
    let { offset, sizeBefore } = block;
    let end = offset + block.size;
    await this.writeBlock({ ...block, state: FREE });
    const after = end < this.unused ? await this.blockAt(end) : undefined;
    if (after?.state === FREE) {
      await this.unlist(after);
      end += after.size;
    }
    const before = sizeBefore > 0 ? await this.blockAt(offset - sizeBefore) : undefined;
    if (before?.state === FREE) {
      await this.unlist(before);
      ({ offset, sizeBefore } = before);
    }
    if (end === this.unused) await this.setEnd(offset, sizeBefore);
    else await this.list(offset, end - offset, sizeBefore);
  }

  private async search(list: number, size: number, tries: number): Promise<Block | undefined> {
    for (let offset = await this.words.read(list); offset !== 0 && tries-- > 0;) {
      const block = await this.blockAt(offset, FREE);
      if (block.size >= size) return block;
      [offset] = halves(await this.words.read(offset + BLOCK_HEADER_WORDS));
    }
    return undefined;
  }

  private async blockAt(offset: number, expected?: number): Promise<Block> {
    if (offset >= AREA_HEADER_WORDS && offset + LEAST_BLOCK_WORDS <= this.unused) {
      const [size, sizeBefore] = halves(await this.words.read(offset));
      const [claimed, state] = halves(await this.words.read(offset + 1));
      const sized = size >= LEAST_BLOCK_WORDS && offset + size <= this.unused;
      const stated = expected === undefined ? state === FREE || state === IN_USE : state === expected;
      if (claimed === offset && sized && stated) return { offset, size, sizeBefore, state };
    }
    throw new DamagedArea(`The block at offset ${offset.toString(8)} of the area has been overwritten.`);
  }

  private async writeBlock({ offset, size, sizeBefore, state }: Block): Promise<void> {
    await this.words.write(offset, size * HALF + sizeBefore);
    await this.words.write(offset + 1, offset * HALF + state);
  }

  private async setEnd(unused: number, lastSize: number): Promise<void> {
    [this.unused, this.lastSize] = [unused, lastSize];
    await this.words.write(AreaHeader.unused, lastSize * HALF + unused);
  }

  /** Makes a free block, which always has a block in use after it. */
  private async list(offset: number, size: number, sizeBefore: number): Promise<void> {
    await this.writeBlock({ offset, size, sizeBefore, state: FREE });
    await this.writeBlock({ ...(await this.blockAt(offset + size)), sizeBefore: size });
    const next = await this.words.read(listFor(size));
    if (next !== 0) await this.relink(next, { previous: offset });
    await this.words.write(offset + BLOCK_HEADER_WORDS, next * HALF);
    await this.words.write(listFor(size), offset);
  }

  private async unlist({ offset, size }: Block): Promise<void> {
    const [next, previous] = halves(await this.words.read(offset + BLOCK_HEADER_WORDS));
    if (next !== 0) await this.relink(next, { previous });
    if (previous !== 0) await this.relink(previous, { next });
    else await this.words.write(listFor(size), next);
  }

  private async relink(offset: number, change: { next?: number; previous?: number }): Promise<void> {
    await this.blockAt(offset, FREE);
    const [next, previous] = halves(await this.words.read(offset + BLOCK_HEADER_WORDS));
    await this.words.write(offset + BLOCK_HEADER_WORDS, (change.next ?? next) * HALF + (change.previous ?? previous));
  }
}
