// A place in the tokens of one statement. It never moves past the last token, the semicolon.

import type { Watch } from "../budget.ts";
import { fail } from "../diagnostics.ts";
import { MAX_NESTING } from "../limits.ts";
import type { Token } from "../source/lexer.ts";
import type { Block, Expression, Name } from "./tree.ts";

export class Cursor {
  /** The block that the statement belongs to. */
  block: Block;
  readonly watch: Watch;
  private readonly tokens: Token[];
  /** For each opening parenthesis, the index of the token after its partner. */
  private readonly beyond: number[] = [];
  private index = 0;
  private depth = 0;

  constructor(tokens: Token[], block: Block, watch: Watch) {
    this.watch = watch;
    this.tokens = tokens;
    this.block = block;
    const open: number[] = [];
    tokens.forEach(({ kind, text }, index) => {
      this.beyond.push(tokens.length - 1);
      if (kind === "symbol" && text === "(") open.push(index);
      if (kind === "symbol" && text === ")" && open.length > 0) this.beyond[open.pop()!] = index + 1;
    });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)]!;
  }

  take(): Token {
    const token = this.peek();
    if (this.index < this.tokens.length - 1) this.index++;
    return token;
  }

  /** Whether the token is this symbol or keyword; a string with the same characters is not. */
  is(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === "symbol" || token.kind === "name");
  }

  isLast(ahead = 0): boolean {
    return this.index + ahead >= this.tokens.length - 1;
  }

  accept(text: string): boolean {
    if (!this.is(text)) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`"${text}"`);
  }

  name(what = "a name"): Name {
    if (this.peek().kind !== "name") this.expected(what);
    const token = this.take();
    return { at: token, text: token.text };
  }

  expected(what: string): never {
    const token = this.peek();
    const found = { end: "the end of the program", string: "a string", bits: "a bit string" }[token.kind as string];
    return fail(token, "syntax", `Syntax error: expected ${what}, but found ${found ?? `"${token.text}"`}.`);
  }

  /** If a parenthesis opens `ahead` tokens from here, how far ahead the token after its partner is. */
  skipParentheses(ahead: number): number {
    return this.is("(", ahead) ? this.beyond[this.index + ahead]! - this.index : ahead;
  }

  nested<T>(parse: () => T): T {
    if (++this.depth > MAX_NESTING) fail(this.peek(), "limit", `A statement may nest at most ${MAX_NESTING} deep.`);
    this.watch();
    const result = parse();
    this.depth--;
    return result;
  }

  parenthesized<T>(parse: () => T): T {
    this.expect("(");
    const result = this.nested(parse);
    this.expect(")");
    return result;
  }

  commaList<T>(parse: () => T): T[] {
    const items = [parse()];
    for (; this.accept(","); this.watch()) items.push(parse());
    return items;
  }

  /** `(a, b)` or `()`. */
  parenthesizedList<T>(parse: () => T): T[] {
    return this.parenthesized(() => (this.is(")") ? [] : this.commaList(parse)));
  }

  /** Notes that an expression, if it is a bare name, stands where only a thing with this attribute can. */
  inContext<T extends Expression>(attribute: Block["contexts"][number]["attribute"], expression: T): T {
    if (expression.kind === "reference" && expression.names.length === 1 && expression.lists.length === 0) {
      this.block.contexts.push({ name: { at: expression.at, text: expression.names[0]! }, attribute });
    }
    return expression;
  }
}
