// The nesting of statements: procedures, begin blocks, on-units, groups and if. Text is read one semicolon at a time,
// so a syntax error costs only its own statement; a do or begin with a bad heading still pairs with its end.

import type { PassResources } from "../budget.ts";
import { type Diagnostics, fail } from "../diagnostics.ts";
import { MAX_NESTING } from "../limits.ts";
import type { Preprocessor } from "../source/preprocessor.ts";
import type { Position } from "../source/source-file.ts";
import { Cursor } from "./cursor.ts";
import { parseOptions } from "./declarations.ts";
import { parseExpression, parseLoopControl, parseParenthesized } from "./expressions.ts";
import * as simple from "./simple-statements.ts";
import type { Action, Block, Heading, Statement } from "./tree.ts";

const NOTHING: Action = { kind: "null" };

/** Gives a block that holds the external procedure, and whatever is declared outside it. */
export async function parseProgram(source: Preprocessor, { diagnostics, budget }: PassResources): Promise<Block> {
  const tokens = await source.nextStatement();
  return new Parser(source, diagnostics, new Cursor(tokens, newBlock("begin", tokens[0]!, []), budget.watch)).program();
}

function newBlock(kind: Block["kind"], at: Position, prefixes: string[]): Block {
  const gathered = { declarations: [], defaults: [], labels: [], formats: [], contexts: [], blocks: [] };
  return { kind, at, end: at, prefixes, entries: [], body: [], hasOnUnits: false, ...gathered };
}

class Parser {
  private readonly source: Preprocessor;
  private readonly diagnostics: Diagnostics;
  private cursor: Cursor;
  /** The heading of the statement at the cursor, once it has been read. */
  private heading: Heading | undefined;
  /** The labels of each group and block that is still open, outermost first. */
  private readonly open: string[][] = [];
  private depth = 0;
  private lastEnd: Position;

  constructor(source: Preprocessor, diagnostics: Diagnostics, cursor: Cursor) {
    this.source = source;
    this.diagnostics = diagnostics;
    this.cursor = cursor;
    this.lastEnd = cursor.peek();
  }

  async program(): Promise<Block> {
    const outside = this.cursor.block;
    while (this.cursor.peek().kind !== "end") {
      const { at } = this.readHeading();
      const isProcedure = this.at("procedure") || this.at("proc");
      if (!this.cursor.is(";") && (!isProcedure || outside.blocks.length > 0)) {
        const complaint = outside.blocks.length > 0 ? "There is text after the end of the program." : NO_PROCEDURE;
        if (!this.diagnostics.failed) this.diagnostics.report(at, "syntax", complaint);
        return outside;
      }
      await this.statement();
    }
    if (outside.blocks.length === 0) this.diagnostics.report(this.cursor.peek(), "syntax", NO_PROCEDURE);
    return outside;
  }

  private readHeading(): Heading {
    const { cursor } = this;
    this.heading ??= this.diagnostics.attempt(() => simple.parseHeading(cursor));
    return (this.heading ??= { at: cursor.peek(), labels: [], prefixes: [] });
  }

  private at(keyword: string): boolean {
    return this.cursor.is(keyword) && !simple.atAssignment(this.cursor);
  }

  private async advance(): Promise<void> {
    this.cursor = new Cursor(await this.source.nextStatement(), this.cursor.block, this.cursor.watch);
  }

  /** Parses the rest of the text up to the semicolon, and moves past it even if that fails. */
  private async finish<T>(parse: (cursor: Cursor) => T): Promise<T | undefined> {
    const { cursor } = this;
    const start = cursor.peek();
    const result = this.diagnostics.attempt(() => {
      const parsed = parse(cursor);
      cursor.expect(";");
      return parsed;
    }, start);
    await this.advance();
    return result;
  }

  private async statement(): Promise<Statement> {
    const heading = this.readHeading();
    this.heading = undefined;
    if (++this.depth > MAX_NESTING) fail(heading.at, "limit", `Statements may nest at most ${MAX_NESTING} deep.`);
    const { block } = this.cursor;
    const action = await this.action(heading);
    block.labels.push(...heading.labels);
    this.depth--;
    return { ...heading, ...action };
  }

  private async action(heading: Heading): Promise<Action> {
    const { cursor } = this;
    if (simple.atAssignment(cursor)) return (await this.finish(simple.parseAssignment)) ?? NOTHING;
    if (cursor.accept("if")) return this.ifStatement(heading.at);
    if (cursor.accept("do")) return this.group(heading);
    if (cursor.accept("on")) return this.onStatement();
    if (cursor.accept("begin")) return { kind: "begin", block: await this.beginBlock("begin", heading) };
    if (cursor.accept("procedure") || cursor.accept("proc")) return this.procedure(heading);
    return (await this.finish(() => simple.parseSimpleStatement(cursor, heading))) ?? NOTHING;
  }

