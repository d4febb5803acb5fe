// The control of a do statement, or of a loop in a data list. Limits and steps are kept in the frame, not in registers,
// because an on-unit or an inner procedure may go to a label in the body.

import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { Label } from "../../../backend/operands.ts";
import { FRAME, inUnits, loadPointer, loadWord, plus } from "../../ir/addresses.ts";
import { binary, type Int, logical, not, Slot, Term } from "../../ir/terms.ts";
import type { Expression, LoopControl, LoopRange } from "../../syntax/tree.ts";
import { numberLiteral } from "../constants.ts";
import type { BlockContext } from "../context.ts";
import { snapshot } from "../values/aggregates.ts";
import { arithmetic } from "../values/arithmetic.ts";
import { assign, assignScalar, toTarget } from "../values/assign.ts";
import { arithmeticType, knownNumber, scalar, toNumber, toTruth } from "../values/convert.ts";
import { scalarSize } from "../values/layout.ts";
import { compare } from "../values/strings.ts";
import { integer, type Scalar, type Stored, storedAt } from "../values/value.ts";
import { changeable } from "./assignment.ts";

/** Jumps to `target` unless the test holds. */
export function jumpUnless(context: BlockContext, test: () => Int, target: Label): void {
  const holds = context.transiently(test, (truth) => context.frame.keep(truth));
  context.frame.branch(holds, false, target);
}

export function truthOf(context: BlockContext, condition: Expression): () => Int {
  return () => toTruth(context, context.evaluate(condition));
}

/** Emits what comes before the body, and gives the function that emits what comes after it. */
export function beginWhile(context: BlockContext, condition: Expression): () => void {
  const { frame } = context;
  const [top, done] = [frame.place(), new Label()];
  jumpUnless(context, truthOf(context, condition), done);
  return () => {
    frame.jump(top);
    frame.place(done);
  };
}

export function beginLoop(context: BlockContext, control: LoopControl): () => void {
  const { frame } = context;
  const variable = controlVariable(context, control);
  if (control.ranges.length === 1) return beginRange(context, variable, control.ranges[0]!);
  // Several ranges share the body, which goes back to the one whose number is kept.
  const current = plus(FRAME, frame.allocate(1));
  const [body, done] = [new Label(), new Label()];
  const resumptions = control.ranges.map((range, number) => {
    const finish = beginRange(context, variable, range);
    frame.emit("store", current, number);
    frame.jump(body);
    const resumption = frame.place();
    finish();
    return resumption;
  });
  frame.jump(done);
  frame.place(body);
  return () => {
    resumptions.forEach((resumption, number) =>
      frame.branch(binary("equal", loadWord(current), number), true, resumption),
    );
    frame.place(done);
  };
}

/** The variable is located once, however the body changes its subscripts or pointer. */
function controlVariable(context: BlockContext, { variable }: LoopControl): Stored {
  return context.transiently(() => {
    const target = toTarget(context, changeable(context, variable));
    const { base, terms } = target.address;
    const isSteady = typeof base === "number" || (base instanceof Term && base.trait === "invariant");
    if (isSteady && terms.every(({ value }) => value instanceof Slot)) return target;
    const cell = plus(FRAME, context.frame.allocate(2));
    context.frame.emit("storePointer", cell, target.address);
    return { ...target, address: loadPointer(cell) };
  });
}

function saved(context: BlockContext, expression: Expression): Scalar {
  const value = scalar(context, context.evaluate(expression));
  const type = arithmeticType(context, value);
  if (knownNumber(context, value)) return toNumber(context, value, type);
  const words = inUnits(scalarSize(type, false, 0), BITS_PER_WORD) as number;
  const copy = storedAt(type, plus(FRAME, context.frame.allocate(words)));
  assignScalar(context, copy, value);
  return copy;
}

function beginRange(context: BlockContext, variable: Stored, range: LoopRange): () => void {
  const { frame } = context;
  const { limit, step } = context.transiently(() => {
    const given = scalar(context, context.evaluate(range.start));
    const start = range.to || range.by ? snapshot(context, given) : given;
    const limit = range.to && saved(context, range.to);
    const step = range.by ? saved(context, range.by) : limit && numberLiteral(context, "1");
    assign(context, variable, start);
    return { limit, step };
  });
  const [top, done] = [frame.place(), new Label()];
  if (limit) jumpUnless(context, () => isWithin(context, variable, limit, step!), done);
  if (range.while) jumpUnless(context, truthOf(context, range.while), done);
  return () => {
    const next = step
      ? () => arithmetic(context, "+", variable, step)
      : range.repeat && (() => context.evaluate(range.repeat!));
    if (next) {
      context.transiently(() => assign(context, variable, next()));
      frame.jump(top);
    }
    frame.place(done);
  };
}

function isWithin(context: BlockContext, variable: Stored, limit: Scalar, step: Scalar): Int {
  const falls = compare(context, "<", step, integer(0, 1));
  if (typeof falls === "number") return compare(context, falls ? ">=" : "<=", variable, limit);
  const rising = logical("and", not(falls), compare(context, "<=", variable, limit));
  return logical("or", rising, logical("and", falls, compare(context, ">=", variable, limit)));
}
