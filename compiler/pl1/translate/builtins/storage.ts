// The builtins that look at a variable as a whole: its extents, its size, its bits, the sum of its elements.

import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { checkedPrecision } from "../../declare/keywords.ts";
import { family, lineage, type Variable } from "../../declare/symbols.ts";
import { type Arithmetic, isArithmetic, isString, maxPrecision } from "../../declare/types.ts";
import { inUnits } from "../../ir/addresses.ts";
import { add, binary, type Int, isConstant, multiply } from "../../ir/terms.ts";
import type { Expression } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { generationCount } from "../storage/controlled.ts";
import { declaredExtents, wordsOf } from "../storage/extents.ts";
import { broadcast, eachScalar, sampleOf } from "../values/aggregates.ts";
import { arithmetic } from "../values/arithmetic.ts";
import { assignScalar } from "../values/assign.ts";
import {
  arithmeticType,
  checkSize,
  commonKind,
  scalar,
  toInteger,
  toNumber,
  toStringValue,
  toText,
} from "../values/convert.ts";
import { countOf, Layout, scalarSize } from "../values/layout.ts";
import { contents, inMemory, temporary } from "../values/memory.ts";
import * as values from "../values/value.ts";
import {
  type ArrayValue,
  connectedSize,
  type Scalar,
  type Text,
  type Value,
  type VariablePlace,
} from "../values/value.ts";
import { describedValue, namedVariable } from "../variables.ts";
import { type Builtin, builtin, constantOperand } from "./builtin.ts";

function toArray(context: BlockContext, value: Value): ArrayValue {
  return value.form === "array" ? value : context.fail("argument", "This builtin needs an array.");
}

function toPlace(context: BlockContext, value: Value): VariablePlace {
  return values.placeOf(value) ?? context.fail("argument", "This builtin needs a variable.");
}

function extent(part: (axis: ArrayValue["axes"][number]) => Int): Builtin {
  return builtin(1, 2, (context, operand, dimension) => {
    const number = dimension ? toInteger(context, context.evaluate(dimension)) : 1;
    const value = describedValue(context, operand);
    const place = values.placeOf(value);
    let axes = value.form === "array" ? value.axes : [];
    // Multics numbers the dimensions of the declaration, even those that subscripts have taken away.
    if (place && isConstant(number) && number > axes.length)
      axes = lineage(place.variable).flatMap((variable) => place.layout.axes(variable));
    if (axes.length === 0) toArray(context, value);
    if (!isConstant(number))
      return values.integer(axes.map((axis, i) => multiply(binary("equal", number, i + 1), part(axis))).reduce(add));
    return values.integer(
      part(axes[Number(number) - 1] ?? context.fail("argument", `This array has no dimension ${number}.`)),
    );
  });
}

function lengthOf(measure: (context: BlockContext, string: Scalar) => Int): Builtin {
  return builtin(1, 1, (context, operand) =>
    broadcast(context, [describedValue(context, operand)], (string) => values.integer(measure(context, string))),
  );
}

function presentLength(context: BlockContext, value: Scalar): Int {
  const string = toStringValue(context, value, commonKind([value]));
  if (string.form === "joined") return string.parts.map(({ length }) => length).reduce(add);
  return string.form === "bits" ? string.length : contents(context, string).length;
}

function currentSize(context: BlockContext, operand: Expression): Int {
  const size = connectedSize(toPlace(context, describedValue(context, operand)));
  if (!size) return context.fail("argument", "The elements of this array do not lie together, so it has no size.");
  return inUnits(size, BITS_PER_WORD);
}

/** What an allocation would take now: of an extent with a refer option, the expression in front counts. */
function allocationSize(context: BlockContext, operand: Expression): Int {
  const variable = namedVariable(context, operand);
  if (variable?.storage !== "based" || variable.parent) return currentSize(context, operand);
  return wordsOf(new Layout(declaredExtents(context)), variable);
}

/** The storage of an aggregate, seen as one string. */
function overlay(context: BlockContext, value: Value, kind: Text["kind"]): Scalar {
  const place = toPlace(context, value);
  const size = connectedSize(place) ?? context.fail("argument", "The elements of this array do not lie together.");
  const length = inUnits(size, values.unitOf(kind));
  return { ...values.stringAt({ kind, address: place.address, length }), assignable: true };
}

/** Of an array whose elements do not lie together, it is the array of their bits. */
function unspec(context: BlockContext, value: Value): Value {
  if (value.form === "array" && value.place && !connectedSize(value.place)) {
    return { form: "array", axes: value.axes, element: (subscripts) => unspec(context, value.element(subscripts)) };
  }
  if (!values.isScalar(value)) return overlay(context, value, "bit");
  const stored = inMemory(context, value);
  const { type, packed, assignable } = stored;
  const text = isString(type) ? contents(context, stored) : undefined;
  const length = text
    ? multiply(text.length, values.unitOf(text.kind))
    : inUnits(scalarSize(type, packed, stored.length), 1);
  return { ...values.stringAt({ kind: "bit", address: (text ?? stored).address, length }), assignable };
}

