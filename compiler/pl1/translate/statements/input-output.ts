// Stream input and output, as sequences of calls of the run-time operators.

import { parsePicture } from "../../../../machine/numbers/picture.ts";
import { FILE_ATTRIBUTES } from "../../declare/keywords.ts";
import { fixedBinary, isComputational } from "../../declare/types.ts";
import { MAX_CONSTANT_LENGTH } from "../../limits.ts";
import type { DataItem, Expression, FormatItem, Options, Transfer } from "../../syntax/tree.ts";
import { fileValue } from "../constants.ts";
import type { Context } from "../context.ts";
import { eachScalar } from "../values/aggregates.ts";
import { callOperator } from "../values/argument-list.ts";
import { toTarget } from "../values/assign.ts";
import { mismatch, scalar, toInteger, toStringValue } from "../values/convert.ts";
import { temporary } from "../values/memory.ts";
import { integer, type Scalar, type Stored, type Value } from "../values/value.ts";
import { changeable } from "./assignment.ts";
import { toFile } from "./conditions.ts";
import { eachOutputPart, inputParts, visibleVariables } from "./data-directed.ts";
import { beginLoop } from "./loops.ts";

type Direction = "get" | "put";

export function refuseRecordIo(context: Context, what: string): never {
  return context.fail("unsupported", `Record I/O, and so ${what}, is not supported. Use stream I/O or iox_.`);
}

function fileOption(context: Context, options: Options): Stored {
  return toFile(context, options.get("file") ?? context.fail("syntax", "This statement needs a file option."));
}

function numberOption(context: Context, options: Options, name: string): Scalar | undefined {
  const expression = options.get(name);
  return expression && integer(toInteger(context, context.evaluate(expression)), 35);
}

export function open(context: Context, options: Options): void {
  for (const option of ["record", "update", "sequential", "direct", "keyed"])
    if (options.has(option)) refuseRecordIo(context, `the ${option} option`);
  const attributes = FILE_ATTRIBUTES.split(" ").filter((attribute) => options.has(attribute));
  const title = options.get("title");
  const sizes = ["linesize", "pagesize"].map((name) => numberOption(context, options, name) ?? integer(0));
  const description = title ? toStringValue(context, scalar(context, context.evaluate(title)), "char") : "";
  callOperator(context, "open", fileOption(context, options), attributes.join(" "), description, ...sizes);
}

export function close(context: Context, options: Options): void {
  callOperator(context, "close", fileOption(context, options));
}

function mediumOf(context: Context, direction: Direction, options: Options): Scalar {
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
  return fileValue(
    context,
    declared?.kind === "file" ? declared : { kind: "file", name, at, scope, keywords: new Set() },
  );
}

export function transferStatement(
  context: Context,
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

function eachItem(context: Context, items: DataItem[], visit: (item: Expression) => void): void {
  for (const item of items) {
    if (item.kind !== "loop") context.transiently(() => visit(item));
    else {
      const finish = beginLoop(context, item.control);
      eachItem(context, item.items, visit);
      finish();
    }
  }
}

function transmissible(context: Context, direction: Direction, value: Scalar): Scalar {
  if (!isComputational(value.type)) mismatch(context, value, "number or string");
  return direction === "get" ? toTarget(context, value) : value;
}

function itemValue(context: Context, direction: Direction, item: Expression): Value {
  return direction === "get" ? changeable(context, item) : context.evaluate(item);
}

function transferItems(context: Context, direction: Direction, statement: Stored, transfer: Transfer): void {
  const operands: (() => Scalar)[] = [];
  const format = transfer.mode === "edit" ? [spellFormats(context, transfer.formats, operands)] : [];
  eachItem(context, transfer.items, (item) =>
    eachScalar(context, itemValue(context, direction, item), (value) =>
      callOperator(
        context,
        "transfer",
        statement,
        transmissible(context, direction, value),
        ...format,
        ...operands.map((operand) => operand()),
      ),
    ),
  );
}

/** The list as the operator reads it. Each operand that is not a constant is added to `operands` and spelled #n. */
function spellFormats(context: Context, items: FormatItem[], operands: (() => Scalar)[]): string {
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

function transferData(context: Context, direction: Direction, statement: Stored, given: DataItem[]): void {
  const items = given.length > 0 ? given : visibleVariables(context);
  const transmit = (...named: Value[]): void => callOperator(context, "transfer_data", statement, ...named);
  if (direction === "put") return eachItem(context, items, (item) => eachOutputPart(context, item, transmit));
  const parts = (item: DataItem): Value[] =>
    item.kind === "loop" ? context.fail("syntax", "A get data statement takes no loop.") : inputParts(context, item);
  transmit(...items.flatMap(parts));
}
