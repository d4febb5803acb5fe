// Expands the &constructs of one version 2 statement. What a construct gives is never expanded again.
import type { ProcessView } from "../../../process/view.ts";
import { fail } from "../../../store/vocabulary/status.ts";
import { matchAt } from "../../../store/vocabulary/text.ts";
import { evaluateActiveString } from "../../language/command-processor.ts";
import { checkLineLength, checkNesting, ITEM_COST, TextBudget } from "../../language/limits.ts";
import { readQuoted, RESCAN_BY_BARS, Scanner } from "../../language/scanner.ts";
import { type Quoting, Substitution } from "../../language/substitution.ts";
import { isWhite, trimWhiteEnd } from "../../language/white-space.ts";
import { KEYWORDS } from "./statements.ts";

export interface Scope {
  readonly process: ProcessView;
  /** The arguments, with defaults for those not given. A hole has neither. */
  parameters(): readonly (string | undefined)[];
  variable(name: string): string | undefined;
  property(name: string): string;
}

const CHARACTERS = new Map(
  Object.entries({
    AMP: "&",
    SP: " ",
    BS: "\b",
    HT: "\t",
    VT: "\v",
    FF: "\f",
    NP: "\f",
    NL: "\n",
    LF: "\n",
    CR: "\r",
    QT: '"',
  }),
);

