// The builtins that make pointers, take them apart and move them.

import { BITS_PER_CHARACTER, BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { at, bitOf, FRAME, NULL, plus, plusWords, scaled } from "../../ir/addresses.ts";
import { add, type Address, binary, type Int, multiply, subtract, Temporary, term } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import { EMPTY_AREA, mismatch, NULL_OFFSET, toArea, toInteger, toOffset, toPointer } from "../values/convert.ts";
import { load } from "../values/memory.ts";
import { integer, pointer, type Scalar, shortBits, type Value } from "../values/value.ts";
import { namedPlace } from "../variables.ts";
import { type Builtin, builtin, scalarBuiltin } from "./builtin.ts";
import { leadingBits } from "./strings.ts";

const HALF_BITS = 18;

/** A word or segment number is a number, or else the half word that `rel` and `baseno` give. */
function halfWord(context: BlockContext, value: Scalar): Int {
  return value.type.kind === "bit" ? leadingBits(context, value, HALF_BITS) : toInteger(context, value);
}

function segmentBase(address: Address): Address {
  return at(term("segmentBase", address));
}

function ofPointer(make: (address: Address) => Scalar): Builtin {
  return scalarBuiltin(1, 1, (context, value) => make(toPointer(context, value)));
}

function moved(start: (address: Address) => Address, unit: number): Builtin {
  return scalarBuiltin(2, 2, (context, value, count) =>
    pointer(plus(start(toPointer(context, value)), scaled(halfWord(context, count), unit))),
  );
}

function unitsInto(address: Address, unit: number): Int {
  return add(multiply(term("wordOf", address), BITS_PER_WORD / unit), binary("divide", bitOf(address), unit));
}

/** An entry or label constant has the address of its code. */
function addressOf(context: BlockContext, value: Value): Address {
  if (value.form === "closure") return value.code;
  return value.form === "stored" ? value.address : context.fail("argument", "Only a variable has an address.");
}

function partOfClosure(part: "code" | "frame"): Builtin {
  return scalarBuiltin(1, 1, (context, value) => {
    const closure = load(value);
    return closure.form === "closure" ? pointer(closure[part]) : mismatch(context, value, "label or entry");
  });
}

/** Stores `value` if the word holds `expected`, in one step that no other process can come between. */
function storedIf(context: BlockContext, word: Address, expected: Int, value: Int): Scalar {
  const stored = new Temporary("integer", false);
  context.frame.emit("storeIfEqual", stored, word, expected, value);
  return shortBits(stored, 1);
}

const wordStart = (address: Address): Address => plus(address, scaled(subtract(0, bitOf(address)), 1));
const asWord = (context: BlockContext, value: Scalar): Int => leadingBits(context, value, BITS_PER_WORD);

export const POINTER_BUILTINS: Record<string, Builtin> = {
  null: builtin(0, 0, () => pointer(NULL)),
  nullo: builtin(0, 0, () => ({ form: "offset", type: { kind: "offset" }, term: NULL_OFFSET })),
  empty: builtin(0, 0, () => EMPTY_AREA),
  addr: builtin(1, 1, (context, operand) =>
    pointer(namedPlace(context, operand)?.address ?? addressOf(context, context.evaluate(operand))),
  ),
  addrel: moved(wordStart, BITS_PER_WORD),
  addwordno: moved((address) => address, BITS_PER_WORD),
  addcharno: moved((address) => address, BITS_PER_CHARACTER),
  addbitno: moved((address) => address, 1),
  setwordno: moved(segmentBase, BITS_PER_WORD),
  setcharno: moved(segmentBase, BITS_PER_CHARACTER),
  setbitno: moved(segmentBase, 1),
  pointer: scalarBuiltin(2, 2, (context, locator, other) =>
    pointer(
      locator.type.kind === "offset"
        ? toPointer(context, locator, toArea(context, other))
        : plusWords(segmentBase(toPointer(context, locator)), halfWord(context, other)),
    ),
  ),
  offset: scalarBuiltin(2, 2, (context, locator, area) => ({
    form: "offset",
    type: { kind: "offset" },
    term: toOffset(context, locator, () => toArea(context, area)),
  })),
  baseptr: scalarBuiltin(1, 1, (context, segment) => pointer(at(term("basePointer", halfWord(context, segment))))),
  baseno: ofPointer((address) => shortBits(term("segmentOf", address), HALF_BITS)),
  rel: ofPointer((address) => shortBits(term("wordOf", address), HALF_BITS)),
  segno: ofPointer((address) => integer(term("segmentOf", address), 15)),
  wordno: ofPointer((address) => integer(term("wordOf", address), 18)),
  charno: ofPointer((address) => integer(unitsInto(address, BITS_PER_CHARACTER), 21)),
  bitno: ofPointer((address) => integer(unitsInto(address, 1), 24)),
  stackframeptr: builtin(0, 0, () => pointer(FRAME)),
  stackbaseptr: builtin(0, 0, () => pointer(segmentBase(FRAME))),
  codeptr: partOfClosure("code"),
  environmentptr: partOfClosure("frame"),
  stac: scalarBuiltin(2, 2, (context, word, value) =>
    storedIf(context, toPointer(context, word), 0, asWord(context, value)),
  ),
  stacq: scalarBuiltin(3, 3, (context, word, value, expected) => {
    if (word.form !== "stored") return context.fail("argument", "The first operand of stacq must be a variable.");
    return storedIf(context, word.address, asWord(context, expected), asWord(context, value));
  }),
};