function string(context: BlockContext, operand: Expression): Scalar {
  const value = context.evaluate(operand);
  if (values.isScalar(value)) {
    if (isString(value.type)) return value.form === "stored" ? { ...value, place: undefined } : value;
    return { ...values.stringAt(toText(context, value, "char")), assignable: value.type.kind === "picture" };
  }
  const scalars = family(toPlace(context, value).variable).filter(({ members }) => members.length === 0);
  const kindOf = ({ type }: Variable): string => (type.kind === "picture" ? "char" : type.kind);
  const kind = kindOf(scalars[0]!);
  const areAlike = scalars.every((part) => kindOf(part) === kind && !part.attributes.keywords.has("varying"));
  if ((kind !== "char" && kind !== "bit") || !areAlike) {
    context.fail(
      "argument",
      "The string builtin needs parts that are all bit strings or all character strings, and not varying.",
    );
  }
  if (scalars[0] === value.place!.variable && !scalars[0]!.packed)
    context.fail("argument", "The string builtin needs an array that is unaligned.");
  return overlay(context, value, kind);
}

function convert(context: BlockContext, model: Expression, operand: Expression): Value {
  const target = scalar(context, describedValue(context, model));
  const value = scalar(context, context.evaluate(operand));
  if (isArithmetic(target.type)) return values.asExpression(checkSize(context, toNumber(context, value, target.type)));
  const result = temporary(context, target.type, context.frame.keep(inMemory(context, target).length));
  assignScalar(context, result, value);
  return result;
}

function accumulate(
  context: BlockContext,
  array: ArrayValue,
  operator: "+" | "*",
  precise: (type: Arithmetic) => Arithmetic,
): Scalar {
  const type = precise({ ...arithmeticType(context, scalar(context, sampleOf(context, array))), unsigned: false });
  const total = temporary(context, type);
  assignScalar(context, total, values.integer(operator === "+" ? 0 : 1));
  const wanted = (natural: Arithmetic): Arithmetic => (natural.kind === type.kind ? type : natural);
  eachScalar(context, array, (element) =>
    assignScalar(context, total, arithmetic(context, operator, total, element, wanted)),
  );
  return total;
}

function widest(type: Arithmetic, kind = type.kind): Arithmetic {
  return type.kind === "float"
    ? type
    : { kind, base: type.base, precision: maxPrecision(kind, type.base), scale: kind === "fixed" ? type.scale : 0 };
}

function dot(context: BlockContext, ...operands: Expression[]): Scalar {
  const [a, b, ...digits] = operands.map((operand) => context.evaluate(operand));
  const [precision, scale = 0] = digits.map((value) => constantOperand(context, value, "A precision"));
  const products = broadcast(context, [toArray(context, a!), toArray(context, b!)], (x, y) =>
    arithmetic(context, "*", x, y),
  );
  return accumulate(context, products as ArrayValue, "+", (type) =>
    checkedPrecision({ ...type, precision: precision!, scale }, context.at),
  );
}

export const STORAGE_BUILTINS: Record<string, Builtin> = {
  lbound: extent((axis) => axis.lower()),
  hbound: extent((axis) => axis.upper()),
  dimension: extent(countOf),
  length: lengthOf(presentLength),
  maxlength: lengthOf((context, value) =>
    value.form === "stored" && isString(value.type) ? value.length : presentLength(context, value),
  ),
  size: builtin(1, 1, (context, operand) => values.integer(allocationSize(context, operand))),
  currentsize: builtin(1, 1, (context, operand) => values.integer(currentSize(context, operand))),
  allocation: builtin(1, 1, (context, operand) => {
    const variable = namedVariable(context, operand);
    if (variable?.storage !== "controlled" || variable.parent)
      return context.fail("argument", "This builtin needs a controlled variable.");
    return values.integer(generationCount(context, variable), 17);
  }),
  unspec: builtin(1, 1, (context, operand) => unspec(context, context.evaluate(operand))),
  string: builtin(1, 1, string),
  convert: builtin(2, 2, convert),
  sum: builtin(1, 1, (context, array) => accumulate(context, toArray(context, context.evaluate(array)), "+", widest)),
  prod: builtin(1, 1, (context, array) =>
    accumulate(context, toArray(context, context.evaluate(array)), "*", (type) =>
      widest(type, type.scale === 0 ? "fixed" : "float"),
    ),
  ),
  dot: builtin(3, 4, dot),
};
