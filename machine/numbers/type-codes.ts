// The numbers by which a descriptor names a type, as in Multics. The compiler writes them and subroutines read them.
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { CHARACTER_TYPE, type Descriptor, VARYING_CHARACTER_TYPE } from "../calling/arguments.ts";
import { type ArithmeticType, type DataType, MAX_PRECISION } from "./data-type.ts";

export const TYPE_CODES = { pointer: 13, offset: 14, label: 15, entry: 16, structure: 17, area: 18, file: 23 } as const;

export const STRING_CODES = {
  bit: { fixed: 19, varying: 20 },
  char: { fixed: CHARACTER_TYPE, varying: VARYING_CHARACTER_TYPE },
} as const;

/** `double` marks a binary number of two words, and `packed` a decimal one of two digits to a byte. */
interface NumberCode extends Pick<ArithmeticType, "kind" | "base"> {
  code: number;
  double?: boolean;
  unsigned?: boolean;
  packed?: boolean;
}

const NUMBER_CODES: NumberCode[] = [
  { code: 1, kind: "fixed", base: 2 },
  { code: 2, kind: "fixed", base: 2, double: true },
  { code: 3, kind: "float", base: 2 },
  { code: 4, kind: "float", base: 2, double: true },
  { code: 9, kind: "fixed", base: 10 },
  { code: 10, kind: "float", base: 10 },
  { code: 33, kind: "fixed", base: 2, unsigned: true },
  { code: 34, kind: "fixed", base: 2, unsigned: true, double: true },
  { code: 43, kind: "fixed", base: 10, packed: true },
  { code: 44, kind: "float", base: 10, packed: true },
];

/** The greatest precision that an aligned binary number has in one word. An unsigned one has the sign's bit to spare. */
export function mostInOneWord({ kind, unsigned }: Pick<ArithmeticType, "kind" | "unsigned">): number {
  return kind === "float" ? 27 : unsigned ? 36 : 35;
}

export function numberCode(type: ArithmeticType): number {
  const fits = ({ kind, base, double = false, unsigned = false, packed = false }: NumberCode): boolean =>
    kind === type.kind &&
    base === type.base &&
    (base === 10
      ? packed === type.packed
      : unsigned === Boolean(type.unsigned) && double === type.precision > mostInOneWord(type));
  return NUMBER_CODES.find(fits)!.code;
}

/** The size in a number's descriptor: its scale and its precision, in 12 bits each. */
export function numberSize({ scale, precision }: Pick<ArithmeticType, "scale" | "precision">): number {
  return (scale & 0o7777) * 2 ** 12 + precision;
}

/** A type code says all that there is to know about these. */
const PLAIN_KINDS = ["offset", "label", "entry", "structure", "area", "file"] as const;

/** A descriptor is its caller's to write, so one that makes no sense gives the type `unknown`. */
export function typeOfDescriptor(descriptor: Descriptor): DataType {
  const { type, packed, size } = descriptor;
  if (type === TYPE_CODES.pointer) return { kind: "pointer", packed };
  for (const kind of ["char", "bit"] as const) {
    const varying = type === STRING_CODES[kind].varying;
    if (varying || type === STRING_CODES[kind].fixed)
      return { kind, length: kind === "bit" ? size : Math.min(size, CHARACTERS_PER_SEGMENT + 1), varying };
  }
  const number = NUMBER_CODES.find(({ code }) => code === type);
  return number
    ? numberType(number, descriptor)
    : { kind: PLAIN_KINDS.find((kind) => TYPE_CODES[kind] === type) ?? "unknown" };
}

function numberType(number: NumberCode, { packed, size }: Descriptor): DataType {
  const { kind, base, double, unsigned = false } = number;
  let precision = size & 0o7777;
  // The type code, and not the precision, says whether an aligned binary number has one word or two.
  if (base === 2 && !packed)
    precision = double ? Math.max(precision, mostInOneWord(number) + 1) : Math.min(precision, mostInOneWord(number));
  const scale = kind === "fixed" ? (size << 8) >> 20 : 0;
  if (precision < 1 || precision > MAX_PRECISION[kind][base] + Number(unsigned) || Math.abs(scale) > 128)
    return { kind: "unknown" };
  return { kind, base, precision, scale, unsigned, packed: base === 2 ? packed : (number.packed ?? false) };
}
