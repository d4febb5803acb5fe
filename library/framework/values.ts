// Reading and assigning the computational values that operands hold.
import { addWords } from "../../machine/calling/pointer.ts";
import { ConversionFault, toBits, toCharacters, toNumber, type Value } from "../../machine/numbers/conversion.ts";
import { isArithmetic } from "../../machine/numbers/data-type.ts";
import { toBigInt } from "../../machine/numbers/exact.ts";
import { fit, type Fitted, imageBits, imageOfNumber, numberFromImage } from "../../machine/numbers/number-image.ts";
import { editPicture, matchesPicture, readPicture } from "../../machine/numbers/picture.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import type { Operand } from "./arguments.ts";
import * as storage from "./storage.ts";

const notComputational = (): StatusError => new StatusError("bad_arg", "A number or a string was expected.");

export async function readValue(process: ProcessView, { at, type }: Operand): Promise<Value> {
  if (isArithmetic(type)) {
    const value = numberFromImage(await storage.readImage(process, at, imageBits(type)), type);
    if (!value)
      throw new StatusError("bad_conversion", "A decimal variable holds no number. Was it ever given a value?");
    return { kind: "number", value, type };
  }
  if (type.kind === "picture") {
    const { picture } = type;
    const text = await process.memory.readText(at, picture.length);
    if (!picture.type) return { kind: "char", text };
    return { kind: "number", value: readPicture(text, picture), type: picture.type, pictured: text };
  }
  if (type.kind !== "char" && type.kind !== "bit") throw notComputational();
  const length = type.varying ? await storage.varyingLength(process, at, type.length) : type.length;
  const text = type.kind === "bit" ? storage.readBits(process, at, length) : process.memory.readText(at, length);
  return { kind: type.kind, text: await text };
}

export async function readCharacters(process: ProcessView, operand: Operand): Promise<string> {
  return toCharacters(await readValue(process, operand));
}

export async function readInteger(process: ProcessView, operand: Operand): Promise<number> {
  return Number(toBigInt(toNumber(await readValue(process, operand))));
}

/** Converts and stores a value, and tells what was lost if it did not fit. Throws a ConversionFault first, if at all. */
export async function assignValue(
  process: ProcessView,
  { at, type }: Operand,
  source: Value,
): Promise<Fitted["fault"]> {
  if (isArithmetic(type)) {
    const { value, fault } = fit(toNumber(source), type);
    await storage.writeImage(process, at, imageBits(type), imageOfNumber(value, type));
    return fault;
  }
  if (type.kind === "picture") {
    const { picture } = type;
    const { text, fits } = picture.type
      ? editPicture(toNumber(source), picture, picture.type)
      : { text: toCharacters(source).slice(0, picture.length), fits: true };
    if (!picture.type && !matchesPicture(text, picture)) throw new ConversionFault(text, 0);
    await storage.writePadded(process, at, picture.length, text);
    return fits ? undefined : "size";
  }
  if (type.kind === "char") {
    await (type.varying ? storage.writeVarying : storage.writePadded)(process, at, type.length, toCharacters(source));
  } else if (type.kind === "bit") {
    const bits = toBits(source).slice(0, type.length);
    await storage.writeBits(process, at, type.varying ? bits.length : type.length, bits);
    if (type.varying) await storage.writeWord(process, addWords(at, -1), bits.length);
  } else throw notComputational();
  return undefined;
}
