// Random programs that always end: every operation on every kind of operand, in loops, branches and nested calls.
import {
  ARGUMENTS,
  FRAME,
  FrameLayout,
  Label,
  OUTER,
  plusBits,
  plusWords,
} from "../../../compiler/backend/operands.ts";
import { narrow, definitionOf, OPERATIONS } from "../../../machine/instructions/instruction-set.ts";
import { seeded } from "./random.ts";
import { assemble } from "./workbench.ts";

const SPECIAL =
  /^(jump|entry|call|return|extend|release|on$|revert|signal|loadLink|address|loadPointer|loadPacked|basePointer|segmentBase)/;
const PLAIN = Object.keys(OPERATIONS).filter((name) => !SPECIAL.test(name));
const STRING = /Characters|Bits|search|verify|translate/;
const EDGES = [0, 1, 2, 9, 18, 31, 32, 35, 36, 52, 53, 70].map((bits) => 1n << BigInt(bits));
const LOCAL_WORDS = 700;

class Writer {
  constructor(code, frame, random, callees) {
    Object.assign(this, { code, frame, random, callees });
    this.locals = plusWords(FRAME, frame.allocate(LOCAL_WORDS));
    code.emit("moveBits", this.locals, 36 * LOCAL_WORDS, plusWords(ARGUMENTS, 100), 36 * LOCAL_WORDS);
    this.integers = Array.from({ length: 5 }, () => code.compute("set", this.constant()));
    this.floats = Array.from({ length: 3 }, () => code.compute("toFloat", this.constant(), random.below(40)));
    this.pointers = Array.from({ length: 2 }, () =>
      code.compute("address", plusWords(ARGUMENTS, 1000 + random.below(30))),
    );
  }

  constant() {
    const { random } = this;
    if (random.chance(0.8)) return random.below(80) - 8;
    return narrow(random.pick([1n, -1n]) * random.pick(EDGES) + BigInt(random.below(3) - 1));
  }

  integer = () => (this.random.chance(0.7) ? this.random.pick(this.integers) : this.constant());
  small = (limit) =>
    this.code.compute("subtract", this.code.compute("modulo", this.random.pick(this.integers), limit), 2);

  /** Many lie near the end of a page. */
  address() {
    const { random, code } = this;
    const bases = [
      plusWords(this.locals, 100),
      plusWords(this.locals, 450),
      plusWords(ARGUMENTS, 1015),
      plusWords(ARGUMENTS, 2040),
    ];
    const base = random.pick([...bases, ...this.pointers, ...(this.outer ? [this.outer] : []), this.statics]);
    const unit = random.pick([36, 36, 9, 9, 1]);
    const place = plusBits(base, unit * random.below(12));
    return random.chance(0.4) ? code.indexed(place, this.small(20), random.pick([unit, unit, -unit, 72])) : place;
  }

  plain() {
    const { random } = this;
    const operation = random.pick(PLAIN);
    const length = () =>
      random.chance(0.5) ? random.pick([0, 1, 1, 3, 9, 36, 40]) : this.small(operation === "repeatBits" ? 20 : 60);
    const operands = definitionOf(operation).operands.map((kind, position) => {
      if (kind === "address") return this.address();
      if (kind === "count") return random.pick(operation === "checkRange" ? [0, 1] : [36, 36, 72, 72, 20, 50]);
      if (kind.startsWith("float")) return random.pick(this.floats);
      if (kind === "integerResult") return random.pick(this.integers);
      const isWidth = operation === "storeField" ? position === 1 : /loadSigned|loadUnsigned/.test(operation);
      return STRING.test(operation) || isWidth ? length() : this.integer();
    });
    this.code.emit(operation, ...operands);
  }

  pointer() {
    const { random, code } = this;
    const slot = plusWords(ARGUMENTS, random.pick([10, 12, 1023]));
    const [store, load] = random.pick([
      ["storePointer", "loadPointer"],
      ["storePacked", "loadPacked"],
    ]);
    code.emit(store, slot, plusBits(plusWords(ARGUMENTS, 2030), random.pick([36, 9, 1]) * random.below(30)));
    code.emit(load, random.pick(this.pointers), slot);
    this.parameter();
    const any = code.compute(load, this.address());
    code.emit("storePointer", this.address(), random.chance(0.5) ? any : code.compute("segmentBase", any));
  }

