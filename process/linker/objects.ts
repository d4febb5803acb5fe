// The tables of the object segments lately in use, shared by all processes so that each is read once.
// The linker reads them with the supervisor's access, since a gate's caller may not. The text is left out: the
// processor fetches that from the segment, a page at a time, as it comes to it.
import { ObjectSegment, tablesStart } from "../../machine/objects/reader.ts";
import type { Segment } from "../../store/hierarchy/entries.ts";
import type { Contents } from "../../store/paging/contents.ts";
import type { Pager } from "../../store/paging/pager.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { BITS_PER_SEGMENT, BITS_PER_WORD, newWords, WORDS_PER_PAGE } from "../../store/vocabulary/words.ts";
import type { ExecutionView } from "../execution/execution.ts";

/** 16 MB: eight objects of the greatest size, or about a thousand ordinary ones. */
const OBJECT_CACHE_WORDS = 2 ** 21;

export class ObjectCache {
  /** Least recently used first. */
  private readonly objects = new Map<Contents, { version: number; object: ObjectSegment }>();
  private readonly pager: Pager;
  private words = 0;

  constructor(pager: Pager) {
    this.pager = pager;
  }

  /** The object, if it is at hand. */
  peek(contents: Contents, version: number): ObjectSegment | undefined {
    const cached = this.objects.get(contents);
    if (cached?.version !== version) return undefined;
    this.objects.delete(contents);
    this.objects.set(contents, cached);
    return cached.object;
  }

  /** Throws a StatusError unless the segment is an object. What it gives is true of the segment as it is on return. */
  async read(process: ExecutionView, branch: Segment): Promise<ObjectSegment> {
    const { contents, bitCount } = branch;
    const { version } = contents;
    const cached = this.peek(contents, version);
    if (cached?.words.length === bitCount / BITS_PER_WORD) return cached;
    const isPossible = bitCount > 0 && bitCount <= BITS_PER_SEGMENT && bitCount % BITS_PER_WORD === 0;
    const words = newWords(isPossible ? bitCount / BITS_PER_WORD : 0);
    const { pager } = this;
    const requireUnchanged = (): void => {
      if (branch.deleted || branch.contents !== contents || contents.version !== version) {
        throw new StatusError("bad_segment", "It changed while it was being linked.");
      }
    };
    for (let end = words.length; end > (end === words.length ? 0 : tablesStart(words, end));) {
      const page = Math.ceil(end / WORDS_PER_PAGE) - 1;
      await process.complete(() => {
        requireUnchanged();
        const { base } = pager.touch(contents, page);
        words.set(pager.core.words.subarray(base, base + end - page * WORDS_PER_PAGE), page * WORDS_PER_PAGE);
      });
      end = page * WORDS_PER_PAGE;
    }
    requireUnchanged();
    const object = new ObjectSegment(words);
    this.keep(contents, version, object);
    return object;
  }

  private keep(contents: Contents, version: number, object: ObjectSegment): void {
    this.forget(contents);
    this.objects.set(contents, { version, object });
    this.words += object.words.length + WORDS_PER_PAGE;
    for (const oldest of this.objects.keys()) {
      if (this.words <= OBJECT_CACHE_WORDS) break;
      this.forget(oldest);
    }
  }

  /** Each counts for a page more than its words, which covers what is made from them. */
  private forget(contents: Contents): void {
    const cached = this.objects.get(contents);
    if (cached) this.words -= cached.object.words.length + WORDS_PER_PAGE;
    this.objects.delete(contents);
  }
}
