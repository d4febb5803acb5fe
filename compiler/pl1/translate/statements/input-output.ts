// Stream input and output, as sequences of calls of the run-time operators.

import { parsePicture } from "../../../../machine/numbers/picture.ts";
import { FILE_ATTRIBUTES } from "../../declare/keywords.ts";
import { family, fullName, type Scope, type Variable } from "../../declare/symbols.ts";
import { fixedBinary, isComputational } from "../../declare/types.ts";
import type { Int } from "../../ir/terms.ts";
import { MAX_CONSTANT_LENGTH } from "../../limits.ts";
import type { DataItem, Expression, FormatItem, Options, Reference, Transfer } from "../../syntax/tree.ts";
import { leftTrim } from "../builtins/strings.ts";
import { fileValue } from "../constants.ts";
import type { BlockContext } from "../context.ts";
import { eachElement, eachScalar } from "../values/aggregates.ts";
import { callOperator } from "../values/arguments.ts";
import { toTarget } from "../values/assign.ts";
import { mismatch, scalar, toInteger, toStringValue, toText } from "../values/convert.ts";
import { characters, constantText, temporary } from "../values/memory.ts";
import { concatenate } from "../values/strings.ts";
import {
  elementPlace,
  integer,
  memberPlace,
  placeOf,
  type Scalar,
  type Stored,
  stringAt,
  type Value,
  valueAt,
  type VariablePlace,
} from "../values/value.ts";
import { changeable } from "./assignment.ts";
import { toFile } from "./conditions.ts";
import { beginLoop } from "./loops.ts";

type Direction = "get" | "put";

export function refuseRecordIo(context: BlockContext, what: string): never {
  return context.fail("unsupported", `Record I/O, and so ${what}, is not supported. Use stream I/O or iox_.`);
}

function fileOption(context: BlockContext, options: Options): Stored {
  return toFile(context, options.get("file") ?? context.fail("syntax", "This statement needs a file option."));
}

function numberOption(context: BlockContext, options: Options, name: string): Scalar | undefined {
  const expression = options.get(name);
  return expression && integer(toInteger(context, context.evaluate(expression)), 35);
}

export function open(context: BlockContext, options: Options): void {
  for (const option of ["record", "update", "sequential", "direct", "keyed"])
    if (options.has(option)) refuseRecordIo(context, `the ${option} option`);
  const attributes = FILE_ATTRIBUTES.split(" ").filter((attribute) => options.has(attribute));
  const title = options.get("title");
  const sizes = ["linesize", "pagesize"].map((name) => numberOption(context, options, name) ?? integer(0));
  const description = title ? toStringValue(context, scalar(context, context.evaluate(title)), "char") : "";
  callOperator(context, "open", fileOption(context, options), attributes.join(" "), description, ...sizes);
}

export function close(context: BlockContext, options: Options): void {
  callOperator(context, "close", fileOption(context, options));
}

function mediumOf(context: BlockContext, direction: Direction, options: Options): Scalar {
  const string = options.get("string");
  if (string && options.has("file"))
    context.fail("syntax", "A statement cannot have both a file option and a string option.");
  if (string && direction === "get") return toStringValue(context, scalar(context, context.evaluate(string)), "char");
  if (string) {
    const target = toTarget(context, changeable(context, string));
    return target.type.kind === "char" ? target : mismatch(context, target, "character variable");
  }
  if (options.has("file")) return fileOption(context, options);
  const [name, { at, scope }] = [direction === "get" ? "sysin" : "sysprint", context];
  const declared = scope.find([name], at);
  if (declared?.kind === "file") return fileValue(context, declared);
  return fileValue(context, { kind: "file", name, at, scope, keywords: new Set() });
}

export function transferStatement(
  context: BlockContext,
  direction: Direction,
  options: Options,
  transfers: Transfer[],
): void {
  if (options.has("copy")) context.fail("unsupported", "The copy option is not supported.");
  const statement = temporary(context, fixedBinary(35));
  callOperator(context, "begin_transfer", statement, direction, mediumOf(context, direction, options));
  for (const option of ["page", "line", "skip"]) {
    if (!options.has(option)) continue;
    const count = numberOption(context, options, option);
    callOperator(context, "position", statement, option, ...(count ? [count] : []));
  }
  for (const transfer of transfers) {
    if (transfer.mode === "data") transferData(context, direction, statement, transfer.items);
    else transferItems(context, direction, statement, transfer);
  }
  callOperator(context, "end_transfer", statement);
}

function eachItem(context: BlockContext, items: DataItem[], visit: (item: Expression) => void): void {
  for (const item of items) {
    if (item.kind !== "loop") context.transiently(() => visit(item));
    else {
      const finish = beginLoop(context, item.control);
      eachItem(context, item.items, visit);
      finish();
    }
  }
}

function transmissible(context: BlockContext, direction: Direction, value: Scalar): Scalar {
  if (!isComputational(value.type)) mismatch(context, value, "number or string");
  return direction === "get" ? toTarget(context, value) : value;
}

function itemValue(context: BlockContext, direction: Direction, item: Expression): Value {
  return direction === "get" ? changeable(context, item) : context.evaluate(item);
}

function transferItems(context: BlockContext, direction: Direction, statement: Stored, transfer: Transfer): void {
  const operands: (() => Scalar)[] = [];
  const format = transfer.mode === "edit" ? [spellFormats(context, transfer.formats, operands)] : [];
  const transmit = (value: Scalar): void => {
    const item = transmissible(context, direction, value);
    callOperator(context, "transfer", statement, item, ...format, ...operands.map((operand) => operand()));
  };
  eachItem(context, transfer.items, (item) => eachScalar(context, itemValue(context, direction, item), transmit));
}

