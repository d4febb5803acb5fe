// The command processor. A line is read and run one command at a time: first the command's active strings are
// evaluated, left to right, and then its iteration begins. A syntax error or an unknown name drops the rest of the line.
import { reportError } from "../../process/conditions/command-errors.ts";
import type { Process } from "../../process/process.ts";
import { callCommand, callFunction } from "../../process/stack/command-calls.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { findCommand, UnknownCommand } from "./find-command.ts";
import { iterate, type Word } from "./iteration.ts";

export const MAX_LINE_LENGTH = 2 ** 20;
export const MAX_NESTING = 100;

const TOKEN = /[ \t\n\v\f\r]+|"[^"]*"?|\|{0,2}\[|\|?\]|[;()|]|[^ \t\n\v\f\r"[\];()|]+/y;
const BLANK = /^[ \t\n\v\f\r]/;

/** Runs a command line. Gives false if it was abandoned, which has then been reported. */
export async function runCommandLine(process: Process, line: string): Promise<boolean> {
  try {
    await process.calls.inFrame({ name: "command_processor_" }, () => new Line(process, line).run());
    return true;
  } catch (error) {
    if (!isStatus(error)) throw error;
    await reportError(process, error instanceof UnknownCommand ? "" : "command_processor_", error);
    return false;
  }
}

/** The value of an active string, given without its brackets. Errors of syntax are thrown. */
export function evaluateActiveString(process: Process, text: string, _rescan?: string): Promise<string> {
  return process.calls.inFrame({ name: "command_processor_" }, () => new Line(process, `${text}]`).evaluate(0));
}

class Line {
  private readonly process: Process;
  /** The line, and after it the values that are being scanned again. */
  private readonly inputs: { text: string; at: number }[] = [];
  private room = MAX_LINE_LENGTH;

  constructor(process: Process, text: string) {
    this.process = process;
    this.scanNext(text);
  }

  async run(): Promise<void> {
    for (let end: string | undefined = ";"; end === ";";) {
      const words: Word[] = [];
      end = await this.readWords(words, 0);
      if (end === ")") throw new StatusError("unbalanced_parentheses");
      if (end?.endsWith("]")) throw new StatusError("unbalanced_brackets");
      for (const [name = "", ...args] of iterate(words)) {
        await callCommand(this.process, await findCommand(this.process, name), args);
      }
    }
  }

  /** Evaluates the active string whose opening bracket has been read. */
  async evaluate(depth: number): Promise<string> {
    const values: string[] = [];
    for (let length = 0; ;) {
      const words: Word[] = [];
      const end = await this.readWords(words, depth + 1);
      if (end === undefined) throw new StatusError("unbalanced_brackets");
      if (end === ")") throw new StatusError("unbalanced_parentheses");
      for (const [name = "", ...args] of iterate(words)) {
        const value = await callFunction(this.process, await findCommand(this.process, name), args);
        if ((length += value.length + 1) > this.room) throw new StatusError("command_line_overflow");
        values.push(value);
      }
      if (end !== ";") return values.join(end === "|]" ? "" : " ");
    }
  }

  /** Reads up to a semicolon, a closing bracket or parenthesis, or the end, and gives which it was. */
  private async readWords(words: Word[], depth: number): Promise<string | undefined> {
    if (depth > MAX_NESTING) throw new StatusError("command_line_overflow", `Nesting is limited to ${MAX_NESTING}.`);
    let word: Word | undefined;
    const add = (piece: Word[number]): void => {
      if (!word) words.push((word = []));
      word.push(piece);
    };
    const addText = (token: string, follows: boolean): void => {
      if (BLANK.test(token)) word = undefined;
      else if (!token.startsWith('"')) add(token);
      else if (token.length < 2 || !token.endsWith('"')) throw new StatusError("unbalanced_quotes");
      else add((follows ? '"' : "") + token.slice(1, -1));
    };

    for (let previous = ""; ;) {
      await this.process.checkpoint();
      const token = this.nextToken();
      if (token === undefined || /^(;|\)|\|?\])$/.test(token)) return token;
      if (token === "(") {
        const elements: Word[] = [];
        if ((await this.readWords(elements, depth + 1)) !== ")") throw new StatusError("unbalanced_parentheses");
        add({ elements });
      } else if (token === "[") this.scanNext(await this.evaluate(depth));
      else if (token === "||[") add(this.spend(await this.evaluate(depth)));
      else if (token === "|[") {
        let last = "";
        for (const [piece] of this.spend(await this.evaluate(depth)).matchAll(/\s+|"[^"]*"?|[^\s"]+/g)) {
          addText(piece, last.startsWith('"'));
          last = piece;
        }
      } else addText(token, previous.startsWith('"') && this.inputs.at(-1)?.at !== token.length);
      previous = this.inputs.at(-1)?.at === this.inputs.at(-1)?.text.length ? "" : token;
    }
  }

  private spend(text: string): string {
    if ((this.room -= text.length) < 0) throw new StatusError("command_line_overflow");
    return text;
  }

  private scanNext(text: string): void {
    this.inputs.push({ text: this.spend(text), at: 0 });
  }

  private nextToken(): string | undefined {
    for (let input = this.inputs.at(-1); input; this.inputs.pop(), input = this.inputs.at(-1)) {
      TOKEN.lastIndex = input.at;
      const token = TOKEN.exec(input.text)?.[0];
      if (token === undefined) continue;
      input.at += token.length;
      return token;
    }
    return undefined;
  }
}
