// Parses expressions and references, by precedence climbing, and the controls of loops.

import { fail } from "../diagnostics.ts";
import { checkConstantLength } from "../source/lexer.ts";
import type { Cursor } from "./cursor.ts";
import type { Expression, LoopControl, LoopRange, Reference } from "./tree.ts";

/** From the loosest to the tightest. Prefix operators and ** are tighter still, and group to the right. */
const LEVELS = [["|"], ["&"], ["=", "^=", "<", "^<", ">", "^>", "<=", ">="], ["||"], ["+", "-"], ["*", "/"]];
const PRECEDENCE = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));

export function parseExpression(cursor: Cursor, loosest = 0): Expression {
  let left = parseOperand(cursor);
  for (;;) {
    const at = cursor.peek();
    const level = at.kind === "symbol" ? PRECEDENCE.get(at.text) : undefined;
    if (level === undefined || level < loosest) return left;
    cursor.take();
    left = { kind: "infix", at, operator: at.text, left, right: parseExpression(cursor, level + 1) };
  }
}

export function parseParenthesized(cursor: Cursor): Expression {
  return cursor.parenthesized(() => parseExpression(cursor));
}

export function parseExpressionOrStar(cursor: Cursor): Expression {
  return cursor.is("*") ? { kind: "star", at: cursor.take() } : parseExpression(cursor);
}

function parseOperand(cursor: Cursor): Expression {
  if (cursor.is("-") || cursor.is("+") || cursor.is("^")) {
    const at = cursor.take();
    return { kind: "prefix", at, operator: at.text, operand: cursor.nested(() => parseOperand(cursor)) };
  }
  const left = parsePrimary(cursor);
  if (!cursor.is("**")) return left;
  return { kind: "infix", at: cursor.take(), operator: "**", left, right: cursor.nested(() => parseOperand(cursor)) };
}

function parsePrimary(cursor: Cursor): Expression {
  const at = cursor.peek();
  if (at.kind === "name") return parseReference(cursor);
  if (at.kind === "number" || at.kind === "string" || at.kind === "bits") {
    return { kind: at.kind, at, text: cursor.take().text };
  }
  if (atRepeatedString(cursor)) return parseRepeatedString(cursor);
  if (!cursor.is("(")) cursor.expected("an operand");
  return { kind: "parenthesized", at, inner: parseParenthesized(cursor) };
}

/** `(3) "ab"` is one constant. */
export function atRepeatedString(cursor: Cursor): boolean {
  const { kind } = cursor.peek(3);
  return (
    cursor.is("(") && cursor.peek(1).kind === "number" && cursor.is(")", 2) && (kind === "string" || kind === "bits")
  );
}

function parseRepeatedString(cursor: Cursor): Expression {
  const at = cursor.peek();
  const count = cursor.parenthesized(() => parseInteger(cursor));
  const { kind, text } = cursor.take();
  checkConstantLength(at, count * Math.max(1, text.length));
  return { kind: kind === "bits" ? "bits" : "string", at, text: text.repeat(count) };
}

export function parseInteger(cursor: Cursor): number {
  const token = cursor.peek();
  if (token.kind !== "number" || !/^\d+$/.test(token.text)) cursor.expected("a whole number");
  if (token.text.length > 12) fail(token, "syntax", "This number is too large here.");
  return Number(cursor.take().text);
}

export function parseReference(cursor: Cursor): Reference {
  let reference = parseQualifiedName(cursor, undefined);
  while (cursor.accept("->")) reference = parseQualifiedName(cursor, cursor.inContext("pointer", reference));
  return reference;
}

function parseQualifiedName(cursor: Cursor, locator: Reference | undefined): Reference {
  const reference: Reference = { kind: "reference", at: cursor.peek(), locator, names: [], subscripts: [], lists: [] };
  do {
    reference.subscripts.push(...reference.lists.splice(0).flat());
    reference.names.push(cursor.name().text);
    while (cursor.is("(")) reference.lists.push(cursor.parenthesizedList(() => parseExpressionOrStar(cursor)));
  } while (cursor.accept("."));
  return reference;
}

// `i = 1 to n by 2 while (more), 0`: the control of a do statement or of a loop in a data list.

const NO_UNTIL = "Multics PL/I has no until. Use while.";

export function parseLoopControl(cursor: Cursor): LoopControl {
  const variable = parseReference(cursor);
  if (variable.names[0] === "until" && !cursor.is("=")) fail(variable.at, "syntax", NO_UNTIL);
  cursor.expect("=");
  return { variable, ranges: cursor.commaList(() => parseRange(cursor)) };
}

function parseRange(cursor: Cursor): LoopRange {
  const range: LoopRange = { start: parseExpression(cursor) };
  if (cursor.accept("repeat")) range.repeat = parseExpression(cursor);
  else {
    if (cursor.accept("to")) range.to = parseExpression(cursor);
    if (cursor.accept("by")) range.by = parseExpression(cursor);
    if (!range.to && cursor.accept("to")) range.to = parseExpression(cursor);
  }
  if (cursor.accept("while")) range.while = parseParenthesized(cursor);
  if (cursor.is("until")) fail(cursor.peek(), "syntax", NO_UNTIL);
  return range;
}
