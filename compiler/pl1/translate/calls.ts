// Calls of procedures: which arguments go by reference and which as copies, and how a function's value comes back.

import { counted } from "../../../store/vocabulary/text.ts";
import { family, hasStarExtents, needsDescriptors, type Signature, type Variable } from "../declare/symbols.ts";
import { describeType, fixedBinary, isString, type StringType } from "../declare/types.ts";
import { loadPointer, loadWord, plusWords } from "../ir/addresses.ts";
import { type Int, isConstant, Term } from "../ir/terms.ts";
import type { Expression, Extent } from "../syntax/tree.ts";
import type { BlockContext } from "./context.ts";
import { declaredExtents, remembered, wordsOf } from "./storage/extents.ts";
import { sampleOf } from "./values/aggregates.ts";
import {
  type Argument,
  buildList,
  describedExtents,
  descriptorLength,
  headerWord,
  placeArgument,
  scalarArgument,
} from "./values/arguments.ts";
import { assign, assignScalar, emptyArea } from "./values/assign.ts";
import { scalar, toStringValue } from "./values/convert.ts";
import { Layout } from "./values/layout.ts";
import { contents, load, temporary } from "./values/memory.ts";
import * as values from "./values/value.ts";
import {
  type Closure,
  connectedSize,
  isScalar,
  type Scalar,
  type Stored,
  stringAt,
  type Value,
  valueAt,
  type VariablePlace,
  wholePlace,
} from "./values/value.ts";

