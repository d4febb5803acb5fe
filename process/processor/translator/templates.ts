// The JavaScript for each instruction that is worth it. A template that is missing, or that answers false before it
// has emitted anything, leaves the instruction to a call of the interpreter from within the region.
import { Base, type Operation } from "../../../machine/instructions/instruction-set.ts";
import { FLOAT_LEAST, FLOAT_LIMIT, scaleOf } from "../../../machine/numbers/floats.ts";
import { UNSNAPPED_TAG } from "../../../machine/objects/format.ts";
import { WORD_MASK } from "../bus.ts";
import { extend, release } from "./call-templates.ts";
import { type Emitter, firstWordText, type IntegerText, type PlaceText, SAFE, secondWordText } from "./emitter.ts";

export type Template = (out: Emitter) => false | void;

const SIGN = 2 ** 35;
const WORD = 2 ** 36;
/** Up to this many bits, JavaScript's own bit operators are exact and give no negative results. */
const SMALL_BITS = 31;

function binary(text: (x: string, y: string) => string, bound: (x: number, y: number) => number): Template {
  return (out) => {
    const [x, y] = [out.integer(1), out.integer(2)];
    out.setInteger(text(x.text, y.text), bound(x.bound, y.bound));
  };
}

const relation = (operator: string): Template =>
  binary(
    (x, y) => `${x} ${operator} ${y} ? 1 : 0`,
    () => 1,
  );
const order = (x: string, y: string): string => `${x} < ${y} ? -1 : ${x} > ${y} ? 1 : 0`;

function bitwise(operator: string): Template {
  return (out) => {
    const [x, y] = [out.integer(1), out.integer(2)];
    const bound = Math.min(2 * Math.max(x.bound, y.bound) + 1, SAFE + 1);
    const low = `(${x.text} ${operator} ${y.text})`;
    const high = `(Math.floor(${x.text} * ${2 ** -32}) ${operator} Math.floor(${y.text} * ${2 ** -32}))`;
    out.setInteger(bound < 2 ** SMALL_BITS ? low : `${high} * ${2 ** 32} + (${low} >>> 0)`, bound);
  };
}

function shift(text: (x: string, factor: number) => string, direction: 1 | -1): Template {
  return (out) => {
    const count = out.constant(2);
    if (count === undefined || count < 0 || count > 72) return false;
    const [x, factor] = [out.integer(1), 2 ** (direction * count)];
    return out.setInteger(text(x.text, factor), Math.ceil(x.bound * factor));
  };
}

const lowBits = (value: string, width: number): string =>
  width <= SMALL_BITS
    ? `(${value} & ${2 ** width - 1})`
    : `(${value} - Math.floor(${value} * ${2 ** -width}) * ${2 ** width})`;

/** The signed word for an integer that is within one word's range of being one. */
const rewrapped = (value: string): string =>
  `${value} >= ${SIGN} ? ${value} - ${WORD} : ${value} < ${-SIGN} ? ${value} + ${WORD} : ${value}`;

/** Sets a word of core to the low bits of an integer. */
function storeWord(out: Emitter, index: string, { text, bound }: IntegerText): void {
  if (bound < SIGN) return out.line(`core[${index}] = ${text};`);
  const word = out.temporary(text);
  out.line(`if (Math.abs(${word}) >= ${SIGN}) { ${word} = ${lowBits(word, 36)}; ${word} = ${rewrapped(word)}; }`);
  out.line(`core[${index}] = ${word};`);
}

/** Reaches the word that holds a field, leaving to the interpreter one that straddles two. */
function reachField(
  out: Emitter,
  place: PlaceText,
  width: number,
  mode: "read" | "write",
): { index: string; up: string; down: string } {
  const bit = Number(place.bit);
  if (!(bit + width <= 36)) out.bailIf(`${place.bit} > ${36 - width}`);
  const { index } = out.reach(place, mode);
  const shiftBy = `${36 - width} - ${place.bit}`;
  if (Number.isNaN(bit)) return { index, up: `powers[${shiftBy}]`, down: `inverses[${shiftBy}]` };
  return { index, up: `${2 ** (36 - width - bit)}`, down: `${2 ** (bit + width - 36)}` };
}

function loadField(out: Emitter, place: PlaceText, width: number): string {
  // Only characters and single bits are sure not to straddle, so a wider field at an unknown bit takes the long way.
  if (!isLikelyWithinWord(place, width)) {
    const field = out.temporary(`m.tryReadBits(${place.space}, 36 * ${place.word} + ${place.bit}, ${width})`);
    out.bailIf(`${field} < 0`);
    return field;
  }
  const { index, down } = reachField(out, place, width, "read");
  return out.temporary(lowBits(`Math.floor(core[${index}] * ${down})`, width));
}

function storeField(out: Emitter, place: PlaceText, width: number, value: string): void {
  const field = lowBits(value, width);
  if (!isLikelyWithinWord(place, width)) {
    return out.bailIf(`!m.tryWriteBits(${place.space}, 36 * ${place.word} + ${place.bit}, ${width}, ${field})`);
  }
  const { index, up, down } = reachField(out, place, width, "write");
  const word = out.temporary(`core[${index}]`);
  out.line(`${word} += (${field} - ${lowBits(`Math.floor(${word} * ${down})`, width)}) * ${up};`);
  out.line(`core[${index}] = ${rewrapped(word)};`);
}