/** The list as the operator reads it. Each operand that is not a constant is added to `operands` and spelled #n. */
function spellFormats(context: BlockContext, items: FormatItem[], operands: (() => Scalar)[]): string {
  const operand = (expression: Expression): string => {
    if (expression.kind === "number" && /^\d+$/.test(expression.text)) return expression.text;
    return `#${operands.push(() => integer(toInteger(context, context.evaluate(expression)), 35))}`;
  };
  const spell = (item: FormatItem): string => {
    context.at = item.at;
    if (item.kind === "repeat")
      return `(${item.count ? operand(item.count) : 1}) (${spellFormats(context, item.items, operands)})`;
    const [first] = item.operands;
    if (item.name === "p" && first?.kind === "string") {
      return parsePicture(first.text) ? `p "${first.text}"` : context.fail("syntax", "This is not a valid picture.");
    }
    if (item.name !== "r") return first ? `${item.name} (${item.operands.map(operand).join(", ")})` : item.name;
    const remote = first?.kind === "reference" ? context.scope.find(first.names, first.at) : undefined;
    if (remote?.kind !== "format")
      return context.fail("unsupported", "The r format needs the name of a format statement.");
    return spellFormats(context.within(remote.scope), remote.items, operands);
  };
  const spelled = context.deeper(() => items.map(spell).join(", "));
  return spelled.length <= MAX_CONSTANT_LENGTH ? spelled : context.fail("limit", "This format list is too long.");
}

function transferData(context: BlockContext, direction: Direction, statement: Stored, given: DataItem[]): void {
  const items = given.length > 0 ? given : visibleVariables(context);
  const transmit = (...named: Value[]): void => callOperator(context, "transfer_data", statement, ...named);
  if (direction === "put") return eachItem(context, items, (item) => eachOutputPart(context, item, transmit));
  const parts = (item: DataItem): Value[] =>
    item.kind === "loop" ? context.fail("syntax", "A get data statement takes no loop.") : inputParts(context, item);
  transmit(...items.flatMap(parts));
}

// The items of `get data` and `put data`. The operator is given each scalar or array with its name as a string.

function placeNamed(context: BlockContext, item: Expression): [VariablePlace, Reference] {
  const place = placeOf(context.evaluate(item));
  return item.kind === "reference" && place
    ? [place, item]
    : context.fail("type", "Only variables can be transmitted with their names.");
}

/** Names and values by turns. Input may name a member by its last name alone, so it is listed under both. */
function inputParts(context: BlockContext, item: Expression): Value[] {
  const parts = (place: VariablePlace): Value[] => {
    const { variable } = place;
    if (variable.members.length > 0) return variable.members.flatMap((member) => parts(memberPlace(place, member)));
    return [...new Set([fullName(variable), variable.name])].flatMap((name) => [characters(name), valueAt(place)]);
  };
  const [place, { subscripts, lists }] = placeNamed(context, item);
  if (subscripts.length + lists.length > 0)
    context.fail("syntax", "A get data statement names whole variables. The subscripts go in the input.");
  return parts(place);
}

/** Emits `transmit` for each part, in the order of storage. The operator itself can go through a plain array. */
function eachOutputPart(context: BlockContext, item: Expression, transmit: (name: Scalar, value: Value) => void): void {
  const visit = (place: VariablePlace, subscripts: Int[]): void => {
    const { variable } = place;
    if (variable.members.length === 0 && (place.axes.length === 0 || subscripts.length === 0)) {
      return transmit(spellName(context, fullName(variable), subscripts), valueAt(place));
    }
    const value = valueAt(place);
    if (value.form === "array")
      eachElement(context, value, (inner) => visit(elementPlace(place, inner), [...subscripts, ...inner]));
    else for (const member of variable.members) visit(memberPlace(place, member), subscripts);
  };
  const [place, { subscripts, lists }] = placeNamed(context, item);
  const given = [...subscripts, ...lists.flat()].map((subscript) => toInteger(context, context.evaluate(subscript)));
  visit(place, given);
}

/** Such as `board.piece(2,10)`. */
function spellName(context: BlockContext, name: string, subscripts: Int[]): Scalar {
  const pieces = subscripts.flatMap((subscript, index) => {
    const digits = toText(context, integer(subscript, 35), "char");
    return [characters(index === 0 ? "(" : ","), stringAt(leftTrim(context, digits, constantText("char", " ")))];
  });
  const closing = characters(pieces.length > 0 ? ")" : "");
  return [...pieces, closing].reduce<Scalar>((left, right) => concatenate(context, left, right), characters(name));
}

/** What a statement without a list transmits: the variables in sight that are sure to exist and hold only data. */
function visibleVariables({ scope, at }: BlockContext): Reference[] {
  const isData = (variable: Variable): boolean =>
    ["automatic", "static"].includes(variable.storage) &&
    !variable.attributes.options?.includes("constant") &&
    family(variable).every(({ type }) => type.kind === "structure" || isComputational(type));
  const around = (inner: Scope | undefined): Scope[] => (inner ? [...around(inner.parent), inner] : []);
  return around(scope)
    .flatMap(({ symbols }) => symbols)
    .filter((symbol) => symbol.kind === "variable" && isData(symbol) && scope.find([symbol.name], at) === symbol)
    .map(({ name }) => ({ kind: "reference", at, locator: undefined, names: [name], subscripts: [], lists: [] }));
}
