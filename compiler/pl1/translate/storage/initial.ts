// Initial values. Automatic, based and controlled variables get them at run time, and static ones at compile time.

import { NULL_WORDS, PACKED_NULL } from "../../../../machine/calling/pointer.ts";
import { Base, definitionOf } from "../../../../machine/instructions/instruction-set.ts";
import { BITS_PER_CHARACTER, BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { family, fullName, type Variable } from "../../declare/symbols.ts";
import { at, knownData, plus, times } from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import type { Instruction } from "../../ir/routine.ts";
import { add, type Address, binary, type Int, isAddress, isConstant, multiply, type Operand } from "../../ir/terms.ts";
import type { Expression, InitialItem } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { eachScalar } from "../values/aggregates.ts";
import { assign, emptyArea } from "../values/assign.ts";
import { toInteger } from "../values/convert.ts";
import { countOf, type Layout } from "../values/layout.ts";
import { connectedSize, memberPlace, type Stored, valueAt, type VariablePlace, wholePlace } from "../values/value.ts";

export function needsInitializing(variable: Variable): boolean {
  return family(variable).some(({ attributes, type }) => attributes.initial !== undefined || type.kind === "area");
}

/** Calls `visit` for each scalar, or array of scalars, that has an initial attribute or is an area. */
function eachInitialized(place: VariablePlace, visit: (place: VariablePlace) => void): void {
  const { variable } = place;
  variable.scope.budget.watch();
  if (!needsInitializing(variable)) return;
  if (variable.members.length === 0) visit(place);
  for (const member of variable.members) eachInitialized(memberPlace(place, member), visit);
}

/** The element that comes so many after the first, the last subscript varying fastest. */
function nthElement(place: VariablePlace, position: Int): VariablePlace {
  let { address } = place;
  let rest = position;
  for (const [index, axis] of [...place.axes.entries()].toReversed()) {
    address = plus(address, times(axis.stride(), index === 0 ? rest : binary("modulo", rest, countOf(axis))));
    if (index > 0) rest = binary("divide", rest, countOf(axis));
  }
  return { ...place, address, axes: [] };
}

function elementCount({ axes }: VariablePlace): Int {
  return axes.reduce<Int>((count, axis) => multiply(count, countOf(axis)), 1);
}

function tooMany(context: BlockContext, { variable }: VariablePlace): never {
  context.at = variable.at;
  return context.fail("declaration", `${fullName(variable)} has more initial values than elements.`);
}

/** Emits the code that gives a new generation its initial values and empties its areas. */
export function initialize(context: BlockContext, whole: VariablePlace): void {
  const { frame } = context;
  eachInitialized(whole, (place) => {
    const { type, attributes } = place.variable;
    if (type.kind === "area") eachScalar(context, valueAt(place), (area) => emptyArea(context, area as Stored));
    const items = attributes.initial ?? [];
    const count = elementCount(place);
    const set = (position: Int, item: Expression): void => {
      if (item.kind !== "star")
        context.transiently(() => assign(context, valueAt(nthElement(place, position)), context.evaluate(item)));
    };
    if (items.every((item) => item.kind !== "repeat")) {
      if (isConstant(count) && items.length > count) tooMany(context, place);
      return items.forEach((item, position) => set(position, item));
    }
    const [next, end] = [frame.variable(0), frame.keep(count)];
    const run = (list: InitialItem[]): void => {
      for (const item of list) {
        if (item.kind === "repeat")
          frame.loop(1, toInteger(context, context.evaluate(item.count)), () => run(item.items));
        else {
          frame.when(binary("less", next, end), () => set(next, item));
          frame.emit("set", next, add(next, 1));
        }
      }
    };
    run(items);
  });
}

// The first value of a static variable. Its initial attributes are translated as assignments, which are then carried
// out at compile time on the variable's image; one that cannot be was not of a constant.

const BLANKS = 0o040040040040;

/** Fills in the first value of a static variable. */
export function initializeImage(user: BlockContext, variable: Variable, layout: Layout, image: Data): void {
  const checksOff = [...user.enabled].map((condition) => `no${condition}`);
  const context = user.enter({}, checksOff);
  const start = at(new Data());
  eachInitialized(wholePlace(variable, layout, start), (place) => {
    const count = Number(elementCount(place));
    const first = valueAt({ ...place, axes: [] }) as Stored;
    const notConstant = (): never =>
      context.fail("declaration", `The initial value of the static ${fullName(place.variable)} must be a constant.`);
    const addressOf = (position: number): number => nthElement(place, position).address.bits;
    const fill = (work: () => void, from: number, repeats: number): void => {
      const { code } = context.frame.capture(work);
      if (code.every(storesZero)) return;
      const each = (low: number, high: number): void => {
        for (let position = low; position < high; position++) {
          const distance = addressOf(position) - first.address.bits;
          for (const instruction of code) if (!carryOut(context, instruction, start, image, distance)) notConstant();
        }
      };
      // Equal elements that lie end to end repeat word for word, so only the two ends of a long run need be written.
      const stride = place.axes.at(-1)?.stride().bits ?? 0;
      const period = stride % BITS_PER_WORD === 0 && addressOf(0) % BITS_PER_WORD === 0 ? 1 : BITS_PER_WORD;
      const end = from + repeats;
      if (repeats <= 3 * period || !connectedSize(place)) return each(from, end);
      each(from, from + 2 * period);
      const [low, high] = [from + 2 * period, end].map((position) =>
        Math.floor((addressOf(0) + position * stride) / BITS_PER_WORD),
      );
      image.repeat(low!, high!, (period * stride) / BITS_PER_WORD);
      each(end - period, end);
    };
    if (first.type.kind === "area") fill(() => emptyArea(context, first), 0, count);
    let next = 0;
    const run = (item: InitialItem, repeats: number): void => {
      if (item.kind === "repeat") {
        const times = toInteger(context, context.evaluate(item.count));
        const total = repeats * Math.max(0, isConstant(times) ? Number(times) : notConstant());
        if (item.items.length === 1) return run(item.items[0]!, total);
        for (let round = 0; round < total; round++) for (const inner of item.items) run(inner, 1);
        return;
      }
      context.program.step();
      if (next + repeats > count) tooMany(context, place);
      if (item.kind !== "star") fill(() => assign(context, first, context.evaluate(item)), next, repeats);
      next += repeats;
    };
    for (const item of place.variable.attributes.initial ?? []) run(item, 1);
  });
}

/** Whether it stores the binary integer 0, which an image holds already. */
function storesZero(instruction: Instruction): boolean {
  if (instruction.kind !== "operation" || instruction.operands.at(-1) !== 0) return false;
  const { reads, writes } = definitionOf(instruction.operation);
  return reads.length === 0 && writes.some(({ format }) => ["word", "pair", "field"].includes(format));
}

/** Does to the image what a store or move of a constant would do, `distance` bits further on. False for all else. */
function carryOut(
  context: BlockContext,
  instruction: Instruction,
  start: Address,
  image: Data,
  distance: number,
): boolean {
  if (instruction.kind !== "operation") return false;
  const [target, ...sources] = instruction.operands;
  const isKnown = (source: Operand): boolean => (isAddress(source) ? source.terms.length === 0 : isConstant(source));
  if (!isAddress(target) || target.base !== start.base || !sources.every(isKnown)) return false;
  const where = target.bits + distance;
  const write = (width: number, value: Operand | undefined, offset = 0): true => {
    context.program.step(1 / 4);
    image.writeWide(where + offset, width, value as number | bigint);
    return true;
  };
  const isNull = isAddress(sources[0]) && sources[0].base === Base.null && sources[0].bits === 0;
  switch (instruction.operation) {
    case "store":
      return write(BITS_PER_WORD, sources[0]);
    case "storeDouble":
      return write(2 * BITS_PER_WORD, sources[0]);
    case "storeField":
      return write(Number(sources[0]), sources[1]);
    case "storePointer":
      return isNull && NULL_WORDS.every((word, index) => write(BITS_PER_WORD, word, index * BITS_PER_WORD));
    case "storePacked":
      return isNull && write(BITS_PER_WORD, PACKED_NULL);
    case "moveBits":
    case "moveCharacters": {
      const [length, from, given] = sources as [number, Address, number];
      const data = knownData(from);
      const unit = instruction.operation === "moveBits" ? 1 : BITS_PER_CHARACTER;
      const copied = Math.max(0, Math.min(length, given)) * unit;
      for (let done = 0; data && done < copied; done += BITS_PER_WORD) {
        const width = Math.min(BITS_PER_WORD, copied - done);
        write(width, data.read(from.bits + done, width), done);
      }
      for (let done = copied; unit > 1 && done < length * unit; done += BITS_PER_WORD) {
        write(Math.min(BITS_PER_WORD, length * unit - done), BLANKS, done);
      }
      return data !== undefined;
    }
    default:
      return false;
  }
}
