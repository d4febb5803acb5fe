// Dummy arguments: the copies that a call passes for expressions, and for variables that differ from their parameters.

import { hasStarExtents, type Variable } from "../../declare/symbols.ts";
import { fixedBinary, isString } from "../../declare/types.ts";
import { type Int, isConstant } from "../../ir/terms.ts";
import type { Extent } from "../../syntax/tree.ts";
import type { Context } from "../context.ts";
import { declaredExtents, remembered, wordsOf } from "../storage/extents.ts";
import { sampleOf } from "../values/aggregates.ts";
import { assign, assignScalar, emptyArea } from "../values/assign.ts";
import { scalar, toStringValue } from "../values/convert.ts";
import { Layout } from "../values/layout.ts";
import { contents, temporary } from "../values/memory.ts";
import { valueAt, wholePlace } from "../values/places.ts";
import { isScalar, type Place, type Scalar, type Stored, stringAt, type Value } from "../values/value.ts";

/** A copy that the callee may change, in the value's own type. */
export function scalarDummy(context: Context, value: Scalar): Stored {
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

function lengthOf(context: Context, string: Scalar): Int {
  return string.form === "bits" ? string.length : context.frame.keep(contents(context, string).length);
}

/** A copy of the value in the parameter's type. Star extents are taken from the value. */
export function dummy(context: Context, parameter: Variable, given: Value): Place {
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

function innermost(context: Context, value: Value): Value {
  return value.form === "array" ? sampleOf(context, value) : value;
}

function starLength(context: Context, { type }: Variable, part: Value): Int {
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
export function variableLike(context: Context, value: Value, parent?: Variable, name = ""): Variable {
  const { at, scope } = context;
  const star = (): Extent => ({ value: { kind: "star", at } });
  const element = innermost(context, value);
  const type = isScalar(element) ? element.type : ({ kind: "structure" } as const);
  const dimensions = value.form === "array" ? value.axes.map(() => ({ lower: star(), upper: star() })) : undefined;
  const attributes = {
    keywords: new Set<string>(),
    dimensions,
    size: isString(type) || type.kind === "area" ? star() : undefined,
  };
  const variable: Variable = {
    kind: "variable",
    name,
    at,
    scope,
    parent,
    members: [],
    attributes,
    type,
    storage: "descriptor",
    packed: false,
  };
  if (element.form === "structure") {
    element.names.forEach((memberName, index) =>
      variable.members.push(
        variableLike(context, context.frame.capture(() => element.member(index)).result, variable, memberName),
      ),
    );
  }
  return variable;
}
