// The statements that contain no other statement, and the labels and prefixes that can precede any.

import { fail } from "../diagnostics.ts";
import type { Cursor } from "./cursor.ts";
import { parseDeclare, parseDefault, parseOptions, parseReturns } from "./declarations.ts";
import { parseExpression, parseParenthesized, parseReference } from "./expressions.ts";
import { parseFileList, parseFormatList, parseTransfer } from "./input-output.ts";
import type { Action, Allocation, Condition, EntryPoint, Heading, Label, Reference } from "./tree.ts";

const CONDITION_ABBREVIATIONS = new Map([
  ["conv", "conversion"],
  ["fofl", "fixedoverflow"],
  ["ofl", "overflow"],
  ["strg", "stringrange"],
  ["strz", "stringsize"],
  ["subrg", "subscriptrange"],
  ["ufl", "underflow"],
  ["undf", "undefinedfile"],
  ["zdiv", "zerodivide"],
]);
const PREFIXES = new Set(
  "conversion fixedoverflow overflow size stringrange stringsize subscriptrange underflow zerodivide".split(" "),
);
const FILE_CONDITIONS = new Set("endfile endpage key name record transmit undefinedfile".split(" "));
const RECORD_STATEMENTS = new Set(["read", "write", "rewrite", "delete", "locate"]);

/** Statements of other dialects, and what does their work here. */
const SUBSTITUTES = new Map(
  Object.entries({ select: "if and else if", leave: "goto", iterate: "goto", display: "put list", while: "do while" }),
);

export function parseHeading(cursor: Cursor): Heading {
  const prefixes: string[] = [];
  const labels: Label[] = [];
  for (;;) {
    const isLabel = cursor.peek().kind === "name";
    if (!cursor.is(":", cursor.skipParentheses(isLabel ? 1 : 0)) || cursor.is(":")) break;
    if (isLabel) labels.push({ ...cursor.name(), ...(cursor.is("(") && { subscript: parseParenthesized(cursor) }) });
    else prefixes.push(...cursor.parenthesizedList(() => parsePrefix(cursor)));
    cursor.expect(":");
  }
  return { at: cursor.peek(), labels, prefixes };
}

function parsePrefix(cursor: Cursor): string {
  const { at, text } = cursor.name();
  return prefixNamed(text) ?? fail(at, "syntax", `${text} is not a condition that a prefix can turn on or off.`);
}

/** The full spelling of a condition prefix, such as `nostringrange` for `nostrg`. */
export function prefixNamed(text: string): string | undefined {
  const negation = text.startsWith("no") ? "no" : "";
  const short = text.slice(negation.length);
  const name = CONDITION_ABBREVIATIONS.get(short) ?? short;
  return PREFIXES.has(name) ? negation + name : undefined;
}

/** Keywords are not reserved, so a statement is an assignment whenever it begins like one, bar `if (a) = b then`. */
export function atAssignment(cursor: Cursor): boolean {
  let ahead = 0;
  while (cursor.peek(ahead).kind === "name") {
    ahead++;
    while (cursor.is("(", ahead)) ahead = cursor.skipParentheses(ahead);
    if (cursor.is("=", ahead)) return !(cursor.is("if") && cursor.is("(", 1) && hasThen(cursor, ahead));
    if (!cursor.is(".", ahead) && !cursor.is("->", ahead) && !cursor.is(",", ahead)) return false;
    ahead++;
  }
  return false;
}

function hasThen(cursor: Cursor, from: number): boolean {
  for (let ahead = from; !cursor.isLast(ahead); ahead++) {
    const endsOperand = cursor.peek(ahead).kind !== "symbol" || cursor.is(")", ahead);
    if (endsOperand && cursor.is("then", ahead + 1)) return true;
  }
  return false;
}

export function parseAssignment(cursor: Cursor): Action {
  const targets = cursor.commaList(() => parseReference(cursor));
  cursor.expect("=");
  const value = parseExpression(cursor);
  const byName = cursor.accept(",");
  if (byName) for (const word of ["by", "name"]) cursor.expect(word);
  return { kind: "assignment", targets, value, byName };
}

