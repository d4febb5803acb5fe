// How the statements of a version 2 exec_com nest. It is worked out from the last statement to the first, so each
// construct finds its parts already measured, and no depth of nesting needs recursion.
import type { Statement } from "./statements.ts";

export class Structure {
  readonly statements: readonly Statement[];
  /** For each statement, the index after all that belongs to it. */
  private readonly ends: number[];
  /** For each &if that has an &else, the index of that. */
  private readonly elses = new Map<number, number>();
  /** Each &then, &else, &begin and &end that belongs to an earlier statement. */
  private readonly claimed = new Set<number>();
  /** Each &do and &begin that has its &end. */
  private readonly closed = new Set<number>();
  /** For each statement, the index of the next that is neither blank nor a comment, itself included. */
  private readonly significant: number[];
  /** Each &label, with the innermost &do or &begin around it. */
  readonly labels: { index: number; block: number | undefined }[] = [];

  constructor(statements: readonly Statement[]) {
    this.statements = statements;
    this.ends = Array<number>(statements.length).fill(0);
    this.significant = Array<number>(statements.length).fill(0);
    for (let index = statements.length - 1; index >= 0; index--) {
      const isBlank = this.keywordAt(index) === "comment" || statements[index]?.source === "";
      this.significant[index] = isBlank ? this.significantFrom(index + 1) : index;
      this.ends[index] = this.measure(index);
    }
    const blocks: number[] = [];
    statements.forEach(({ keyword }, index) => {
      if (keyword === "do" || keyword === "begin") blocks.push(index);
      else if (keyword === "end") blocks.pop();
      else if (keyword === "label") this.labels.push({ index, block: blocks.at(-1) });
    });
  }

  keywordAt(index: number): string | undefined {
    return this.statements[index]?.keyword;
  }

  significantFrom(index: number): number {
    return this.significant[index] ?? index;
  }

  endOf(index: number): number {
    return this.ends[index] ?? index;
  }

  elseOf(index: number): number | undefined {
    return this.elses.get(index);
  }

  isClaimed(index: number): boolean {
    return this.claimed.has(index);
  }

  isClosed(index: number): boolean {
    return this.closed.has(index);
  }

  holds(block: number, index: number): boolean {
    return block <= index && index < this.endOf(block);
  }

  private measure(index: number): number {
    switch (this.keywordAt(index)) {
      case "if": {
        const afterThen = this.claim("then", index + 1) ?? index + 1;
        const end = this.claim("else", afterThen);
        if (end !== undefined) this.elses.set(index, this.significantFrom(afterThen));
        return end ?? afterThen;
      }
      case "then":
      case "else": {
        const next = this.statements[index + 1];
        const onItsLine = next !== undefined && next.line === this.statements[index]?.line;
        return onItsLine && next.keyword !== "else" && next.keyword !== "end" ? this.endOf(index + 1) : index + 1;
      }
      case "on":
        return this.claim("begin", index + 1) ?? index + 1;
      case "do":
      case "begin": {
        let at = index + 1;
        while (at < this.statements.length && this.keywordAt(at) !== "end") at = this.endOf(at);
        const end = this.claim("end", at);
        if (end !== undefined) this.closed.add(index);
        return end ?? at;
      }
      default:
        return index + 1;
    }
  }

  /** If the next statement from `from` on is `keyword`, takes it and gives the index after it. */
  private claim(keyword: string, from: number): number | undefined {
    const index = this.significantFrom(from);
    if (this.keywordAt(index) !== keyword) return undefined;
    this.claimed.add(index);
    return this.endOf(index);
  }
}
