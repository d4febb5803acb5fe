// The options, data lists and format lists of open, close, get and put.

import { fail } from "../diagnostics.ts";
import type { Cursor } from "./cursor.ts";
import { ATTRIBUTE_NAMES, parseOptions, parsePictureString } from "./declarations.ts";
import { parseExpression, parseLoopControl, parseParenthesized } from "./expressions.ts";
import type { Action, DataItem, Expression, FormatItem, Options, Transfer } from "./tree.ts";

const OPEN_OPTIONS = new Set(
  "file title linesize pagesize stream record input output update print sequential direct keyed environment".split(" "),
);
const TRANSFER_OPTIONS = {
  get: new Set(["file", "string", "skip", "copy"]),
  put: new Set(["file", "string", "skip", "page", "line"]),
};
const FORMAT_NAMES = new Set("a b b1 b2 b3 b4 c column e f line p page r skip x".split(" "));

export function parseFileList(cursor: Cursor): Options[] {
  return cursor.commaList(() => {
    const options: Options = new Map();
    do parseOption(cursor, OPEN_OPTIONS, options);
    while (cursor.peek().kind === "name");
    return options;
  });
}

export function parseTransfer(cursor: Cursor, kind: "get" | "put"): Action {
  const options: Options = new Map();
  const transfers: Transfer[] = [];
  while (!cursor.isLast()) {
    if (cursor.accept("edit")) {
      do transfers.push({ mode: "edit", items: parseDataList(cursor), formats: parseFormatList(cursor) });
      while (cursor.is("("));
    } else if (cursor.accept("data"))
      transfers.push({ mode: "data", items: cursor.is("(") ? parseDataList(cursor) : [] });
    else if (cursor.accept("list") || cursor.is("(")) transfers.push({ mode: "list", items: parseDataList(cursor) });
    else parseOption(cursor, TRANSFER_OPTIONS[kind], options);
  }
  return { kind, options, transfers };
}

function parseOption(cursor: Cursor, allowed: ReadonlySet<string>, options: Options): void {
  const at = cursor.peek();
  const name = ATTRIBUTE_NAMES.get(at.text) ?? at.text;
  if (at.kind !== "name" || !allowed.has(name)) cursor.expected("an option of this statement");
  if (options.has(name)) fail(at, "syntax", `The ${name} option is given twice.`);
  cursor.take();
  if (name === "environment") return void parseOptions(cursor);
  const needsOperand = ["file", "string", "title", "line", "linesize", "pagesize"].includes(name);
  const operand = needsOperand || cursor.is("(") ? parseParenthesized(cursor) : undefined;
  options.set(name, operand && name === "file" ? cursor.inContext("file", operand) : operand);
}

function parseDataList(cursor: Cursor): DataItem[] {
  return cursor.parenthesized(() => cursor.commaList(() => parseDataItem(cursor)));
}

function parseDataItem(cursor: Cursor): DataItem {
  if (!atDataLoop(cursor)) return parseExpression(cursor);
  const at = cursor.peek();
  return cursor.parenthesized(() => {
    const items = cursor.commaList(() => parseDataItem(cursor));
    cursor.expect("do");
    return { kind: "loop", at, items, control: parseLoopControl(cursor) };
  });
}

/** `(a (i), b (i) do i = 1 to n)`, as opposed to an expression in parentheses. */
function atDataLoop(cursor: Cursor): boolean {
  const end = cursor.skipParentheses(0);
  for (let ahead = 1; ahead < end; ahead = Math.max(ahead + 1, cursor.skipParentheses(ahead))) {
    if (cursor.is("do", ahead) && cursor.peek(ahead + 1).kind === "name") return true;
  }
  return false;
}

export function parseFormatList(cursor: Cursor): FormatItem[] {
  return cursor.parenthesized(() => cursor.commaList(() => parseFormat(cursor)));
}

function parseFormat(cursor: Cursor): FormatItem {
  const at = cursor.peek();
  if (at.kind === "name") return parseFormatItem(cursor);
  const after = cursor.skipParentheses(0);
  let count: Expression | undefined;
  if (at.kind === "number") count = { kind: "number", at, text: cursor.take().text };
  else if (cursor.is("(", after) || cursor.peek(after).kind === "name") count = parseParenthesized(cursor);
  return { kind: "repeat", at, count, items: cursor.is("(") ? parseFormatList(cursor) : [parseFormatItem(cursor)] };
}

function parseFormatItem(cursor: Cursor): FormatItem {
  const at = cursor.peek();
  const name = at.text === "col" ? "column" : at.text;
  if (at.kind !== "name" || !FORMAT_NAMES.has(name)) cursor.expected("a format item");
  cursor.take();
  if (name === "p")
    return { kind: "item", at, name, operands: [{ kind: "string", at, text: parsePictureString(cursor) }] };
  if (name === "c") fail(at, "unsupported", "Complex numbers, and so the c format, are not supported.");
  return {
    kind: "item",
    at,
    name,
    operands: cursor.is("(") ? cursor.parenthesizedList(() => parseExpression(cursor)) : [],
  };
}