  /** A chain of `else if` becomes one statement with many branches, so its length costs no depth. */
  private async ifStatement(start: Position): Promise<Action> {
    const action: Action = { kind: "if", branches: [] };
    for (let at = start; ; at = this.cursor.take()) {
      const { cursor } = this;
      const condition = this.diagnostics.attempt(() => {
        const parsed = parseExpression(cursor);
        cursor.expect("then");
        return parsed;
      }, at);
      if (!condition) while (!cursor.isLast() && !cursor.accept("then")) cursor.take();
      const body = await this.statement();
      if (condition) action.branches.push({ at, condition, body });
      if (this.heading || !this.at("else") || this.cursor.is(":", 1)) return action;
      this.cursor.take();
      if (!this.at("if") || this.cursor.is(":", 1)) return { ...action, otherwise: await this.statement() };
    }
  }

  private async group(heading: Heading): Promise<Action> {
    const control = await this.finish((cursor) => {
      if (cursor.isLast()) return {};
      if (!this.at("while")) return { control: parseLoopControl(cursor) };
      cursor.take();
      return { while: parseParenthesized(cursor) };
    });
    return { kind: "do", ...control, body: await this.body(heading, labelsOf(heading)) };
  }

  private async procedure(heading: Heading): Promise<Action> {
    const names = labelsOf(heading);
    await this.inBlock("procedure", heading, async (block) => {
      const entry = await this.finish((cursor) => simple.parseEntryPoint(cursor, heading));
      if (entry) block.entries.push(entry);
      block.body = await this.body(heading, names);
    });
    return NOTHING;
  }

  private beginBlock(kind: Block["kind"], heading: Heading): Promise<Block> {
    return this.inBlock(kind, heading, async (block) => {
      await this.finish((cursor) => cursor.accept("options") && parseOptions(cursor));
      block.body = await this.body(heading, labelsOf(heading));
    });
  }

  private async onStatement(): Promise<Action> {
    const { cursor } = this;
    const conditions = this.diagnostics.attempt(() => simple.parseConditions(cursor)) ?? [];
    cursor.block.hasOnUnits = true;
    if (this.at("snap")) cursor.take();
    if (this.at("system")) {
      await this.finish(() => cursor.take());
      return { kind: "on", conditions, unit: "system" };
    }
    const heading = this.readHeading();
    if (!this.at("begin")) {
      const unit = await this.inBlock(
        "on-unit",
        heading,
        async (block) => void block.body.push(await this.statement()),
      );
      return { kind: "on", conditions, unit };
    }
    cursor.take();
    this.heading = undefined;
    if (++this.depth > MAX_NESTING) fail(heading.at, "limit", `Statements may nest at most ${MAX_NESTING} deep.`);
    const unit = await this.beginBlock("on-unit", heading);
    this.depth--;
    return { kind: "on", conditions, unit };
  }

  private async inBlock(kind: Block["kind"], heading: Heading, fill: (block: Block) => Promise<void>): Promise<Block> {
    const outer = this.cursor.block;
    const block = newBlock(kind, heading.at, heading.prefixes);
    outer.blocks.push(block);
    this.cursor.block = block;
    this.lastEnd = heading.at;
    await fill(block);
    block.end = this.lastEnd;
    this.cursor.block = outer;
    return block;
  }

  /** The statements up to the matching end. An `end name;` also closes everything that is open inside `name`. */
  private async body(opening: Heading, names: string[]): Promise<Statement[]> {
    const statements: Statement[] = [];
    this.open.push(names);
    while (this.readHeading() && !this.at("end") && this.cursor.peek().kind !== "end") {
      const statement = await this.statement();
      if (statement.kind !== "null" || statement.labels.length > 0) statements.push(statement);
    }
    this.open.pop();
    const heading = this.readHeading();
    this.lastEnd = heading.at;
    if (this.cursor.peek().kind === "end") {
      this.diagnostics.report(opening.at, "syntax", "This statement has no matching end.");
      return statements;
    }
    const name = this.cursor.peek(1);
    const closesOther = name.kind === "name" && !names.includes(name.text);
    if (closesOther && this.open.some((labels) => labels.includes(name.text))) return statements;
    if (closesOther)
      this.diagnostics.report(name, "syntax", `No open procedure, block or group is named ${name.text}.`);
    this.heading = undefined;
    this.cursor.block.labels.push(...heading.labels);
    statements.push({ ...heading, kind: "null" });
    await this.finish((cursor) => cursor.take() && (cursor.isLast() || cursor.name()));
    return statements;
  }
}

const NO_PROCEDURE = "A program begins with its name and the keyword procedure, as in hello: procedure;";

function labelsOf(heading: Heading): string[] {
  return heading.labels.map((label) => label.text);
}
