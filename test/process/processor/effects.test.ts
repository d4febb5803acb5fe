// Runs every operation many times on awkward operands, in a real machine, and notes all that the interpreter does.
// The notes must be exactly the declared effects: nothing undeclared happens, and all that is declared is seen.
import { expect } from "chai";
import { ARGUMENTS, FrameLayout, Label } from "../../../compiler/backend/operands.ts";
import { encode } from "../../../machine/instructions/encoding.ts";
import { Base, canFault, OPERATIONS, REGISTERS } from "../../../machine/instructions/instruction-set.ts";
import { UNSNAPPED_TAG } from "../../../machine/objects/format.ts";
import { InstructionFault } from "../../../process/conditions/faults.ts";
import { Unwind } from "../../../process/execution/unwind.ts";
import { isFault } from "../../../process/memory/hardware-fault.ts";
import { Code } from "../../../process/processor/code.ts";
import { Machine } from "../../../process/processor/machine.ts";
import { signed } from "../../../store/vocabulary/words.ts";
import { useSite } from "../../support/site.ts";
import { seeded } from "./random.ts";
import { assemble, DATA_WORDS, run } from "./workbench.ts";

const TRIALS = 250;
const INTEGERS = [0, 0, 1, -1, 3, 40, 300, -300, 2n ** 71n - 1n, -(2n ** 71n)];
const FLOATS = [0, 1.5, 100, -100, 2 ** 127, -(2 ** 127), 1.5 * 2 ** -129, 2 ** -129, -(2 ** -129)];
const COUNTS = [0, 1, 1, 2, 3, 4, 5, 36, 72];
/** Zero, the largest floats, two of the smallest, the decimal +123, and a link that is not snapped. */
const WORDS = [0, 0o376777777777, 0o377000000000, 0o400400000000, 0o400600000000, 0o053061062063, UNSNAPPED_TAG];
const INTERRUPTED = new Error("A long instruction was interrupted.");

/** The least and greatest bit that a declared memory operand covers, given the values of all the operands. */
function extent({ format, address, size }, values) {
  const count = size.reduce((product, position) => product * Math.max(Number(values[position]), 0), 1);
  const bits =
    {
      word: 36,
      pair: 72,
      packed: 36,
      wide: 72,
      float: Math.max(count, 10),
      decimal: 9 * count + 9,
      characters: 9 * count,
    }[format] ?? count;
  const start = 36 * values[address].word + (format === "word" || format === "pair" ? 0 : values[address].bit);
  return [start, start + bits - 1];
}

function declared(definition) {
  const { result, reads, writes, stack, control, target, keeps, raises, driver, resumable } = definition;
  const jump = `jump to ${target}`;
  const outcomes = {
    next: ["next"],
    branch: ["next", jump],
    jump: [jump],
    call: [`call ${target}`],
    return: ["return"],
  };
  return [
    result && `sets ${result} 0`,
    ...reads.map(({ address }) => `reads ${address}`),
    ...writes.map(({ address }) => `writes ${address}`),
    stack && "stack",
    canFault(definition) && "memory",
    ...(driver === "always" ? [] : outcomes[control]),
    keeps && `keeps ${keeps}`,
    ...raises,
    driver && "driver",
    resumable && "resumable",
  ].filter(Boolean);
}

/** Operand N is register N, or an address in the Nth part of the data. Gives the operands and their values. */
function choose(machine, { operands: kinds, target }, random) {
  const { window, argumentsSpace } = machine.current;
  const chosen = kinds.map((kind, number) => {
    const [integer, float, count] = [random.pick(INTEGERS), random.pick(FLOATS), random.pick(COUNTS)];
    machine.registers.setInteger(window + number, integer);
    machine.registers.setFloat(window + number, float);
    if (kind === "count") return [{ form: "constant", value: count }, count];
    if (kind !== "address") return [{ form: "register", number }, kind === "float" ? float : integer];
    const isInText = number === target && random.chance(0.7);
    const word = isInText ? random.below(3) : 500 * number + random.below(9);
    const address = {
      form: "address",
      base: isInText ? Base.text : Base.arguments,
      word,
      bit: random.pick([0, 0, 9, 35]),
    };
    machine.bus.write(argumentsSpace, word, signed(random.pick(WORDS)));
    machine.bus.write(argumentsSpace, word + 1, 0);
    return [address, address];
  });
  return [chosen.map(([operand]) => operand), chosen.map(([, value]) => value)];
}

