// The syntax of a version 2 exec_com: its statements, how they nest, and the operands of those that set modes.
// Statements are found before anything is expanded, so that no value can change the syntax. A mistake is reported only
// when it is reached.
import type { Switches } from "../../../process/io/switches.ts";
import type { ProcessView } from "../../../process/view.ts";
import { fail } from "../../../store/vocabulary/status.ts";
import { matchAt } from "../../../store/vocabulary/text.ts";
import { ITEM_COST, type TextBudget } from "../../language/limits.ts";
import { readQuoted } from "../../language/scanner.ts";
import { trimWhite, trimWhiteEnd, trimWhiteStart } from "../../language/white-space.ts";
import type { Script } from "../script.ts";
import { LINE_TYPES, type LineType, onOrOff, traceForm, type TraceSetting } from "../tracing.ts";

export const KEYWORDS = (
  "attach begin default detach do else end exit goto if label list_variables lsv on print print_nnl print_switch " +
  "print_switch_nnl quit ready ready_mode ready_proc return revert set signal then trace version"
).split(" ");

/** What follows one of these on its line is another statement. */
const TAKE_NOTHING = new Set(["then", "else", "do", "begin", "end"]);

export interface Statement {
  /** One of KEYWORDS, or "comment", or "data" for a command or input line. */
  readonly keyword: string;
  /** Without the keyword. A data line keeps the white space around it. */
  readonly operand: string;
  /** Counting from 1. */
  readonly line: number;
  readonly source: string;
}

/** Where, outside any &"...", the first of the `wanted` constructs begins, or -1. */
function find(text: string, wanted: RegExp): number {
  for (let at = text.indexOf("&"); at >= 0;) {
    if (matchAt(wanted, text, at)) return at;
    const end = text[at + 1] === '"' ? readQuoted(text, at + 1)?.end : at + 2;
    at = end === undefined ? -1 : text.indexOf("&", end);
  }
  return -1;
}

const COMMENT = /&-/y;
const CLAUSE = /(?<=[^])&(?:then|else|begin|end)(?![a-z_])/y;

export async function readStatements(process: ProcessView, script: Script, budget: TextBudget): Promise<Statement[]> {
  const statements: Statement[] = [];
  const add = (statement: Statement): void => {
    budget.spend(2 * ITEM_COST);
    statements.push(statement);
  };
  /** The line that continuations may still be added to, and the comments that lie within or after it. */
  let open: { text: string; line: number } | undefined;
  let comments: Statement[] = [];
  const flush = async (): Promise<void> => {
    for (const statement of open ? split(open.text, open.line) : []) {
      await process.checkpoint();
      add(statement);
    }
    comments.forEach(add);
    [open, comments] = [undefined, []];
  };

  for (let index = script.start; index < script.lines.length; index++) {
    await process.checkpoint();
    const source = script.lines[index] ?? "";
    const commentAt = find(source, COMMENT);
    const text = commentAt < 0 ? source : trimWhiteEnd(source.slice(0, commentAt));
    const start = trimWhiteStart(text);
    if (open && start.startsWith("&+")) open.text += start.slice(2);
    else if (start !== "" || commentAt < 0) {
      await flush();
      open = { text, line: index + 1 };
    }
    if (commentAt >= 0)
      comments.push({ keyword: "comment", operand: source.slice(commentAt), line: index + 1, source });
  }
  await flush();
  return statements;
}

function* split(text: string, line: number): Generator<Statement> {
  let left = text;
  do {
    const start = trimWhiteStart(left);
    const word = /^&([a-z_]+)/.exec(start)?.[1] ?? "";
    const keyword = KEYWORDS.includes(word) ? word : "data";
    const whole = keyword === "data" ? left : start;
    const end = TAKE_NOTHING.has(keyword) ? word.length + 1 : find(whole, CLAUSE);
    const own = end < 0 ? whole : trimWhiteEnd(whole.slice(0, end));
    yield {
      keyword,
      operand: keyword === "data" ? own : trimWhite(own.slice(word.length + 1)),
      line,
      source: trimWhite(own),
    };
    left = end < 0 ? "" : trimWhiteStart(whole.slice(end));
  } while (left !== "");
}

/**
 * How the statements nest. It is worked out from the last statement to the first, so each construct finds its parts
 * already measured, and no depth of nesting needs recursion.
 */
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

export function readTrace(
  words: readonly string[],
  switches: Switches,
): { types: readonly LineType[]; setting: TraceSetting } {
  const types: LineType[] = [];
  const setting: TraceSetting = {};
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? "";
    const following = (): string => {
      const value = words[++at];
      if (value === undefined) fail("noarg", `No value specified for ${word}.`);
      return value;
    };
    const type = LINE_TYPES.find((each) => word === `&${each}`);
    const form = word.startsWith("&") ? traceForm(word.slice(1)) : undefined;
    const on = onOrOff(word);
    if (type) types.push(type);
    else if (form) Object.assign(setting, { form, on: true });
    else if (on !== undefined) setting.on = on;
    else if (word === "&prefix") setting.prefix = following();
    else if (word === "&osw" || word === "&output_switch") setting.output = switches.named(following());
    else if (word === "&all_types") types.push(...LINE_TYPES);
    else fail("bad_arg", `Invalid &trace keyword ${word}`);
  }
  return {
    types: types.length > 0 ? types : LINE_TYPES,
    setting: Object.keys(setting).length > 0 ? setting : { on: true },
  };
}

export function readMode(keyword: string, [word = "on", ...others]: readonly string[]): boolean {
  const on = onOrOff(word);
  if (others.length > 0) fail("too_many_args", `Too many arguments for ${keyword}.`);
  if (on === undefined) fail("bad_arg", `Invalid argument to ${keyword}: ${word}`);
  return on;
}

/** Whether input lines lose the white space around them. */
export function readTrim([word = "&trim", ...others]: readonly string[]): boolean {
  if (word !== "&trim") fail("badopt", `Invalid &attach control argument ${word}.`);
  return readMode("&attach &trim", others);
}
