// The patterns of qedx, which other commands borrow. Only `.`, `*`, `^` first, `$` last and `\c` are special.
// `x*` takes all it can. `.*` stops at the first place where the rest matches, or else runs to the end of the line.
// A search advances every way of matching together, one character at a time, and never goes back: its time is at
// most the length of the text times that of the pattern, and it gives way as it goes.
import { fail } from "../../store/vocabulary/status.ts";
import type { Pausable, Span } from "./lines.ts";

/** A search does this much for each character of text, at worst. */
export const MAX_PATTERN_LENGTH = 1000;
/** Steps between checkpoints: a small part of a slice. */
const STEPS_PER_CHECKPOINT = 8192;
/** Characters skipped at once while looking for the pattern's fixed beginning. */
const SKIP_WINDOW = 32_768;
const MAX_PREFIX_LENGTH = 4;

/** The one-character spelling of `\c`. */
export const CONCEAL = "\x19";
const NEWLINE = 10;
const ANY = -1;

/** How many characters at `at` say "take the next one literally": `\c`, its one-character spelling, or none. */
export function concealerAt(text: string, at: number): number {
  if (text[at] === CONCEAL) return 1;
  return text[at] === "\\" && (text[at + 1] === "c" || text[at + 1] === "C") ? 2 : 0;
}

interface Element {
  readonly code: number;
  repeat: "once" | "most" | "fewest";
}

/** The ways of matching that are still open, best first: for each, the next element and where it began. */
class Threads {
  count = 0;
  readonly elements: number[] = [];
  readonly starts: number[] = [];
}

/** Steps since the last checkpoint. All patterns share the count, since one command may try thousands in turn. */
let work = 0;

/** One search at a time: a pattern belongs to the command that made it. */
export class Pattern {
  /** Whether it ends with `$`. The newline is not part of the match. */
  readonly atLineEnd: boolean = false;
  private readonly elements: Element[] = [];
  private readonly atLineStart: boolean;
  /** What every match begins with. */
  private readonly prefix: string = "";
  private threads = new Threads();
  private nextThreads = new Threads();
  /** The step in which each element last got a thread. A later thread for it could only do the same, and worse. */
  private readonly addedIn: number[];
  private step = 0;

  /** `source` is what stands between the slashes. */
  constructor(source: string) {
    if (source.length > MAX_PATTERN_LENGTH) fail("bigarg", "Regular expression is too long.");
    const { elements } = this;
    this.atLineStart = source.startsWith("^");
    for (let at = this.atLineStart ? 1 : 0; at < source.length; at++) {
      const character = source[at];
      const concealer = concealerAt(source, at);
      if (concealer > 0 && at + concealer < source.length) {
        at += concealer;
        elements.push({ code: source.charCodeAt(at), repeat: "once" });
      } else if (character === "*") {
        const repeated = elements.at(-1);
        if (repeated?.repeat !== "once") fail("badsyntax", "Invalid use of * in regular expression.");
        repeated.repeat = "most";
      } else if (character === "$" && at === source.length - 1) this.atLineEnd = true;
      else elements.push({ code: character === "." ? ANY : source.charCodeAt(at), repeat: "once" });
    }
    const isFixed = ({ code, repeat }: Element): boolean => code !== ANY && repeat === "once";
    for (const element of elements.slice(0, elements.findLastIndex(isFixed) + 1)) {
      if (element.code === ANY && element.repeat === "most") element.repeat = "fewest";
    }
    for (const element of elements.slice(0, MAX_PREFIX_LENGTH)) {
      if (!isFixed(element)) break;
      this.prefix += String.fromCharCode(element.code);
    }
    this.addedIn = Array<number>(elements.length + 1).fill(0);
  }

  /** A pattern that matches exactly `text`. */
  static literal(text: string): Pattern {
    // What is too long is refused all the same, without the work of escaping it.
    return new Pattern(
      text
        .slice(0, MAX_PATTERN_LENGTH + 1)
        .replace(/[.*^$\\]/g, "\\c$&")
        .replaceAll(CONCEAL, CONCEAL + CONCEAL),
    );
  }

  /** `/re/` is a pattern, and anything else stands for itself, as the -match of many commands has it. */
  static fromArgument(typed: string): Pattern {
    return typed.length > 2 && typed.startsWith("/") && typed.endsWith("/")
      ? new Pattern(typed.slice(1, -1))
      : Pattern.literal(typed);
  }

  async test(text: string, process: Pausable): Promise<boolean> {
    return (await this.find(text, process)) !== undefined;
  }

  /** The first match at or after `from`. `text` is one line or many; the last may lack its newline. */
  async find(text: string, process: Pausable, from = 0): Promise<Span | undefined> {
    // After a final newline there is no further line for an empty match to be in.
    const lastStart = text.endsWith("\n") ? text.length - 1 : text.length;
    let match: Span | undefined;
    this.threads.count = 0;
    for (let position = from; position <= text.length; position++) {
      if (++work > STEPS_PER_CHECKPOINT) {
        work = 0;
        await process.checkpoint();
      }
      if (this.threads.count === 0) {
        if (match) break;
        this.step++;
        position = this.skipToPrefix(text, position);
      }
      if (!match && position <= lastStart && (!this.atLineStart || position === 0 || text[position - 1] === "\n"))
        this.add(this.threads, 0, position);
      match = this.advance(text, position) ?? match;
    }
    return match;
  }

  /** Passes over text in which no match can begin, but not too much of it at once. */
  private skipToPrefix(text: string, position: number): number {
    if (this.prefix === "") return position;
    const window = text.slice(position, position + SKIP_WINDOW);
    const found = window.indexOf(this.prefix);
    const skipped = found >= 0 ? found : Math.max(0, window.length - this.prefix.length);
    work += skipped >> 3;
    return position + skipped;
  }

  /** Offers the character at `position` to every thread. Gives the best match that ends there. */
  private advance(text: string, position: number): Span | undefined {
    const { threads, nextThreads } = this;
    const code = position < text.length ? text.charCodeAt(position) : undefined;
    let match: Span | undefined;
    work += threads.count;
    nextThreads.count = 0;
    this.step++;
    for (let thread = 0; thread < threads.count && !match; thread++) {
      const index = threads.elements[thread] ?? 0;
      const start = threads.starts[thread] ?? 0;
      const element = this.elements[index];
      if (!element) {
        if (!this.atLineEnd || code === undefined || code === NEWLINE) match = { start, end: position };
      } else if (code !== undefined && (element.code === ANY ? code !== NEWLINE : code === element.code)) {
        this.add(nextThreads, element.repeat === "once" ? index + 1 : index, start);
      }
    }
    this.threads = nextThreads;
    this.nextThreads = threads;
    return match;
  }

  /** Adds a thread at an element and, if that may match nothing, at the one after it, the preferred one first. */
  private add(threads: Threads, index: number, start: number): void {
    if (this.addedIn[index] === this.step) return;
    this.addedIn[index] = this.step;
    const repeat = this.elements[index]?.repeat;
    if (repeat === "fewest") this.add(threads, index + 1, start);
    threads.elements[threads.count] = index;
    threads.starts[threads.count++] = start;
    if (repeat === "most") this.add(threads, index + 1, start);
  }
}
