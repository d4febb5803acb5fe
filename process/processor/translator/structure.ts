// Turns a region's jumps into JavaScript's loops and labelled blocks, which the engine optimises far better than a switch.
// A jump that fits neither, such as one into the middle of a loop, leaves the region and is dispatched afresh.
import type { Site } from "../code.ts";
import { fallsThrough, jumpTarget } from "./region.ts";

/** The offsets of a loop's first and last instructions. */
interface Loop {
  readonly head: number;
  end: number;
}

export class Structure {
  readonly #sites: readonly Site[];
  readonly #offsets: ReadonlySet<number>;
  /** In order of head. Any two are nested or apart. */
  readonly #loops: Loop[];
  /** The targets of forward jumps: each is the end of a block that opens where the innermost loop around it does. */
  readonly #blockEnds = new Set<number>();

  constructor(sites: readonly Site[]) {
    this.#sites = sites;
    this.#offsets = new Set(sites.map(({ offset }) => offset));
    const ends = new Map<number, number>();
    for (const site of sites) {
      const target = jumpTarget(site) ?? -1;
      if (target <= site.offset && this.#offsets.has(target)) ends.set(target, site.offset);
    }
    this.#loops = Array.from(ends, ([head, end]) => ({ head, end })).sort((one, other) => one.head - other.head);
    for (const inner of this.#loops) {
      for (const outer of this.#loopsAround(inner.head)) outer.end = Math.max(outer.end, inner.end);
    }
    sites.forEach((site, position) => {
      const next = fallsThrough(site) && sites[position + 1]?.offset !== site.next ? site.next : undefined;
      for (const target of [jumpTarget(site), next]) {
        if (target !== undefined && this.#canBreak(site.offset, target)) this.#blockEnds.add(target);
      }
    });
  }

  #loopsAround(offset: number): Loop[] {
    return this.#loops.filter(({ head, end }) => head < offset && offset <= end);
  }

  #canBreak(from: number, to: number): boolean {
    return to > from && this.#offsets.has(to) && this.#loopsAround(to).every(({ head }) => head <= from);
  }

  /** The statement that goes from one instruction to another, if the structure allows it. */
  transfer(from: number, to: number): string | undefined {
    if (to <= from && this.#offsets.has(to)) return `continue loop${to};`;
    return this.#canBreak(from, to) ? `break block${to};` : undefined;
  }

  isInLoop(offset: number): boolean {
    return this.#loops.some(({ head, end }) => head <= offset && offset <= end);
  }

  /** Whether anything but the instruction before it leads here. */
  isJoin(offset: number): boolean {
    return this.#blockEnds.has(offset) || this.#loops.some(({ head }) => head === offset);
  }

  /** Wraps the statements of each instruction in the loops and blocks. */
  arrange(statements: (site: Site, position: number) => string): string {
    const blocks = [...this.#blockEnds]
      .sort((one, other) => other - one)
      .map((end) => ({ end, loop: this.#loopsAround(end).at(-1) }));
    const openBlocks = (within: Loop | undefined): string =>
      blocks.map(({ end, loop }) => (loop === within ? `block${end}: {` : "")).join("");
    const lines = this.#sites.map((site, position) => {
      const loop = this.#loops.find(({ head }) => head === site.offset);
      const opening = loop ? `loop${loop.head}: for (;;) {${openBlocks(loop)}` : "";
      const closing = "break; }".repeat(this.#loops.filter(({ end }) => end === site.offset).length);
      return `${this.#blockEnds.has(site.offset) ? "}" : ""}${opening}${statements(site, position)}${closing}`;
    });
    return openBlocks(undefined) + lines.join("\n");
  }
}
