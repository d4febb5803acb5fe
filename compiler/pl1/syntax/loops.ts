// `i = 1 to n by 2 while (more), 0`: the control of a do statement or of a loop in a data list.

import { fail } from "../diagnostics.ts";
import type { Cursor } from "./cursor.ts";
import { parseExpression, parseParenthesized, parseReference } from "./expressions.ts";
import type { LoopControl, LoopRange } from "./tree.ts";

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