const PLAIN = /[ \t\v\f]+|[^ \t\v\f&"()[\]]+|[^&]/y;
const PARAMETER = /&([qr]?)(f?)(?:(\d)|(\()|(?<!&)&n)/y;
const ACTIVE_STRING = /&(\|{0,2})\[/y;
const CHARACTER = /&(AMP|SP|BS|HT|VT|FF|NP|NL|LF|CR|QT)(\()?/y;
const PROPERTY =
  /&(!|n|handlers|was_attached|cond(?:ition)?_name|ec_(?:name|dir|path|switch)|is_(?:absin|active_function|af|attached|input_line))/y;
/** These are for the statement that they stand in, and expand to themselves. */
const OPTION =
  /&(?:all|both|command|comment|continue|control|ex|input|match|osw|output_switch|prefix|trim|undef|unexpanded|val|var)/y;
const UNKNOWN = /&[^ \t()]{0,32}/y;

const refuse = (message: string): never => {
  fail("badsyntax", message);
};

/** Where expanded text goes. */
class Output {
  word = new Substitution();
  /** Whether there is a word, even if it is empty. */
  hasWord = false;
  /** Whether white space in the source, or in an unprotected value, ends a word just now. */
  splits = false;
  readonly words: string[] = [];
  private readonly budget: TextBudget;

  constructor(budget: TextBudget) {
    this.budget = budget;
  }

  add(text: string, quoting: Quoting = ""): void {
    const before = this.word.length;
    this.word.addArgument(text, quoting);
    this.budget.spend(this.word.length - before);
    this.hasWord = true;
  }

  /** Adds a value that may stand for several words, or none. Quotes in it hold a word together. */
  async addWords(value: string, quoting: Quoting, process: ProcessView): Promise<void> {
    if (!this.splits || quoting === "r") return this.add(value, quoting);
    const scanner = new Scanner(value, true);
    for (let token; (token = scanner.next()).kind !== "end"; await process.checkpoint()) {
      if (token.kind === "text") this.add(token.text, quoting);
      else this.endWord();
    }
  }

  endWord(): void {
    if (!this.hasWord) return;
    this.budget.spend(ITEM_COST);
    this.words.push(this.word.text);
    this.word = new Substitution();
    this.hasWord = false;
  }
}

type Form = "text" | "words" | "quoted words";

async function expand(scope: Scope, source: string, form: Form): Promise<string[]> {
  const budget = new TextBudget(scope.process);
  try {
    return await new Expansion(scope, source, budget).readAll(form);
  } finally {
    budget.release();
  }
}

export async function expandText(scope: Scope, source: string): Promise<string> {
  return (await expand(scope, source, "text"))[0] ?? "";
}

/** For statements that take words. Only in &set do plain quotes hold a word together. */
export function expandWords(scope: Scope, source: string, honoursQuotes = false): Promise<string[]> {
  return expand(scope, source, honoursQuotes ? "quoted words" : "words");
}

class Expansion {
  private readonly scope: Scope;
  private readonly source: string;
  private readonly budget: TextBudget;
  private at = 0;
  private depth = 0;

  constructor(scope: Scope, source: string, budget: TextBudget) {
    this.budget = budget;
    this.scope = scope;
    this.source = source;
  }

  async readAll(form: Form): Promise<string[]> {
    const output = new Output(this.budget);
    let inQuotes = false;
    for (let brackets = 0; this.at < this.source.length; await this.scope.process.checkpoint()) {
      output.splits = form !== "text" && !inQuotes && brackets === 0;
      const [plain] = this.take(PLAIN) ?? [];
      if (plain === undefined) await this.construct(output);
      else if (output.splits && isWhite(plain[0])) output.endWord();
      else if (plain !== '"' || form !== "quoted words" || brackets > 0) {
        if (!inQuotes && "([".includes(plain)) brackets++;
        if (!inQuotes && ")]".includes(plain)) brackets = Math.max(0, brackets - 1);
        output.add(plain);
      } else if (inQuotes && this.take(/"/y)) output.add('"');
      else {
        inQuotes = !inQuotes;
        output.add("");
      }
    }
    if (inQuotes) refuse("Unbalanced quotes in &set statement.");
    output.endWord();
    return output.words;
  }

  /** The expanded text up to the mate of an opening bracket or parenthesis that has been read. */
  private async enclosed(open: "(" | "["): Promise<string> {
    checkNesting(++this.depth);
    const close = open === "(" ? ")" : "]";
    const output = new Output(this.budget);
    for (let unclosed = 1, inQuotes = false; ; await this.scope.process.checkpoint()) {
      if (this.at >= this.source.length) refuse(`No closing ${open === "(" ? "parenthesis" : "bracket"}.`);
      const [plain] = this.take(PLAIN) ?? [];
      if (plain === '"' && open === "[") inQuotes = !inQuotes;
      if (plain === open && !inQuotes) unclosed++;
      if (plain === close && !inQuotes && --unclosed === 0) break;
      if (plain === undefined) await this.construct(output);
      else output.add(plain);
    }
    this.depth--;
    return output.word.text;
  }

  private async construct(output: Output): Promise<void> {
    const { scope } = this;
    let match;
    if (this.take(/&&/y)) output.add("&");
    else if (this.source[this.at + 1] === '"') {
      const literal = readQuoted(this.source, this.at + 1) ?? refuse('Missing end quote for &"');
      this.at = literal.end;
      output.add(literal.text);
    } else if ((match = this.take(PARAMETER))) {
      const [, quoting, from, digit, parenthesis] = match;
      const name = parenthesis ? await this.enclosed("(") : digit;
      await this.parameter(output, name, quoting as Quoting, Boolean(from));
    } else if ((match = this.take(ACTIVE_STRING))) {
      const rescan = RESCAN_BY_BARS[match[1]?.length ?? 0];
      const value = trimWhiteEnd(await evaluateActiveString(scope.process, await this.enclosed("["), rescan));
      if (rescan === "none") output.add(value);
      else await output.addWords(value, "", scope.process);
    } else if ((match = this.take(CHARACTER))) {
      const [, name = "", parenthesis] = match;
      const count = parenthesis ? await this.enclosed("(") : "1";
      if (!/^\d+$/.test(count)) refuse(`Invalid numeric argument "${count}" for &${name}`);
      checkLineLength(Number(count));
      output.add((CHARACTERS.get(name) ?? "").repeat(Number(count)));
    } else if (this.take(/&is_defined\(/y)) {
      const name = await this.enclosed("(");
      const value = /^\d+$/.test(name) ? scope.parameters()[Number(name) - 1] : scope.variable(name);
      output.add(String(value !== undefined));
    } else if ((match = this.take(PROPERTY))) {
      const [, name = ""] = match;
      output.add(scope.property(name), name.startsWith("ec_") ? "q" : "");
    } else if ((match = this.take(OPTION))) output.add(match[0]);
    else this.refuseKeyword();
  }

  /** `name` is a number or a variable's name, or undefined for the last argument. */
  private async parameter(output: Output, name: string | undefined, quoting: Quoting, toLast: boolean): Promise<void> {
    const { scope } = this;
    if (name === "") refuse('Invalid variable reference "&()"');
    if (name !== undefined && !/^\d+$/.test(name)) {
      if (toLast) refuse(`Invalid parameter number "${name}"`);
      return output.add(scope.variable(name) ?? refuse(`No value for "${name}"`), quoting);
    }
    const parameters = scope.parameters();
    const first = name === undefined ? Math.max(1, parameters.length) : Number(name);
    if (first === 0) refuse("Invalid parameter &0");
    const values = parameters.slice(first - 1, toLast ? undefined : first).filter((value) => value !== undefined);
    for (const [index, value] of values.entries()) {
      if (index > 0) await output.addWords(" ", "", scope.process);
      await output.addWords(value, quoting, scope.process);
    }
  }

  private refuseKeyword(): never {
    const [word = "&"] = this.take(UNKNOWN) ?? [];
    if (word === "&is_defined") refuse(`Missing argument for "${word}"`);
    return refuse(`${KEYWORDS.includes(word.slice(1)) ? "Misused statement" : "Unrecognized"} keyword "${word}"`);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    const match = matchAt(pattern, this.source, this.at);
    this.at += match?.[0].length ?? 0;
    return match;
  }
}