function registersOf({ registers }, window) {
  return Array.from({ length: 8 }, (_, number) => [
    [`integer ${number}`, registers.integer(window + number)],
    [`float ${number}`, registers.float(window + number)],
    [`pointer ${number}`, registers.pointer(window + number).word + 2 ** 18 * registers.pointer(window + number).space],
  ]).flat();
}

/** Performs one instruction, adds what it did to `seen`, and puts the machine back as it was. */
function trial(machine, perform, instruction, values, seen, random) {
  const { bus, stack, current: activation } = machine;
  const { definition } = instruction;
  const [{ end }, { pc, window }] = [stack, activation];
  for (const [method, mode] of [
    ["readable", "reads"],
    ["writable", "writes"],
  ]) {
    bus[method] = (space, word) => {
      const covering = definition[mode].filter((operand) => {
        const [first, last] = extent(operand, values);
        // Addresses wrap round the end of a segment.
        return first <= last && [word, word + 2 ** 18].some((at) => first < 36 * at + 36 && last >= 36 * at);
      });
      seen.add("memory");
      if (space === machine.stackSpace) seen.add("stack");
      else if (covering.length === 0) seen.add(`${mode} elsewhere`);
      else for (const { address } of covering) seen.add(`${mode} ${address}`);
      return Object.getPrototypeOf(bus)[method].call(bus, space, word);
    };
  }
  let steps = 0;
  machine.spend = () => {
    seen.add("resumable");
    if (++steps > 50) throw INTERRUPTED;
  };
  if (random.chance(0.1)) stack.end = stack.limit;
  const before = registersOf(machine, window);
  try {
    perform.call(machine, instruction);
    const { request, current } = machine;
    const addressOf = (word) => values.findIndex((value) => value.base === Base.text && value.word === word);
    if (request) seen.add("driver");
    else if (current === activation.parent) seen.add("return");
    else if (current === activation)
      seen.add(current.pc === instruction.next ? "next" : `jump to ${addressOf(current.pc)}`);
    else {
      seen.add(`call ${addressOf(current.pc)}`);
      seen.add(`keeps ${values.findIndex((value) => Math.min(value, REGISTERS) === current.window - window)}`);
    }
  } catch (error) {
    if (error instanceof InstructionFault) seen.add(error.condition);
    else if (isFault(error)) seen.add("memory");
    else if (error !== INTERRUPTED) throw error;
  } finally {
    delete bus.readable;
    delete bus.writable;
  }
  for (const [index, [name, value]] of registersOf(machine, window).entries())
    if (value !== before[index][1]) seen.add(`sets ${name}`);
  Object.assign(machine, { activation, request: undefined, done: 0, inner: 0 });
  [activation.pc, stack.end] = [pc, end];
}

describe("the effects in the instruction table", function () {
  this.timeout(30_000);
  const site = useSite();

  it("are just what the interpreter does", async () => {
    const seen = Object.fromEntries(Object.keys(OPERATIONS).map((operation) => [operation, new Set()]));
    const random = seeded(1);
    // oxlint-disable-next-line typescript/unbound-method -- it is called with its machine, and put back afterwards
    const { perform } = Machine.prototype;
    // The trials take the place of the program's `absolute` instruction.
    Machine.prototype.perform = function (marker) {
      if (marker.operation !== "absolute") return perform.call(this, marker);
      for (const [operation, definition] of Object.entries(OPERATIONS)) {
        for (let count = 0; count < TRIALS; count++) {
          const [operands, values] = choose(this, definition, random);
          const words = encode(operation, operands);
          const instruction = site.system.processor.decode(code, 1000, (offset) => words[offset - 1000]);
          trial(this, perform, instruction, values, seen[operation], random);
        }
      }
      throw new Unwind();
    };
    const code = new Code(0);
    try {
      // A return differs in a machine's first activation, so the trials are made there and in a procedure that it calls.
      for (const isCalled of [false, true]) {
        const object = await assemble((assembler) => {
          const inner = new Label();
          if (isCalled) assembler.call(inner, ARGUMENTS);
          assembler.entry("inner", new FrameLayout(), inner);
          assembler.compute("absolute", 0);
        });
        expect((await run(site, object, Array(DATA_WORDS).fill(1))).raised).to.deep.equal([]);
      }
    } finally {
      Machine.prototype.perform = perform;
    }
    const listed = (effectsOf) =>
      Object.keys(OPERATIONS).map(
        (name) => `${name}: ${[...effectsOf(name)].sort((a, b) => a.localeCompare(b)).join(", ")}`,
      );
    expect(listed((name) => seen[name])).to.deep.equal(listed((name) => declared(OPERATIONS[name])));
  });
});
