// Assignment, with the conversions that it implies, for scalars and for aggregates.

import { emptyAreaHeader } from "../../../../library/framework/area.ts";
import { editPicture, type Picture } from "../../../../machine/numbers/picture.ts";
import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import type { Variable } from "../../declare/symbols.ts";
import { type Arithmetic, describeType, isArithmetic, isString, isWide, type StringType } from "../../declare/types.ts";
import { at, inUnits, plusWords, same } from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import { add, binary, type Int, isConstant, shift, subtract } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import { eachElement, elementOf, memberOf, snapshot } from "./aggregates.ts";
import { callOperator } from "./arguments.ts";
import {
  areaOf,
  arithmeticType,
  checkSize,
  EMPTY_AREA,
  knownNumber,
  mismatch,
  scalar,
  toArea,
  toNumber,
  toOffset,
  toPointer,
  toStringValue,
} from "./convert.ts";
import { isShortDecimal } from "./decimals.ts";
import { countOf } from "./layout.ts";
import { atLeastZero, constantText, contents, load, move, store, substring } from "./memory.ts";
import {
  connectedSize,
  integer,
  isScalar,
  placeOf,
  pointer,
  type Scalar,
  type Stored,
  type Text,
  type Value,
  type VariablePlace,
} from "./value.ts";

export function assign(context: BlockContext, target: Value, value: Value): void {
  assignParts(context, target, isScalar(value) && !isScalar(target) ? snapshot(context, value) : value);
}

export function toTarget(context: BlockContext, value: Value): Stored {
  if (value.form === "stored" && value.assignable) return value;
  return context.fail("type", "This is not a variable, so it cannot be given a value.");
}

function assignParts(context: BlockContext, target: Value, value: Value): void {
  if (isScalar(target)) return assignScalar(context, toTarget(context, target), scalar(context, value));
  if (target.place && copiedWhole(context, target.place, value)) return;
  if (target.form === "structure") {
    return target.names.forEach((_, index) =>
      assignParts(context, target.member(index), memberOf(context, value, target, index)),
    );
  }
  eachElement(context, target, (subscripts) =>
    assignParts(context, target.element(subscripts), elementOf(context, value, target, subscripts)),
  );
}

/** Only the members whose names the two structures share. */
export function assignByName(context: BlockContext, target: Value, value: Value): void {
  if (target.form === "array") {
    return eachElement(context, target, (subscripts) =>
      assignByName(context, target.element(subscripts), elementOf(context, value, target, subscripts)),
    );
  }
  if (target.form !== "structure" || value.form !== "structure") return assign(context, target, value);
  for (const [index, name] of target.names.entries()) {
    if (value.names.includes(name))
      assignByName(context, target.member(index), value.member(value.names.indexOf(name)));
  }
}

/** One move does for aggregates that are laid out alike, and for clearing an array whose zero is all zero bits. */
function copiedWhole(context: BlockContext, target: VariablePlace, value: Value): boolean {
  const source = isScalar(value) ? undefined : placeOf(value);
  const loaded = isScalar(value) ? load(value) : undefined;
  const { type } = target.variable;
  const isZero =
    loaded &&
    (type.kind === "bit"
      ? loaded.form === "bits"
      : type.kind === "fixed" && type.base === 2 && isArithmetic(loaded.type));
  if (source ? !laidOutAlike(target, source) : !isZero || !knownNumber(context, loaded)?.isZero()) return false;
  const size = connectedSize(target);
  if (!size || (source && !connectedSize(source)) || (!source && isString(type) && type.varying)) return false;
  const length = inUnits(size, 1);
  context.frame.emit("moveBits", target.address, length, source?.address ?? target.address, source ? length : 0);
  return true;
}

function laidOutAlike(a: VariablePlace, b: VariablePlace): boolean {
  const sameAxes = (x: VariablePlace["axes"], y: VariablePlace["axes"]): boolean =>
    x.length === y.length && x.every((axis, index) => same(countOf(axis), countOf(y[index]!)));
  const alike = (x: Variable, y: Variable): boolean =>
    describeType(x.type) === describeType(y.type) &&
    x.packed === y.packed &&
    same(a.layout.length(x), b.layout.length(y)) &&
    x.members.length === y.members.length &&
    x.members.every(
      (member, i) => alike(member, y.members[i]!) && sameAxes(a.layout.axes(member), b.layout.axes(y.members[i]!)),
    );
  return sameAxes(a.axes, b.axes) && alike(a.variable, b.variable);
}

