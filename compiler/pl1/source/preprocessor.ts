// Carries out the % statements, and hands the parser the tokens up to each semicolon.
// A program whose first `procedure` keyword has capitals is read as if all its names were in lower case.

import type { PassResources } from "../budget.ts";
import { fail } from "../diagnostics.ts";
import * as limits from "../limits.ts";
import { Lexer, type Token } from "./lexer.ts";
import { type Position, type SourceFile, sourceFile } from "./source-file.ts";

/** Gives the text of an include file, such as `shapes.incl.pl1`, or undefined if there is none. */
export type IncludeReader = (name: string) => Promise<string | undefined>;

const CHARACTERS_PER_STEP = 100;

export class Preprocessor {
  readonly files: SourceFile[] = [];
  private readonly open: Lexer[] = [];
  private readonly replacements = new Map<string, Token[]>();
  private readonly readInclude: IncludeReader;
  private readonly resources: PassResources;
  private foldsCase: boolean | undefined;
  private characters = 0;

  constructor(name: string, text: string, readInclude: IncludeReader, resources: PassResources) {
    this.readInclude = readInclude;
    this.resources = resources;
    this.enter(name, text);
  }

  /** The last token is a semicolon, or the end of the program. */
  async nextStatement(): Promise<Token[]> {
    await this.resources.pause();
    const tokens: Token[] = [];
    for (;;) {
      const token = this.nextToken();
      if (token.kind === "end" && this.open.length > 1) this.open.pop();
      else if (isSymbol(token, "%")) await this.directive(token);
      else if (this.append(tokens, token)) break;
    }
    this.foldsCase ??= hasCapitalProcedure(tokens);
    return this.foldsCase ? tokens.map((token) => this.folded(token)) : tokens;
  }

  /** Tells whether the token ends the statement. */
  private append(tokens: Token[], token: Token): boolean {
    const replacement = token.kind === "name" ? this.replacements.get(token.text) : undefined;
    if (replacement) tokens.push(...replacement.map(({ kind, text }) => ({ ...token, kind, text })));
    else tokens.push(token);
    if (tokens.length > limits.MAX_STATEMENT_TOKENS) {
      fail(tokens[0]!, "limit", `A statement may have at most ${limits.MAX_STATEMENT_TOKENS} tokens.`);
    }
    return token.kind === "end" || isSymbol(token, ";");
  }

  private nextToken(): Token {
    const token = this.open.at(-1)!.next();
    this.resources.budget.spend(token);
    return token;
  }

  private folded(token: Token): Token {
    return this.foldsCase && token.kind === "name" ? { ...token, text: token.text.toLowerCase() } : token;
  }

  private async directive(percent: Token): Promise<void> {
    await this.resources.pause();
    const tokens: Token[] = [];
    for (let token = this.nextToken(); token.kind !== "end" && !isSymbol(token, ";"); token = this.nextToken()) {
      // The name that a %replace defines is not itself replaced.
      if (tokens.length < 2) tokens.push(token);
      else this.append(tokens, token);
    }
    const [keyword, ...operands] = tokens;
    const word = keyword?.text.toLowerCase();
    try {
      if (word === "include") await this.include(percent, operands);
      else if (word === "replace") this.replace(percent, operands);
      else if (word !== undefined && word !== "page" && word !== "skip") {
        fail(percent, "syntax", "A % must begin %include, %replace, %page or %skip.");
      }
    } catch (error) {
      this.resources.diagnostics.recover(error);
    }
  }

  private async include(at: Position, operands: Token[]): Promise<void> {
    const spelled = `${operands.map((token) => token.text).join("")}.incl.pl1`;
    if (operands.length === 0 || !/^[!-;=?-~]+$/.test(spelled))
      fail(at, "syntax", "Write %include NAME; to include NAME.incl.pl1.");
    if (this.open.length > limits.MAX_INCLUDE_DEPTH) {
      fail(at, "limit", `Include files may nest at most ${limits.MAX_INCLUDE_DEPTH} deep. Does one include itself?`);
    }
    if (this.files.length > limits.MAX_INCLUDE_FILES) {
      fail(at, "limit", `A program may include at most ${limits.MAX_INCLUDE_FILES} files.`);
    }
    for (const name of new Set([spelled, this.foldsCase ? spelled.toLowerCase() : spelled])) {
      const text = await this.readInclude(name);
      if (text !== undefined) return this.enter(name, text, at);
    }
    fail(at, "include", `The include file ${spelled} was not found.`);
  }

  private replace(at: Position, [name, by, ...value]: Token[]): void {
    const last = value.at(-1);
    const isConstant = last !== undefined && last.kind !== "name" && last.kind !== "symbol";
    const prefix = value.slice(0, -1).map((token) => (token.kind === "number" ? "0" : token.text));
    if (
      name?.kind !== "name" ||
      by?.text.toLowerCase() !== "by" ||
      !isConstant ||
      !/^([-+]|\(0\))?$/.test(prefix.join(""))
    ) {
      fail(at, "syntax", "Write %replace NAME by CONSTANT;");
    }
    this.replacements.set(name.text, value);
  }

  private enter(name: string, text: string, at?: Position): void {
    this.characters += text.length;
    if (this.characters > limits.MAX_SOURCE_CHARACTERS) {
      const where = at ?? { file: sourceFile(0, name, ""), line: 1, offset: 0 };
      fail(
        where,
        "limit",
        `A program and its include files may have at most ${limits.MAX_SOURCE_CHARACTERS} characters.`,
      );
    }
    const file = sourceFile(this.files.length, name, text);
    this.resources.budget.spend({ file, line: 1, offset: 0 }, Math.floor(text.length / CHARACTERS_PER_STEP));
    this.files.push(file);
    this.open.push(new Lexer(file, this.resources));
  }
}

function isSymbol(token: Token, text: string): boolean {
  return token.kind === "symbol" && token.text === text;
}

/** Undefined until a procedure statement has been seen. */
function hasCapitalProcedure(tokens: Token[]): boolean | undefined {
  const keyword = tokens.findLast(
    (token, i) => token.kind === "name" && /^proc(edure)?$/i.test(token.text) && tokens[i - 1]?.text === ":",
  );
  return keyword && keyword.text !== keyword.text.toLowerCase();
}
