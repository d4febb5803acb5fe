// The command processor. A line is read and run one command at a time: first the command's active strings are
// evaluated, left to right, and then its iteration begins. A syntax error or an unknown name drops the rest of the line.
import { callCommand, callFunction } from "../../process/calls/command-calls.ts";
import { processLocal } from "../../process/execution/process-local.ts";
import { reportError } from "../../process/io/command-errors.ts";
import type { ProcessView } from "../../process/view.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { findCommand, UnknownCommand } from "./find-command.ts";
import { iterate, IterationSet, WordList } from "./iteration.ts";
import { type TextBudget, checkLineLength, checkNesting, interpreting } from "./limits.ts";
import { Pipe } from "./pipes.ts";
import { type Ending, type Rescan, Scanner } from "./scanner.ts";

/** Runs a command line. Gives false if it was abandoned, which has then been reported. */
export async function runCommandLine(process: ProcessView, line: string): Promise<boolean> {
  try {
    await interpreting(process, "command_processor_", (budget) => new Evaluator(process, budget).runLine(line));
    return true;
  } catch (error) {
    if (!isStatus(error)) throw error;
    await reportError(process, error instanceof UnknownCommand ? "" : "command_processor_", error);
    return false;
  }
}

/**
 * The value of an active string, given without its brackets. Errors of syntax are thrown. A value that is rescanned
 * comes back as its words, without their quotes, with blanks between them and semicolons between its iterations.
 */
export function evaluateActiveString(process: ProcessView, text: string, rescan: Rescan = "none"): Promise<string> {
  return interpreting(process, "command_processor_", (budget) => new Evaluator(process, budget).valueOf(text, rescan));
}

const isPipe = (ending: Ending): boolean => ending === ";|" || ending === ";||";
const closesBracket = (ending: Ending): boolean => ending === "]" || ending === "|]";

class Evaluator {
  private readonly process: ProcessView;
  private readonly budget: TextBudget;

  constructor(process: ProcessView, budget: TextBudget) {
    this.process = process;
    this.budget = budget;
  }

  async runLine(line: string): Promise<void> {
    checkLineLength(line.length);
    const { process } = this;
    const scanner = new Scanner(line);
    let pipe: Pipe | undefined;
    try {
      for (let ending: Ending | undefined; ending !== "end"; this.budget.release()) {
        this.budget.spend(line.length);
        const words = new WordList(this.budget);
        ending = await this.readWords(scanner, words, 0);
        if (ending === ")") throw new StatusError("unbalanced_parentheses");
        if (closesBracket(ending)) throw new StatusError("unbalanced_brackets");
        if (ending === ";||") throw misplacedDoubleBar();

        if (ending === ";|") await (pipe ??= new Pipe(process)).runComponent(words);
        else if (pipe) {
          await pipe.runLastComponent(words);
          pipe = undefined;
        } else {
          for (const [name = "", ...args] of iterate(words.commands)) {
            await callCommand(process, await findCommand(process, name), args);
          }
        }
      }
    } finally {
      await pipe?.close();
    }
  }

  async valueOf(text: string, rescan: Rescan): Promise<string> {
    checkLineLength(text.length);
    this.budget.spend(text.length);
    const words = new WordList(this.budget);
    await this.evaluate(new Scanner(text), words, rescan, 1, true);
    const runs: string[] = [];
    let length = 0;
    for (const run of iterate(words.commands)) {
      await this.process.checkpoint();
      for (const word of run) length += word.length + 1;
      checkLineLength(length - 1);
      runs.push(run.join(" "));
    }
    return runs.join(";");
  }

  /** Reads up to a semicolon, a closing bracket or parenthesis, or the end, and gives which it was. */
  private async readWords(scanner: Scanner, words: WordList, depth: number): Promise<Ending> {
    checkNesting(depth);
    for (;;) {
      await this.process.checkpoint();
      const token = scanner.next();
      if (token.kind === "text") words.add(token.text);
      else if (token.kind === "blank") words.startsWord = true;
      else if (token.kind === "(") words.add(await this.readSet(scanner, depth + 1));
      else if (token.kind === "[") await this.evaluate(scanner, words, token.rescan, depth + 1);
      else return token.kind;
    }
  }

