// Splits one source file into tokens. Keywords are not reserved, so they come out as names.

import { octalEscape } from "../../../store/vocabulary/text.ts";
import type { PassResources, Watch } from "../budget.ts";
import { Diagnostic, type Diagnostics, fail } from "../diagnostics.ts";
import { MAX_CONSTANT_LENGTH, MAX_NAME_LENGTH } from "../limits.ts";
import type { Position, SourceFile } from "./source-file.ts";

export interface Token extends Position {
  readonly kind: "name" | "number" | "string" | "bits" | "symbol" | "end";
  /** A string's characters without their quotes; a bit string's bits as 0s and 1s. */
  readonly text: string;
}

/** Control characters count as blanks (form feeds, padding), and so does a no-break space. */
const BLANKS = /(?:[\0- \x7f]|\xc2\xa0){1,1000}/y;
const NAME = /[A-Za-z][\w$]*/y;
const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[ef][+-]?\d+)?(?:sub|b?p?i?)/iy;
/** The not sign is two bytes in UTF-8 and one in Latin-1. */
const SYMBOL = /(?:\^|\xc2?\xac)[=<>]?|\*\*|\|\||->|<=|>=|[-+*/&|=<>(),.:;%]/y;
const RADIX = /b[1-4]?(?![\w$])/iy;
/** One character, of however many bytes. */
const FOREIGN = /[\xc0-\xff][\x80-\xbf]{1,3}|[^]/y;
/** A string between apostrophes or a word processor's quotes, up to the end of its line if it is not closed. */
const MISQUOTED = /(?:'|\xe2\x80[\x98\x99\x9c\x9d])[^\n]{0,1000}?(?:'|\xe2\x80[\x99\x9d]|$)/my;
const LINE_COMMENT = /\/\/(?!\*)[^\n]*/y;
/** Operators of other languages, and what PL/I has for each. */
const BORROWED = new Map(Object.entries({ "==": "=", "!=": "^=", "<>": "^=", "&&": "&" }));

export class Lexer {
  readonly file: SourceFile;
  private readonly diagnostics: Diagnostics;
  private readonly watch: Watch;
  private offset = 0;
  private line = 1;
  private nextNewline: number;

  constructor(file: SourceFile, { diagnostics, budget }: PassResources) {
    this.watch = budget.watch;
    this.file = file;
    this.diagnostics = diagnostics;
    this.nextNewline = file.text.indexOf("\n");
  }

  next(): Token {
    for (;;) {
      try {
        return this.scan();
      } catch (error) {
        this.diagnostics.recover(error);
      }
    }
  }

  private scan(): Token {
    this.skipBlanksAndComments();
    const start = this.offset;
    const first = this.file.text[start];
    if (first === undefined) return this.token("end", "", Math.max(0, start - 1));
    if (first === '"') return this.quoted();
    let text: string | undefined;
    if ((text = this.match(NAME))) return this.word("name", text, start);
    if ((text = this.match(NUMBER))) return this.word("number", text.toLowerCase(), start);
    const misspelled = this.misspelled();
    if (misspelled) return misspelled;
    if ((text = this.match(SYMBOL))) return this.token("symbol", first < "\x80" ? text : withCaret(text), start);
    return this.stray();
  }

  private skipBlanksAndComments(): void {
    const { text } = this.file;
    for (;;) {
      if (this.match(BLANKS)) continue;
      if (!text.startsWith("/*", this.offset)) return;
      this.skipPast("*/", 2, "This comment has no closing */.");
    }
  }

  private word(kind: "name" | "number", text: string, start: number): Token {
    const token = this.token(kind, text, start);
    if (text.length > MAX_NAME_LENGTH)
      fail(token, "limit", `A ${kind} may have at most ${MAX_NAME_LENGTH} characters.`);
    return token;
  }

  private quoted(): Token {
    const { text } = this.file;
    const start = this.offset;
    do this.skipPast('"', 1, "This string has no closing quote.");
    while (text[this.offset] === '"');
    const token = this.token("string", text.slice(start + 1, this.offset - 1).replaceAll('""', '"'), start);
    checkConstantLength(token, token.text.length);
    const radix = this.match(RADIX);
    return radix ? { ...token, kind: "bits", text: this.bitsOf(token, Number(radix[1] ?? 1)) } : token;
  }

  private bitsOf(digits: Token, bitsPerDigit: number): string {
    let bits = "";
    for (const digit of digits.text) {
      const value = parseInt(digit, 2 ** bitsPerDigit);
      if (Number.isNaN(value))
        fail(digits, "syntax", `This bit string may hold only digits of base ${2 ** bitsPerDigit}.`);
      bits += value.toString(2).padStart(bitsPerDigit, "0");
    }
    return bits;
  }

  /** Reports a habit from another language and gives the token that was meant, so that no more errors follow from it. */
  private misspelled(): Token | undefined {
    const start = this.offset;
    const reported = (token: Token, message: string): Token => {
      this.diagnostics.recover(new Diagnostic(token, "character", message));
      return token;
    };
    if (this.match(MISQUOTED))
      return reported(this.token("string", "", start), 'Strings are written between plain double quotes: "text".');
    if (this.match(LINE_COMMENT))
      fail(this.token("symbol", "", start), "character", "A comment is written /* like this */.");
    const pair = this.file.text.slice(start, start + 2);
    const meant = BORROWED.get(pair);
    if (!meant) return undefined;
    this.offset += pair.length;
    return reported(this.token("symbol", meant, start), `Write ${meant} instead of ${pair}.`);
  }

  private stray(): never {
    const at = this.token("symbol", "", this.offset);
    const text = this.match(FOREIGN)!;

    const shown = text.replace(/[^ -~]/g, octalEscape);
    return fail(at, "character", `The character ${shown} may appear only in a string or a comment.`);
  }

  private skipPast(closing: string, opening: number, complaint: string): void {
    this.watch();
    const start = this.offset;
    const end = this.file.text.indexOf(closing, start + opening);
    this.offset = end < 0 ? this.file.text.length : end + closing.length;
    if (end < 0) fail(this.token("symbol", "", start), "syntax", complaint);
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.offset);
    if (!pattern.test(this.file.text)) return undefined;
    this.offset = pattern.lastIndex;
    return this.file.text.slice(start, this.offset);
  }

  private token(kind: Token["kind"], text: string, offset: number): Token {
    while (this.nextNewline >= 0 && this.nextNewline < offset) {
      this.watch();
      this.line++;
      this.nextNewline = this.file.text.indexOf("\n", this.nextNewline + 1);
    }
    return { kind, text, file: this.file, line: this.line, offset };
  }
}

function withCaret(operator: string): string {
  return operator.replace(/\xc2?\xac/, "^");
}

export function checkConstantLength(at: Position, length: number): void {
  if (length > MAX_CONSTANT_LENGTH) fail(at, "limit", `A constant may be at most ${MAX_CONSTANT_LENGTH} long.`);
}