  /** Uses a pointer in the argument list, which is changed now and then through an alias. */
  parameter() {
    const { random, code } = this;
    const slot = plusWords(ARGUMENTS, random.pick([2, 4]));
    const load = () => code.compute("loadPointer", slot);
    const before = load();
    code.emit("load", random.pick(this.integers), code.indexed(before, this.small(30), 36));
    const [alias, word] = [
      code.compute("address", plusWords(slot, 1)),
      code.compute("shiftLeft", code.compute("add", this.small(30), 2030), 18),
    ];
    if (random.chance(0.3)) code.emit("store", alias, word);
    else if (random.chance(0.4)) code.emit("storeField", alias, 36, word);
    code.emit("store", plusWords(load(), random.below(20)), code.compute("load", plusWords(before, 3)));
  }

  branch(depth) {
    const { random, code } = this;
    const [otherwise, end] = [new Label(), random.chance(0.2) && this.exit ? this.exit : new Label()];
    code.emit(
      random.pick(["jumpEqual", "jumpNotEqual", "jumpLess", "jumpLessOrEqual"]),
      this.integer(),
      this.integer(),
      otherwise,
    );
    this.block(depth + 1);
    code.emit("jump", end);
    code.place(otherwise);
    this.block(depth + 1);
    if (end !== this.exit) code.place(end);
  }

  /** Some are entered at the test at their bottom. */
  loop(depth) {
    const { random, code, exit } = this;
    const [count, test] = [code.compute("set", 1 + random.below(4)), new Label()];
    if (random.chance(0.3)) code.emit("jump", test);
    const top = code.place();
    this.exit = new Label();
    this.block(depth + 1);
    code.place(test);
    code.emit("subtract", count, count, 1);
    code.emit("jumpLessOrEqual", 0, count, top);
    code.place(this.exit);
    this.exit = exit;
  }

  call() {
    const { random, code } = this;
    if (this.callees.length === 0) return this.plain();
    const mark = code.compute("extend", random.chance(0.5) ? this.small(900) : 0);
    const callee = random.pick(this.callees);
    code.call(random.chance(0.5) ? callee : code.compute("address", callee), ARGUMENTS, FRAME);
    code.emit("storePointer", this.address(), code.compute("extend", 0));
    code.emit("release", mark);
  }

  block(depth) {
    for (let count = depth === 0 ? 14 : 1 + this.random.below(4); count > 0; count--) {
      const kinds = [
        "plain",
        "plain",
        "plain",
        "plain",
        "plain",
        "plain",
        "pointer",
        "call",
        ...(depth < 3 ? ["branch", "loop"] : []),
      ];
      this[this.random.pick(kinds)](depth);
    }
  }

  /** Leaves registers, variables and the frame's header where they can be compared. */
  report(offset) {
    const { code } = this;
    const at = (words) => plusWords(ARGUMENTS, offset + words);
    this.integers.forEach((register, index) => code.emit("storeDouble", at(2 * index), register));
    this.floats.forEach((register, index) => code.emit("storeFloat", at(10 + 2 * index), 72, register));
    for (const [index, word] of [16, 18, 22, 24, 26, 32].entries())
      code.emit("moveBits", at(20 + 2 * index), 72, plusWords(FRAME, word), 72);
    for (const [index, base] of [
      plusWords(this.locals, 60),
      plusWords(this.locals, 410),
      plusWords(this.statics, -40),
    ].entries()) {
      code.emit("combineBits", at(40 + 80 * index), at(40 + 80 * index), base, 80 * 36, 6);
    }
  }
}

export function randomProgram(seed: number) {
  const random = seeded(seed);
  return assemble((code, frame) => {
    const statics = plusWords(code.static(200), 50);
    for (const word of [2, 4]) code.emit("storePointer", plusWords(ARGUMENTS, word), plusWords(ARGUMENTS, 2040));
    const entries = [new Label(), new Label()];
    for (const [level, layout] of [frame, new FrameLayout(), new FrameLayout()].entries()) {
      if (level > 0) code.entry(`level${level}`, layout, entries[level - 1]);
      const writer = new Writer(code, layout, random, entries.slice(level));
      Object.assign(writer, { statics, outer: level > 0 && plusWords(OUTER, 150) });
      writer.block(level);
      writer.report(3000 + 300 * level);
      if (level === 2) code.emit("returnString", plusWords(ARGUMENTS, 20), writer.address(), writer.small(99), 9);
      code.emit("return");
    }
  });
}
