// The kinds of parameter that a system subroutine can have. As on Multics, nothing checks a caller's declaration:
// a parameter of fixed size is simply what lies at its pointer, and only a star extent looks at the descriptor.
import { CHARACTER_TYPE, descriptorWord, listImage } from "../../machine/calling/arguments.ts";
import { addWords, NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import { charValue, toBits } from "../../machine/numbers/conversion.ts";
import type { ProcessView } from "../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { detached, withoutPadding } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_WORD } from "../../store/vocabulary/words.ts";
import type { Arguments, Operand } from "./arguments.ts";
import * as storage from "./storage.ts";
import { readWord } from "./storage.ts";
import { assignValue, readCharacters, readInteger, readValue } from "./values.ts";

export interface Input<Value> {
  /** As PL/I declares it. */
  readonly declaration: string;
  read(this: void, args: Arguments, index: number): Promise<Value>;
}

export interface Output<Value> {
  readonly declaration: string;
  write(this: void, args: Arguments, index: number, value: Value): Promise<void>;
  /** What the caller gets if the call fails. Without it the argument is left alone. */
  readonly failed?: Value;
  readonly role?: "result" | "status";
  /** It is stored once the subroutine's frame is gone, and may then lengthen the caller's. */
  readonly afterReturn?: boolean;
}

/** Used bare it is an input, and is stored again only if the routine gives a new value for it. */
export type Kind<Value> = Input<Value> & Output<Value>;

/** An output only. A caller may leave off those at the end of the list. */
export function output<Value>({ declaration, write, failed, afterReturn }: Output<Value>): Output<Value> {
  return { declaration, write, failed, afterReturn };
}

/** A function's value, which is one more argument. */
export function result<Value>(kind: Output<Value>): Output<Value> {
  return { ...output(kind), role: "result" };
}

export function optional<Value>({ declaration, read }: Input<Value>): Input<Value | undefined> {
  return { declaration, read: async (args, index) => (index < args.count ? read(args, index) : undefined) };
}

export function ignored(declaration: string): Input<undefined> {
  return { declaration, read: () => Promise.resolve(undefined) };
}

/** Where the argument lies, for a structure or an array that the routine reads or fills itself. */
export function place(declaration: string): Input<Pointer> {
  return { declaration, read: (args, index) => args.pointer(index) };
}

export function fixed(precision = 17): Kind<number> {
  return {
    declaration: precision === 17 ? "fixed bin" : `fixed bin (${precision})`,
    read: async (args, index) => storage.readWord(args.process, await args.pointer(index)),
    write: async (args, index, value) => storage.writeWord(args.process, await args.pointer(index), value),
    failed: 0,
  };
}

/** A `bit (36)` as the word that it is. */
export const bitWord: Kind<number> = { ...fixed(), declaration: "bit (36) aligned" };

export const wideFixed: Kind<bigint> = {
  declaration: "fixed bin (71)",
  read: async (args, index) => BigInt.asIntN(72, await storage.readImage(args.process, await args.pointer(index), 72)),
  write: async (args, index, value) =>
    args.process.memory.writeWords(await args.pointer(index), storage.doubleWord(value)),
  failed: 0n,
};

/** The status code: 0, or that of the StatusError that the routine throws. */
export const code: Output<number> = { ...output(fixed(35)), role: "status" };

export const pointer: Kind<Pointer> = {
  declaration: "ptr",
  read: async (args, index) => storage.readPointer(args.process, await args.pointer(index)),
  write: async (args, index, value) => storage.writePointer(args.process, await args.pointer(index), value),
  failed: NULL_POINTER,
};

export interface EntryValue {
  code: Pointer;
  environment: Pointer;
}

export const entryValue: Kind<EntryValue> = {
  declaration: "entry",
  async read(args, index) {
    const at = await args.pointer(index);
    return {
      code: await storage.readPointer(args.process, at),
      environment: await storage.readPointer(args.process, addWords(at, 2)),
    };
  },
  async write(args, index, value) {
    const at = await args.pointer(index);
    await storage.writePointer(args.process, at, value.code);
    await storage.writePointer(args.process, addWords(at, 2), value.environment);
  },
};

/** A `char (*)`, or a `char (*) varying` if its descriptor says so, exactly as it stands. */
export const rawText: Kind<string> = {
  declaration: "char (*)",
  read: async (args, index) => readCharacters(args.process, await args.operand(index)),
  async write(args, index, value) {
    await assignValue(args.process, await args.operand(index), charValue(value));
  },
  failed: "",
};

/** A `char (*)` without the blanks that pad it. */
export const text: Kind<string> = {
  ...rawText,
  read: async (args, index) => detached(withoutPadding(await rawText.read(args, index))),
};

/** The same, cut to the length of a name. It can be kept without keeping what was cut off. */
export const shortName: Input<string> = {
  ...rawText,
  read: async (args, index) => detached((await text.read(args, index)).slice(0, MAX_NAME_LENGTH)),
};

/** `returns (char (*))`: the value goes in the caller's frame after a length word, and the argument points to it. */
export const textResult: Output<string> = {
  declaration: "char (*)",
  role: "result",
  afterReturn: true,
  async write(args, index, value) {
    const { process } = args;
    const data = addWords(await process.callStack.extend(1 + Math.ceil(value.length / CHARACTERS_PER_WORD)), 1);
    await storage.writeVarying(process, data, value.length, value);
    await pointer.write(args, index, data);
    const descriptor = descriptorWord({ type: CHARACTER_TYPE, packed: true, dimensions: 0, size: value.length });
    await storage.writeWord(process, await args.descriptorPointer(index), descriptor);
  },
};

export function characters(length: number): Kind<string> {
  return {
    declaration: `char (${length})`,
    read: async (args, index) => withoutPadding(await args.process.memory.readText(await args.pointer(index), length)),
    write: async (args, index, value) => storage.writePadded(args.process, await args.pointer(index), length, value),
    failed: "",
  };
}

export function varying(length: number): Kind<string> {
  return {
    declaration: `char (${length}) varying`,
    read: async (args, index) => storage.readVarying(args.process, await args.pointer(index), length),
    write: async (args, index, value) => storage.writeVarying(args.process, await args.pointer(index), length, value),
    failed: "",
  };
}

export function bits(length: number): Kind<string> {
  return {
    declaration: `bit (${length})`,
    read: async (args, index) => storage.readBits(args.process, await args.pointer(index), length),
    write: async (args, index, value) => storage.writeBits(args.process, await args.pointer(index), length, value),
    failed: "",
  };
}

export const anyBits: Input<string> = {
  declaration: "bit (*)",
  read: async (args, index) => toBits(await readValue(args.process, await args.operand(index))),
};

export const flag: Kind<boolean> = {
  declaration: "bit (1) aligned",
  read: async (args, index) => (await bits(1).read(args, index)) === "1",
  write: (args, index, value) => bits(1).write(args, index, value ? "1" : "0"),
  failed: false,
};

/** For entries declared `options (variable)`, whose callers pass whatever they have: the descriptor tells what. */
export const operand: Input<Operand> = { declaration: "any type", read: (args, index) => args.operand(index) };

export const anyInteger: Input<number> = {
  declaration: "fixed bin (35)",
  read: async (args, index) => readInteger(args.process, await args.operand(index)),
};

/** The arguments from here to the end, which makes the entry `options (variable)`. */
export interface Rest {
  args: Arguments;
  first: number;
}

export const rest: Input<Rest> = { declaration: "...", read: (args, first) => Promise.resolve({ args, first }) };

/** Calls a procedure that was given as a parameter, and gives the first word of each argument as it left them. */
export function callBack(
  process: ProcessView,
  { code, environment }: EntryValue,
  ...values: (string | readonly number[])[]
): Promise<number[]> {
  const image = listImage(values);
  return process.callStack.withExtension(image.size, async (list) => {
    await process.memory.writeWords(list, image.wordsAt(list));
    await process.calls.call(code, list, environment);
    const firstWords: number[] = [];
    for (const offset of image.offsets) firstWords.push(await readWord(process, addWords(list, offset)));
    return firstWords;
  });
}
