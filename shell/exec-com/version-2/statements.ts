// Cuts a version 2 exec_com into statements, before anything is expanded, so that no value can change its syntax.
// Nothing is refused here: a mistake is reported only when it is reached.
import type { ProcessView } from "../../../process/view.ts";
import { matchAt } from "../../../store/vocabulary/text.ts";
import { type Allowance, ITEM_COST } from "../../language/limits.ts";
import { readQuoted } from "../../language/scanner.ts";
import { trimWhite, trimWhiteEnd, trimWhiteStart } from "../../language/white-space.ts";
import type { Script } from "../script.ts";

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

export async function readStatements(process: ProcessView, script: Script, allowance: Allowance): Promise<Statement[]> {
  const statements: Statement[] = [];
  const add = (statement: Statement): void => {
    allowance.spend(2 * ITEM_COST);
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