function isLikelyWithinWord({ bit }: PlaceText, width: number): boolean {
  return Number.isNaN(Number(bit)) ? width === 1 || width === 9 : Number(bit) + width <= 36;
}

/** A template for fields whose width, in operand `position`, is a constant of at most a word. */
function field(position: number, template: (out: Emitter, width: number) => void): Template {
  return (out) => {
    const width = out.constant(position) ?? 0;
    return width >= 1 && width <= 36 && template(out, width);
  };
}

function loadPointer(out: Emitter, isLink: boolean): void {
  const from = out.place(1);
  const { index, floor } = out.reach(from, "read", 2);
  const [first, second] = [out.temporary(`core[${index}]`), out.temporary(`core[${index} + 1]`)];
  const decode = (): PlaceText => {
    if (isLink) out.bailIf(`(${first} & 63) === ${UNSNAPPED_TAG}`);
    const space = out.temporary(`Math.floor(${first} * ${2 ** -15}) & ${WORD_MASK}`);
    const place = out.temporary(`Math.floor(${second} * ${2 ** -9}) | 0`);
    return {
      space: `Math.max(${space}, ${space} & -8 | ${floor})`,
      word: `${place} >> 9 & ${WORD_MASK}`,
      bit: `Math.min(${place} & 63, 35)`,
    };
  };
  if (!out.isInLoop || typeof from.from?.words !== "number" || from.from.base === Base.frame)
    return out.setPointer(decode());

  // A parameter's pointer seldom changes within a loop, so it is taken apart again only if its words differ.
  const name = `${isLink ? "link" : "pointer"}${from.from.base}_${from.from.words}`;
  out.prologue.set(
    name,
    `let ${name}First = 0.5, ${name}Second = 0.5, ${name}Space = 0, ${name}Word = 0, ${name}Bit = 0;`,
  );
  out.line(`if (${first} !== ${name}First || ${second} !== ${name}Second) {`);
  const { space, word, bit } = decode();
  out.line(
    `${name}First = ${first}; ${name}Second = ${second}; ${name}Space = ${space}; ${name}Word = ${word}; ${name}Bit = ${bit}; }`,
  );
  out.setPointer({ space: `${name}Space`, word: `${name}Word`, bit: `${name}Bit` });
}

function setFloat(out: Emitter, expression: string): void {
  const value = out.temporary(expression);
  out.bailIf(`!(Math.abs(${value}) <= ${FLOAT_LIMIT}) || Math.abs(${value}) < ${FLOAT_LEAST} && ${value} !== 0`);
  out.line(`${out.float(0)} = ${value};`);
}

const floatBinary =
  (operator: string): Template =>
  (out) =>
    setFloat(out, `${out.float(1)} ${operator} ${out.float(2)}`);
const floatUnary =
  (prefix: string): Template =>
  (out) =>
    out.line(`${out.float(0)} = ${prefix}(${out.float(1)});`);

/** Reaches an aligned float of one word or two, or answers undefined for any other. */
function reachFloat(
  out: Emitter,
  address: number,
  mode: "read" | "write",
): { index: string; width: number } | undefined {
  const width = out.constant(address + 1);
  if (width !== 36 && width !== 72) return undefined;
  const place = out.place(address);
  out.bailIf(`${place.bit} !== 0`);
  return { index: out.reach(place, mode, width / 36).index, width };
}

const areSingleCharacters = (out: Emitter, first: number): boolean =>
  out.constant(first) === 1 && out.constant(first + 2) === 1;