export function parseSimpleStatement(cursor: Cursor, heading: Heading): Action {
  if (cursor.is(";")) return { kind: "null" };
  const { at, text: keyword } = cursor.name("a statement");
  const { block } = cursor;
  switch (keyword) {
    case "declare":
    case "dcl":
      for (const declaration of parseDeclare(cursor)) block.declarations.push(declaration);
      return { kind: "null" };
    case "default":
    case "dft":
      block.defaults.push(...parseDefault(cursor));
      return { kind: "null" };
    case "format": {
      const items = parseFormatList(cursor);
      for (const name of heading.labels.splice(0)) block.formats.push({ name, items });
      return { kind: "null" };
    }
    case "entry": {
      if (block.kind !== "procedure") fail(at, "syntax", "An entry statement cannot be inside a begin block.");
      const entry = parseEntryPoint(cursor, heading);
      block.entries.push(entry);
      return { kind: "entry", entry };
    }
    case "call":
      return { kind: "call", target: parseReference(cursor) };
    case "go":
    case "goto":
      if (keyword === "go") cursor.expect("to");
      return { kind: "goto", target: parseReference(cursor) };
    case "return":
      return { kind: "return", value: cursor.is("(") ? parseParenthesized(cursor) : undefined };
    case "stop":
      return { kind: "stop" };
    case "revert":
      return { kind: "revert", conditions: parseConditions(cursor) };
    case "signal":
      return { kind: "signal", conditions: [parseCondition(cursor)] };
    case "allocate":
    case "alloc":
    case "free":
      return { kind: keyword === "free" ? "free" : "allocate", items: cursor.commaList(() => parseAllocation(cursor)) };
    case "open":
    case "close":
      return { kind: keyword, files: parseFileList(cursor) };
    case "get":
    case "put":
      return parseTransfer(cursor, keyword);
    case "else":
      return fail(at, "syntax", "This else belongs to no if.");
    default:
      if (!RECORD_STATEMENTS.has(keyword)) fail(at, "syntax", unknownStatement(keyword));
      while (!cursor.isLast()) cursor.take();
      return { kind: "record-io", keyword };
  }
}

function unknownStatement(word: string): string {
  const substitute = SUBSTITUTES.get(word);
  if (substitute) return `Multics PL/I has no ${word} statement. Use ${substitute}.`;
  const hint = /^[A-Z]+$/.test(word) ? " Keywords are in lower case, unless the whole program is in capitals." : "";
  return `Syntax error: no statement begins with "${word}", and this is not an assignment.${hint}`;
}

/** What follows `procedure` or `entry`. The statement's labels become the entry point's names. */
export function parseEntryPoint(cursor: Cursor, heading: Heading): EntryPoint {
  const names = heading.labels.splice(0);
  if (names.length === 0 || names.some((name) => name.subscript)) {
    fail(heading.at, "syntax", "A procedure or entry needs a name in front, as in hello: procedure;");
  }
  const parameters = cursor.is("(") ? cursor.parenthesizedList(() => cursor.name("a parameter")) : [];
  const entry: EntryPoint = { at: heading.at, names, parameters, returns: undefined, options: [] };
  while (!cursor.isLast()) {
    if (cursor.accept("returns")) entry.returns = parseReturns(cursor);
    else if (cursor.accept("options")) entry.options.push(...parseOptions(cursor));
    else if (!["recursive", "reducible", "red", "irreducible", "irred"].some((word) => cursor.accept(word))) break;
  }
  return entry;
}

export function parseConditions(cursor: Cursor): Condition[] {
  return cursor.commaList(() => parseCondition(cursor));
}

function parseCondition(cursor: Cursor): Condition {
  const { at, text } = cursor.name("a condition");
  const name = CONDITION_ABBREVIATIONS.get(text) ?? text;
  // In `on cleanup (size): ...` the parenthesis opens a prefix.
  if (!cursor.is("(") || cursor.is(":", cursor.skipParentheses(0))) return { at, text: name };
  if (name === "condition" || name === "cond") return cursor.parenthesized(() => cursor.name());
  if (!FILE_CONDITIONS.has(name)) fail(at, "syntax", `The ${name} condition does not belong to a file.`);
  return { at, text: name, file: cursor.inContext("file", parseReferenceOption(cursor)) };
}

function parseAllocation(cursor: Cursor): Allocation {
  const allocation: Allocation = { variable: parseReference(cursor) };
  for (;;) {
    if (!allocation.set && cursor.accept("set"))
      allocation.set = cursor.inContext("pointer", parseReferenceOption(cursor));
    else if (!allocation.area && cursor.accept("in"))
      allocation.area = cursor.inContext("area", parseReferenceOption(cursor));
    else return allocation;
  }
}

function parseReferenceOption(cursor: Cursor): Reference {
  return cursor.parenthesized(() => parseReference(cursor));
}
