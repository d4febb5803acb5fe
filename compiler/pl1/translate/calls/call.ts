// Calls of procedures: which arguments go by reference and which as copies, and how a function's value comes back.

import { counted } from "../../../../store/vocabulary/text.ts";
import { family, hasStarExtents, needsDescriptors, type Signature, type Variable } from "../../declare/symbols.ts";
import { describeType, isString, type StringType } from "../../declare/types.ts";
import { loadPointer, loadWord, plusWords } from "../../ir/addresses.ts";
import { type Int, isConstant, Term } from "../../ir/terms.ts";
import type { Expression, Extent } from "../../syntax/tree.ts";
import type { Context } from "../context.ts";
import { declaredExtents, wordsOf } from "../storage/extents.ts";
import { type Argument, buildList, placeArgument, scalarArgument } from "../values/argument-list.ts";
import { describedExtents, descriptorLength, headerWord } from "../values/descriptors.ts";
import { Layout } from "../values/layout.ts";
import { load } from "../values/memory.ts";
import { connectedSize, valueAt, wholePlace } from "../values/places.ts";
import * as values from "../values/value.ts";
import type { Closure, Place, Value } from "../values/value.ts";
import { dummy, scalarDummy, variableLike } from "./dummies.ts";

/** Gives the function's value, or undefined for a subroutine. `name` is for messages. */
export function call(context: Context, entry: Closure, name: string, written: Expression[]): Value | undefined {
  const { signature } = entry.type as { signature: Signature };
  const { parameters, returns } = signature;
  const { at, frame } = context;
  if (parameters && parameters.length !== written.length) {
    context.fail("argument", `${name} takes ${counted(parameters.length, "argument")}, not ${written.length}.`);
  }
  frame.callsVariable ||= entry.code.base instanceof Term && entry.code.base.operation === "loadPointer";
  const makers = written.map((expression, index) => () => argumentFor(context, expression, parameters?.[index]));
  const result = returns && resultFor(context, returns);
  const list = buildList(context, result ? [...makers, () => result.argument] : makers, needsDescriptors(signature));
  context.at = at;
  frame.emit("call", entry.code, list, entry.frame, 0);
  frame.userCalls++;
  return result?.value();
}

function argumentFor(context: Context, expression: Expression, parameter: Variable | undefined): Argument {
  const value = context.evaluate(expression);
  context.at = expression.at;
  const place = values.placeOf(value);
  if (place && (!parameter || matches(context, place, parameter))) return placeArgument(context, place);
  if (parameter) return placeArgument(context, dummy(context, parameter, value));
  if (values.isScalar(value)) return scalarArgument(context, scalarDummy(context, value));
  return placeArgument(context, dummy(context, variableLike(context, value), value));
}

/** Whether the callee can use the variable itself. */
function matches(context: Context, place: Place, parameter: Variable): boolean {
  const declared = declaredExtents(context);
  const fits = (variable: Variable, extent: Extent | undefined, actual: () => Int, usual: Int): boolean => {
    if (extent?.value.kind === "star") return true;
    const wanted = extent ? declared.of(variable, extent) : usual;
    return !isConstant(wanted) || wanted === actual();
  };
  const alike = (given: Variable, axes: Place["axes"], wanted: Variable): boolean => {
    const { size, dimensions = [] } = wanted.attributes;
    return (
      describeType(given.type) === describeType(wanted.type) &&
      given.packed === wanted.packed &&
      fits(
        wanted,
        size,
        () => place.layout.length(given),
        new Layout(declared).length({ ...wanted, attributes: { keywords: new Set() } }),
      ) &&
      axes.length === dimensions.length &&
      dimensions.every(
        ({ lower, upper }, i) =>
          fits(wanted, lower, () => axes[i]!.lower(), 1) && fits(wanted, upper, () => axes[i]!.upper(), 1),
      ) &&
      given.members.length === wanted.members.length &&
      given.members.every((member, i) => alike(member, place.layout.axes(member), wanted.members[i]!))
    );
  };
  return (
    alike(place.variable, place.axes, parameter) &&
    (place.axes.length === 0 || hasStarExtents(parameter) || connectedSize(place) !== undefined)
  );
}

function resultFor(context: Context, returns: Variable): { argument: Argument; value(): Value } {
  if (!hasStarExtents(returns)) {
    const layout = new Layout(declaredExtents(context));
    const place = wholePlace(returns, layout, context.temporary(wordsOf(layout, returns)));
    return { argument: placeArgument(context, place), value: () => values.asExpression(valueAt(place)) };
  }
  // The callee extends this frame with the value, points the cell at it, and completes the descriptor.
  const cell = context.temporary(2 + descriptorLength(family(returns)));
  const [address, descriptor] = [loadPointer(cell), plusWords(cell, 2)];
  context.frame.emit("store", descriptor, headerWord(returns.type, returns.packed, 0));
  context.frame.extended = true;
  const kind = singleStringKind(returns);
  const value = (): Value => {
    if (kind) return values.stringAt({ kind, address, length: loadWord(plusWords(address, -1)) });
    return values.asExpression(
      valueAt(
        wholePlace(returns, new Layout(describedExtents(returns, descriptor, declaredExtents(context))), address),
      ),
    );
  };
  return { argument: { address: cell, descriptor: () => descriptor }, value };
}

export function singleStringKind({ type, attributes }: Variable): StringType["kind"] | undefined {
  return isString(type) && !attributes.dimensions ? type.kind : undefined;
}

export function toEntry(context: Context, value: Value, name: string): Closure {
  const entry = values.isScalar(value) ? load(value) : undefined;
  if (entry?.form === "closure" && entry.type.kind === "entry") return entry;
  return context.fail(
    "reference",
    `${name} is not an array or an entry, so it takes no list in parentheses and cannot be called.`,
  );
}
