// Numbers as Multics stores them. An image is the bits of one value, as an unsigned integer of `imageBits` bits.
//
//   fixed binary   two's complement
//   float binary   an 8-bit exponent, then a normalised two's complement fraction; zero has the least exponent
//   decimal        a sign and the digits, as ASCII or, if packed, two to a byte; if float, an 8-bit exponent follows
import type { ArithmeticType } from "./data-type.ts";
import { Exact, toBigInt } from "./exact.ts";

const MAX_EXPONENT = 127;
const MIN_EXPONENT = -128;
/** The characters that the sixteen values of half a byte stand for. */
const PACKED_CHARACTERS = "0123456789+++-++";

/** A value as a type can hold it, and what went wrong on the way, if anything did. */
export interface Fitted {
  value: Exact;
  fault?: "size" | "overflow" | "underflow";
}

export function imageBits({ kind, base, precision, packed, unsigned }: ArithmeticType): number {
  if (base === 10) {
    const exponentBytes = kind === "float" ? 1 : 0;
    return 9 * ((packed ? Math.ceil((precision + 1) / 2) : precision + 1) + exponentBytes);
  }
  const bits = precision + (kind === "float" ? 9 : unsigned ? 0 : 1);
  return packed ? bits : bits > 36 ? 72 : 36;
}

const powers = new Map<number, Exact>();

/** `value` times `base` to the power `exponent`. */
export function shifted(value: Exact, base: 2 | 10, exponent: number): Exact {
  if (exponent === 0) return value;
  if (base === 10) return value.times(`1e${exponent}`);
  if (!powers.has(exponent)) powers.set(exponent, Exact.pow(2, exponent));
  return value.times(powers.get(exponent) ?? 1);
}

/** A fixed type drops the digits that it has no room for at either end. A float type rounds. */
export function fit(value: Exact, type: ArithmeticType): Fitted {
  if (value.isZero()) return { value: new Exact(0) };
  const { base, precision, scale } = type;
  if (type.kind === "fixed") {
    const units = toBigInt(shifted(value, base, scale));
    const limit = BigInt(base) ** BigInt(precision);
    const least = type.unsigned ? 0n : base === 2 ? -limit : 1n - limit;
    const fits = units >= least && units < limit;
    const kept = shifted(new Exact(String(fits ? units : units % limit)), base, -scale);
    return fits ? { value: kept } : { value: kept, fault: "size" };
  }
  const { mantissa, exponent } = base === 2 ? binaryParts(value, type) : decimalParts(value, precision);
  if (exponent > MAX_EXPONENT) return { value: new Exact(0), fault: "overflow" };
  if (exponent < MIN_EXPONENT || mantissa === 0n) return { value: new Exact(0), fault: "underflow" };
  return { value: shifted(new Exact(String(mantissa)), base, base === 2 ? exponent - fractionBits(type) : exponent) };
}

const fractionBits = (type: ArithmeticType): number => imageBits(type) - 9;

function binaryParts(value: Exact, type: ArithmeticType): { mantissa: bigint; exponent: number } {
  const bits = fractionBits(type);
  const one = 1n << BigInt(bits);
  const estimate = Math.floor(Math.log2(Math.abs(value.toNumber())));
  if (Math.abs(estimate) > 2 * MAX_EXPONENT) return { mantissa: 0n, exponent: estimate };
  for (let exponent = estimate - 1; ; exponent++) {
    const mantissa = toBigInt(shifted(value, 2, bits - exponent).toDecimalPlaces(0, Exact.ROUND_HALF_UP));
    if (mantissa >= -one && mantissa < one) return { mantissa, exponent };
  }
}

/** The mantissa is an integer, and the exponent is as near to zero as the digits allow. */
function decimalParts(value: Exact, precision: number): { mantissa: bigint; exponent: number } {
  const rounded = value.toSignificantDigits(precision, Exact.ROUND_HALF_UP);
  const exponent = Math.max(rounded.e + 1 - precision, -rounded.decimalPlaces(), MIN_EXPONENT);
  return { mantissa: toBigInt(shifted(rounded, 10, -exponent)), exponent };
}

/** The image of a value that `fit` has given for this type. */
export function imageOfNumber(value: Exact, type: ArithmeticType): bigint {
  const bits = imageBits(type);
  if (type.base === 2 && type.kind === "fixed") return BigInt.asUintN(bits, toBigInt(shifted(value, 2, type.scale)));
  if (type.base === 2) {
    const { mantissa, exponent } = value.isZero() ? { mantissa: 0n, exponent: MIN_EXPONENT } : binaryParts(value, type);
    return (BigInt(exponent & 0xff) << BigInt(bits - 8)) | BigInt.asUintN(bits - 8, mantissa);
  }
  if (type.kind === "fixed") return decimalImage(toBigInt(shifted(value, 10, type.scale)), undefined, type);
  const { mantissa, exponent } = decimalParts(value, type.precision);
  return decimalImage(mantissa, value.isZero() ? MAX_EXPONENT : exponent & 0xff, type);
}

function decimalImage(mantissa: bigint, exponent: number | undefined, type: ArithmeticType): bigint {
  const digits = String(mantissa < 0n ? -mantissa : mantissa).padStart(type.precision, "0");
  let bytes: Iterable<number>;
  if (type.packed) {
    const halves = (mantissa < 0n ? "d" : "c") + digits + (exponent?.toString(16).padStart(2, "0") ?? "");
    bytes = Buffer.from(halves.length % 2 === 0 ? halves : `${halves}0`, "hex");
  } else {
    bytes = [...Buffer.from((mantissa < 0n ? "-" : "+") + digits), ...(exponent === undefined ? [] : [exponent])];
  }
  return [...bytes].reduce((image, byte) => (image << 9n) | BigInt(byte), 0n);
}

/** Undefined if the bits are not a decimal number. */
export function numberFromImage(image: bigint, type: ArithmeticType): Exact | undefined {
  const bits = imageBits(type);
  if (type.base === 2 && type.kind === "fixed") {
    return shifted(new Exact(String(type.unsigned ? image : BigInt.asIntN(bits, image))), 2, -type.scale);
  }
  if (type.base === 2) {
    const exponent = Number(BigInt.asIntN(8, image >> BigInt(bits - 8)));
    return shifted(new Exact(String(BigInt.asIntN(bits - 8, image))), 2, exponent - fractionBits(type));
  }
  const bytes = Buffer.alloc(bits / 9).map((_, index) => Number((image >> BigInt(bits - 9 * (index + 1))) & 0xffn));
  const end = type.precision + 1;
  const halves = Buffer.from(bytes).toString("hex");
  const text = type.packed
    ? Array.from(halves.slice(0, end), (half) => PACKED_CHARACTERS[parseInt(half, 16)]).join("")
    : String.fromCharCode(...bytes.subarray(0, end));
  if (!/^[+-]\d+$/.test(text)) return undefined;
  const at = type.packed ? end : 2 * end;
  const exponent = type.kind === "fixed" ? -type.scale : (parseInt(halves.slice(at, at + 2), 16) << 24) >> 24;
  return new Exact(`${BigInt(text)}e${exponent}`);
}

/** For constants: the words that hold a value, with zeros after it if it does not fill the last. */
export function wordsOfNumber(value: Exact, type: ArithmeticType): number[] {
  const count = Math.ceil(imageBits(type) / 36);
  const image = imageOfNumber(fit(value, type).value, type) << BigInt(36 * count - imageBits(type));
  return Array.from({ length: count }, (_, index) =>
    Number(BigInt.asUintN(36, image >> BigInt(36 * (count - 1 - index)))),
  );
}
