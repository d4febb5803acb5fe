// What the compiler tells the user. A pass abandons a statement by `fail`; whoever loops over the statements
// catches that with `attempt` and goes on, so one compilation reports many mistakes.

import { unicodeFromText } from "../../store/vocabulary/text.ts";
import { MAX_DIAGNOSTICS } from "./limits.ts";
import type { Position } from "./source/source-file.ts";

/** Severity 1 is a warning, 3 means that no object segment is made, and 4 ends the compilation at once. */
const PROBLEMS = {
  syntax: { number: 1, severity: 3 },
  declaration: { number: 7, severity: 3 },
  "undeclared entry": { number: 64, severity: 1 },
  undeclared: { number: 77, severity: 1 },
  reference: { number: 102, severity: 3 },
  include: { number: 107, severity: 4 },
  argument: { number: 124, severity: 3 },
  character: { number: 159, severity: 3 },
  type: { number: 226, severity: 3 },
  unsupported: { number: 300, severity: 3 },
  limit: { number: 357, severity: 4 },
} as const;

export type Problem = keyof typeof PROBLEMS;

const ERROR = 3;
const FATAL = 4;

/** How much of a long line is shown on each side of the place. */
const CONTEXT = 100;

export class Diagnostic extends Error {
  readonly at: Position;
  readonly number: number;
  readonly severity: number;
  /** Where the statement begins, if that is known. As on Multics, the heading names its line. */
  statement: Position | undefined;

  constructor(at: Position, problem: Problem, message: string) {
    super(message);
    this.at = at;
    this.number = PROBLEMS[problem].number;
    this.severity = PROBLEMS[problem].severity;
  }

  get heading(): string {
    const kind = this.severity < ERROR ? `WARNING ${this.number}` : `ERROR ${this.number}, SEVERITY ${this.severity}`;
    const { file, line } = this.statement?.file === this.at.file ? this.statement : this.at;
    return `${kind} ON LINE ${line}${file.number > 0 ? ` OF ${file.name}` : ""}`;
  }

  /** The heading, the message, the source line, and a mark under the place. */
  describe(): string {
    const { text } = this.at.file;
    const { offset } = this.at;
    const nearby = text.slice(Math.max(0, offset - CONTEXT), offset);
    const before = printable(nearby.slice(nearby.lastIndexOf("\n") + 1)).trimStart();
    const after = printable(text.slice(offset, offset + CONTEXT).split("\n", 1)[0]!);
    const mark = " ".repeat(unicodeFromText(before).length);
    const isLater = this.statement?.file === this.at.file && this.statement.line !== this.at.line;
    return `${this.heading}\n${this.message}\nSOURCE: ${before}${after}\n        ${mark}^${isLater ? ` on line ${this.at.line}` : ""}\n`;
  }
}

function printable(text: string): string {
  return text.replace(/[\0-\x1f\x7f]/g, " ");
}

export function fail(at: Position, problem: Problem, message: string): never {
  throw new Diagnostic(at, problem, message);
}

export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** A bad declaration is met again at each use of its name, and is reported once. */
  private readonly seen = new Set<string>();
  private recoveries = 0;
  failed = false;

  report(at: Position, problem: Problem, message: string): void {
    this.record(new Diagnostic(at, problem, message));
  }

  /** Runs one unit of work; if it fails, notes why and gives undefined. */
  attempt<T>(work: () => T, statement?: Position): T | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Diagnostic) error.statement = statement;
      this.recover(error);
      return undefined;
    }
  }

  /** Notes an error that the compilation can go on from, and throws any other again. */
  recover(error: unknown): void {
    if (!(error instanceof Diagnostic) || error.severity === FATAL) throw error;
    this.record(error);
    if (++this.recoveries >= MAX_DIAGNOSTICS) fail(error.at, "limit", "There are too many errors to go on.");
  }

  record(diagnostic: Diagnostic): void {
    const key = `${diagnostic.heading} ${diagnostic.message}`;
    if (this.seen.has(key)) return;
    if (diagnostic.severity >= ERROR) this.failed = true;
    else if (this.all.length >= MAX_DIAGNOSTICS) return;
    this.seen.add(key);
    this.all.push(diagnostic);
  }
}