/** Gives the function's value, or undefined for a subroutine. `name` is for messages. */
export function call(context: BlockContext, entry: Closure, name: string, written: Expression[]): Value | undefined {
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

function argumentFor(context: BlockContext, expression: Expression, parameter: Variable | undefined): Argument {
  const value = context.evaluate(expression);
  context.at = expression.at;
  const place = values.placeOf(value);
  if (place && (!parameter || matches(context, place, parameter))) return placeArgument(context, place);
  if (parameter) return placeArgument(context, dummy(context, parameter, value));
  if (values.isScalar(value)) return scalarArgument(context, scalarDummy(context, value));
  return placeArgument(context, dummy(context, variableLike(context, value), value));
}

/** Whether the callee can use the variable itself. */
function matches(context: BlockContext, place: VariablePlace, parameter: Variable): boolean {
  const declared = declaredExtents(context);
  const fits = (variable: Variable, extent: Extent | undefined, actual: () => Int, usual: Int): boolean => {
    if (extent?.value.kind === "star") return true;
    const wanted = extent ? declared.of(variable, extent) : usual;
    return !isConstant(wanted) || wanted === actual();
  };
  const alike = (given: Variable, axes: VariablePlace["axes"], wanted: Variable): boolean => {
    const { size, dimensions = [] } = wanted.attributes;
    const usualLength = new Layout(declared).length({ ...wanted, attributes: { keywords: new Set() } });
    return (
      describeType(given.type) === describeType(wanted.type) &&
      given.packed === wanted.packed &&
      fits(wanted, size, () => place.layout.length(given), usualLength) &&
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

function resultFor(context: BlockContext, returns: Variable): { argument: Argument; value(): Value } {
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
    const layout = new Layout(describedExtents(returns, descriptor, declaredExtents(context)));
    return values.asExpression(valueAt(wholePlace(returns, layout, address)));
  };
  return { argument: { address: cell, descriptor: () => descriptor }, value };
}

export function singleStringKind({ type, attributes }: Variable): StringType["kind"] | undefined {
  return isString(type) && !attributes.dimensions ? type.kind : undefined;
}

export function toEntry(context: BlockContext, value: Value, name: string): Closure {
  const entry = values.isScalar(value) ? load(value) : undefined;
  if (entry?.form === "closure" && entry.type.kind === "entry") return entry;
  return context.fail(
    "reference",
    `${name} is not an array or an entry, so it takes no list in parentheses and cannot be called.`,
  );
}

// Dummy arguments: the copies that a call passes for expressions, and for variables that differ from their parameters.

/** A copy that the callee may change, in the value's own type. */
function scalarDummy(context: BlockContext, value: Scalar): Stored {
  if (value.form === "joined") return stringAt(contents(context, value));
  const type = integerConstantType(value) ?? value.type;
  const copy = isString(type)
    ? temporary(context, { kind: type.kind, varying: false }, lengthOf(context, value))
    : temporary(context, type, value.form === "stored" ? value.length : 0);
  assignScalar(context, copy, value);
  return copy;
}

/** Multics passes a constant such as 1 as fixed binary, and programs count on it where they describe no parameter. */
function integerConstantType(value: Scalar): Scalar["type"] | undefined {
  if (value.form !== "number" || value.type.kind !== "fixed" || value.type.scale !== 0) return undefined;
  const bits = [17, 35, 71].find((precision) => value.value.abs().lessThan(String(2n ** BigInt(precision))));
  return bits === undefined ? undefined : fixedBinary(bits);
}

function lengthOf(context: BlockContext, string: Scalar): Int {
  return string.form === "bits" ? string.length : context.frame.keep(contents(context, string).length);
}

/** A copy of the value in the parameter's type. Star extents are taken from the value. */
export function dummy(context: BlockContext, parameter: Variable, given: Value): VariablePlace {
  const { type } = parameter;
  let value = given;
  if (isString(type) && isScalar(value) && hasStarExtents(parameter)) {
    value = toStringValue(context, value, type.kind);
    if (value.form === "joined") value = stringAt(contents(context, value));
  }
  const partFor = (variable: Variable): Value => {
    const outer = variable === parameter ? undefined : innermost(context, partFor(variable.parent!));
    if (!outer) return value;
    const index = variable.parent!.members.indexOf(variable);
    return outer.form === "structure" && index < outer.names.length ? outer.member(index) : outer;
  };
  const declared = declaredExtents(context);
  const starExtent = (variable: Variable, extent: Extent): Int => {
    const part = partFor(variable);
    const dimension =
      variable.attributes.dimensions?.findIndex(({ lower, upper }) => extent === lower || extent === upper) ?? -1;
    if (dimension < 0) return starLength(context, variable, part);
    const axis = part.form === "array" ? part.axes[dimension] : undefined;
    return !axis ? 1 : extent === variable.attributes.dimensions![dimension]!.lower ? axis.lower() : axis.upper();
  };
  const extents = remembered({
    of: (variable, extent) =>
      extent.value.kind === "star" ? starExtent(variable, extent) : declared.of(variable, extent),
  });
  const layout = new Layout(extents);
  const place = wholePlace(parameter, layout, context.temporary(wordsOf(layout, parameter)));
  if (type.kind === "area") emptyArea(context, valueAt(place) as Stored);
  assign(context, valueAt(place), value);
  return place;
}

function innermost(context: BlockContext, value: Value): Value {
  return value.form === "array" ? sampleOf(context, value) : value;
}

function starLength(context: BlockContext, { type }: Variable, part: Value): Int {
  const element = scalar(context, innermost(context, part));
  if (!isString(type)) return element.form === "stored" ? element.length : 0;
  if (part.form !== "array") return lengthOf(context, toStringValue(context, element, type.kind));
  const isAlike = element.form === "stored" && element.type.kind === type.kind;
  const { length } = isAlike
    ? element
    : context.frame.capture(() => contents(context, toStringValue(context, element, type.kind))).result;
  if (isConstant(length) || (isAlike && part.isStorage)) return length;
  return context.fail(
    "unsupported",
    "An array expression whose strings vary in length cannot be passed; assign it to an array first.",
  );
}

/** A variable of the same shape and type as an aggregate value, with a star for each extent. */
export function variableLike(context: BlockContext, value: Value, parent?: Variable, name = ""): Variable {
  const { at, scope } = context;
  const star = (): Extent => ({ value: { kind: "star", at } });
  const element = innermost(context, value);
  const type = isScalar(element) ? element.type : ({ kind: "structure" } as const);
  const dimensions = value.form === "array" ? value.axes.map(() => ({ lower: star(), upper: star() })) : undefined;
  const size = isString(type) || type.kind === "area" ? star() : undefined;
  const variable: Variable = {
    kind: "variable",
    name,
    at,
    scope,
    parent,
    members: [],
    attributes: { keywords: new Set(), dimensions, size },
    type,
    storage: "descriptor",
    packed: false,
  };
  if (element.form !== "structure") return variable;
  for (const [index, memberName] of element.names.entries()) {
    const member = context.frame.capture(() => element.member(index)).result;
    variable.members.push(variableLike(context, member, variable, memberName));
  }
  return variable;
}