  private async readSet(scanner: Scanner, depth: number): Promise<IterationSet> {
    const elements = new WordList(this.budget);
    const ending = await this.readWords(scanner, elements, depth);
    if (ending !== ")") throw new StatusError("unbalanced_parentheses");
    // Semicolons and newlines that a value brought in only separate elements.
    return new IterationSet(elements.commands.flat());
  }

  /** Evaluates the active string whose opening bracket has been read, and adds its values to `into`. */
  private async evaluate(
    scanner: Scanner,
    into: WordList,
    rescan: Rescan,
    depth: number,
    isWhole = false,
  ): Promise<void> {
    const { process } = this;
    const readCommand = async (): Promise<[WordList, Ending]> => {
      const words = new WordList(this.budget);
      const ending = await this.readWords(scanner, words, depth);
      if (ending === ")") throw new StatusError("unbalanced_parentheses");
      if (isWhole ? closesBracket(ending) : ending === "end") throw new StatusError("unbalanced_brackets");
      return [words, ending];
    };

    const piecesBefore = into.pieces;
    for (let isFirst = true; ; isFirst = false) {
      const [words, ending] = await readCommand();
      if (isPipe(ending)) {
        if (!isFirst) throw new StatusError("bad_pipe_syntax", "\nPipes and functions cannot share their brackets.");
        return this.insert(await this.outputOfPipe(words, ending, readCommand), into, rescan, depth);
      }
      if (isFirst && ending !== ";" && words.pieces === 0) throw new StatusError("null_brackets");
      let separate = !isFirst;
      for (const [name = "", ...args] of iterate(words.commands)) {
        const value = await callFunction(process, await findCommand(process, name), args);
        if (separate && into.pieces > piecesBefore && (value !== "" || rescan === "none")) into.startsWord = true;
        await this.insert(value, into, rescan, depth);
        separate = ending !== "|]";
      }
      if (ending !== ";") return;
    }
  }

  private async outputOfPipe(
    first: WordList,
    mark: Ending,
    readCommand: () => Promise<[WordList, Ending]>,
  ): Promise<string> {
    const pipe = new Pipe(this.process);
    try {
      for (let [words, ending] = [first, mark]; ;) {
        await pipe.runComponent(words);
        const keepsNewlines = ending === ";||";
        [words, ending] = await readCommand();
        if (words.pieces === 0 && (ending === "end" || closesBracket(ending))) return await pipe.value(keepsNewlines);
        if (keepsNewlines) throw misplacedDoubleBar();
        if (!isPipe(ending))
          throw new StatusError("bad_pipe_syntax", '\nPipe active strings must end with ";|]" or ";||]"');
      }
    } finally {
      await pipe.close();
    }
  }

  /** A value is scanned by itself, so it must balance. What follows the closing bracket joins its last word. */
  private async insert(value: string, into: WordList, rescan: Rescan, depth: number): Promise<void> {
    if (rescan === "none") return into.add(value);
    this.budget.spend(value.length);
    const scanner = new Scanner(value, rescan === "tokens");
    const piecesBefore = into.pieces;
    for (let ending; (ending = await this.readWords(scanner, into, depth)) !== "end"; into.endCommand()) {
      if (ending === ")") throw new StatusError("unbalanced_parentheses");
      if (closesBracket(ending)) throw new StatusError("unbalanced_brackets");
      if (isPipe(ending)) throw new StatusError("bad_pipe_syntax", "\nA function's value cannot hold a pipe.");
    }
    if (into.pieces > piecesBefore) into.startsWord = false;
  }
}

function misplacedDoubleBar(): StatusError {
  return new StatusError("bad_pipe_syntax", '\nThe string ";||" may only appear at the end of pipe active strings.');
}

/** What a typed line is given to. Abbreviation processing puts itself here. */
export const typedLines = processLocal(() => ({ run: runCommandLine }));

/** Runs a line as if typed, with the user's abbreviations unless in an inner ring. False if it was abandoned. */
export function executeLine(process: ProcessView, line: string): Promise<boolean> {
  const run = process.isInInnerRing ? runCommandLine : typedLines(process).run;
  return run(process, line);
}