export function assignScalar(context: BlockContext, target: Stored, value: Scalar): void {
  const { type } = target;
  if (isArithmetic(type)) return assignNumber(context, target, type, value);
  if (isString(type)) return assignString(context, target, type, toStringValue(context, value, type.kind));
  switch (type.kind) {
    case "picture":
      return assignPicture(context, target, type.picture, value);
    case "pointer":
      return store(context, target, pointer(toPointer(context, value)));
    case "offset":
      return store(context, target, {
        form: "offset",
        type,
        term: toOffset(context, value, () => areaOf(context, type)),
      });
    case "area":
      if (value === EMPTY_AREA) return emptyArea(context, target);
      return callOperator(context, "copy_area", pointer(toArea(context, value).address), pointer(target.address));
    case "complex":
      return mismatch(context, target, "real number");
    default:
      return value.type.kind === type.kind ? store(context, target, load(value)) : mismatch(context, value, type.kind);
  }
}

/** What no register can hold, a long decimal or a wide float, goes from memory to memory. */
function assignNumber(context: BlockContext, target: Stored, type: Arithmetic, value: Scalar): void {
  arithmeticType(context, value);
  if ((type.base === 10 || isWide(type)) && !knownNumber(context, value)) {
    const isCopy =
      value.form === "stored" && value.packed === target.packed && describeType(value.type) === describeType(type);
    if (isCopy) return store(context, target, value);
    if (target.packed || (type.base === 10 && !isShortDecimal(type)))
      return callOperator(context, "convert", value, target);
  }
  store(context, target, checkSize(context, toNumber(context, value, type)));
}

function assignPicture(context: BlockContext, target: Stored, picture: Picture, value: Scalar): void {
  const known = picture.type && knownNumber(context, value);
  const edited = known && editPicture(known, picture, picture.type!);
  if (edited?.fits) return move(context.frame, contents(context, target), constantText("char", edited.text));
  if (value.type.kind !== "picture") arithmeticType(context, value);
  callOperator(context, "convert", value, target);
}

function assignString(context: BlockContext, target: Stored, { kind, varying }: StringType, value: Scalar): void {
  const { frame } = context;
  const { address, length, packed } = target;
  if (!varying && value.form === "bits" && typeof length === "number" && length > 0 && length <= BITS_PER_WORD) {
    context.check("stringsize", value.length, () => [0, length]);
    const bits =
      length < value.length
        ? binary("shiftRight", value.term, value.length - length)
        : shift(value.term, length - value.length);
    // As on Multics, the rest of an aligned bit string's word is cleared.
    return packed
      ? frame.emit("storeField", address, length, bits)
      : frame.emit("store", address, shift(bits, BITS_PER_WORD - length));
  }
  const room = { kind, address: varying ? plusWords(address, 1) : address, length };
  const [first, ...appended] = value.form === "joined" ? value.parts : [];
  const present = contents(context, target);
  const isAppend = varying && first && same(first.address, present.address) && same(first.length, present.length);
  if (isAppend && !context.enabled.has("stringsize"))
    return frame.emit("store", address, append(context, room, first.length, appended));
  const text = contents(context, value);
  context.check("stringsize", atLeastZero(text.length), () => [0, length]);
  if (!varying) return move(frame, room, text);
  frame.emit("store", address, append(context, room, 0, [text]));
}

/** Adds strings after the first `used` units of a varying string, as far as they fit, and gives its new length. */
function append(context: BlockContext, room: Text, used: Int, parts: Text[]): Int {
  const { frame } = context;
  let end = frame.keep(used);
  for (const part of parts) {
    const length = frame.keep(binary("minimum", atLeastZero(part.length), subtract(room.length, end)));
    move(frame, substring(room, end, length), { ...part, length });
    end = add(end, length);
  }
  return end;
}

export function emptyArea(context: BlockContext, { address, length }: Stored): void {
  if (!isConstant(length)) return callOperator(context, "empty", pointer(address), integer(length));
  const header = emptyAreaHeader(Number(length));
  const bits = header.length * BITS_PER_WORD;
  const source: Text = { kind: "bit", address: at(new Data(header)), length: bits };
  move(context.frame, { ...source, address }, source);
}