export const TEMPLATES: Partial<Record<Operation, Template>> = {
  set: (out) => out.setInteger(out.integer(1).text, out.integer(1).bound),
  add: binary(
    (x, y) => `${x} + ${y}`,
    (x, y) => x + y,
  ),
  subtract: binary(
    (x, y) => `${x} - ${y}`,
    (x, y) => x + y,
  ),
  multiply: binary(
    (x, y) => `${x} * ${y} + 0`,
    (x, y) => x * y,
  ),
  divide(out) {
    const [x, y] = [out.integer(1), out.integer(2)];
    out.bailIf(`${y.text} === 0`);
    out.setInteger(`Math.trunc(${x.text} / ${y.text}) + 0`, x.bound);
  },
  modulo(out) {
    const [x, y] = [out.integer(1), out.integer(2)];
    out.bailIf(`${y.text} === 0 || Math.abs(${x.text}) + Math.abs(${y.text}) > ${SAFE}`);
    out.setInteger(`${x.text} - Math.floor(${x.text} / ${y.text}) * ${y.text} + 0`, y.bound);
  },
  absolute: (out) => out.setInteger(`Math.abs(${out.integer(1).text})`, out.integer(1).bound),
  minimum: binary((x, y) => `${x} < ${y} ? ${x} : ${y}`, Math.max),
  maximum: binary((x, y) => `${x} > ${y} ? ${x} : ${y}`, Math.max),
  shiftLeft: shift((x, factor) => `${x} * ${factor}`, 1),
  shiftRight: shift((x, factor) => `Math.floor(${x} * ${factor})`, -1),
  and: bitwise("&"),
  or: bitwise("|"),
  xor: bitwise("^"),
  compare: binary(order, () => 1),
  equal: relation("==="),
  notEqual: relation("!=="),
  less: relation("<"),
  lessOrEqual: relation("<="),
  checkRange: (out) =>
    out.bailIf(`${out.integer(0).text} < ${out.integer(1).text} || ${out.integer(0).text} > ${out.integer(2).text}`),

  load: (out) => out.setInteger(`core[${out.reach(out.place(1), "read").index}]`, SIGN),
  store: (out) => storeWord(out, out.reach(out.place(0), "write").index, out.integer(1)),
  loadDouble(out) {
    const { index } = out.reach(out.place(1), "read", 2);
    const low = out.temporary(`core[${index} + 1]`);
    out.setInteger(`core[${index}] * ${WORD} + (${low} < 0 ? ${low} + ${WORD} : ${low})`, Infinity);
  },
  storeDouble(out) {
    const { index } = out.reach(out.place(0), "write", 2);
    const x = out.integer(1);
    out.line(`core[${index}] = Math.floor(${x.text} * ${1 / WORD});`);
    storeWord(out, `${index} + 1`, x);
  },
  loadUnsigned: field(2, (out, width) => out.setInteger(loadField(out, out.place(1), width), 2 ** width - 1)),
  loadSigned: field(2, (out, width) => {
    const bits = loadField(out, out.place(1), width);
    out.setInteger(`${bits} >= ${2 ** (width - 1)} ? ${bits} - ${2 ** width} : ${bits}`, 2 ** (width - 1));
  }),
  storeField: field(1, (out, width) => storeField(out, out.place(0), width, out.integer(2).text)),

  address: (out) => out.setPointer(out.place(1)),
  loadPointer: (out) => loadPointer(out, false),
  loadLink: (out) => loadPointer(out, true),
  storePointer(out) {
    const { space, word, bit } = out.place(1);
    const { index } = out.reach(out.place(0), "write", 2);
    out.line(`core[${index}] = ${firstWordText(space)}; core[${index} + 1] = ${secondWordText(word, bit)};`);
  },
  segmentBase: (out) => out.setPointer({ space: out.place(1).space, word: "0", bit: "0" }),
  segmentOf: (out) => out.setInteger(`${out.place(1).space} >> 3`, 2 ** 15),
  wordOf: (out) => out.setInteger(out.place(1).word, 2 ** 18),
  bitOf: (out) => out.setInteger(out.place(1).bit, 36),
  samePlace(out) {
    const [one, other] = [out.place(1), out.place(2)];
    out.setInteger(
      `(${one.space} ^ ${other.space}) < 8 && ${one.word} === ${other.word} && ${one.bit} === ${other.bit} ? 1 : 0`,
      1,
    );
  },

  loadFloat(out) {
    const { index, width } = reachFloat(out, 1, "read") ?? {};
    if (!index) return false;
    const tail = width === 72 ? lowBits(`core[${index} + 1]`, 36) : "0";
    return out.line(`${out.float(0)} = decodeFloat(${lowBits(`core[${index}]`, 36)}, ${tail}, ${width});`);
  },
  storeFloat(out) {
    const { index, width } = reachFloat(out, 0, "write") ?? {};
    if (!index) return false;
    out.bailIf(`encodeFloat(${out.float(2)}, ${width}, encoded) !== undefined`);
    return out.line(
      `core[${index}] = ${rewrapped("encoded.head")}; ${width === 72 ? `core[${index} + 1] = ${rewrapped("encoded.tail")};` : ""}`,
    );
  },
  floatSet: floatUnary(""),
  floatAdd: floatBinary("+"),
  floatSubtract: floatBinary("-"),
  floatMultiply: floatBinary("*"),
  floatDivide: floatBinary("/"),
  floatNegate: floatUnary("-"),
  floatAbsolute: floatUnary("Math.abs"),
  floatFloor: floatUnary("Math.floor"),
  floatTruncate: floatUnary("Math.trunc"),
  floatCompare: (out) => out.setInteger(order(out.float(1), out.float(2)), 1),
  toFloat(out) {
    const scale = out.constant(2);
    return scale !== undefined && setFloat(out, `${out.integer(1).text} * ${scaleOf(-scale)}`);
  },
  toFixed(out) {
    const scale = out.constant(2);
    return scale !== undefined && out.setInteger(`Math.trunc(${out.float(1)} * ${scaleOf(scale)}) + 0`, Infinity);
  },

  moveCharacters(out) {
    if (!areSingleCharacters(out, 1)) return false;
    const character = loadField(out, out.place(2), 9);
    return storeField(out, out.place(0), 9, character);
  },
  compareCharacters: (out) =>
    areSingleCharacters(out, 2) &&
    out.setInteger(order(loadField(out, out.place(1), 9), loadField(out, out.place(3), 9)), 1),

  entry() {},
  extend,
  release,
};
