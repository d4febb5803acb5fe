// The types that an argument descriptor can name, as the run-time library sees them.
import type { Picture } from "./picture.ts";

export interface ArithmeticType {
  kind: "fixed" | "float";
  base: 2 | 10;
  precision: number;
  /** Digits of the base after the point; 0 for float. */
  scale: number;
  /** Unaligned: binary takes only the bits that it needs, and decimal packs two digits to a byte. */
  packed: boolean;
  unsigned?: boolean;
}

export interface StringType {
  kind: "char" | "bit";
  /** The greatest length, if varying. */
  length: number;
  varying: boolean;
}

export type DataType =
  | ArithmeticType
  | StringType
  | { kind: "picture"; picture: Picture }
  | { kind: "pointer"; packed: boolean }
  | { kind: "offset" | "label" | "entry" | "file" | "area" | "structure" | "unknown" };

export const MAX_PRECISION = { fixed: { 2: 71, 10: 59 }, float: { 2: 63, 10: 59 } } as const;

export function isArithmetic(type: DataType): type is ArithmeticType {
  return type.kind === "fixed" || type.kind === "float";
}

export function fixedBinary(precision: number): ArithmeticType {
  return { kind: "fixed", base: 2, precision, scale: 0, packed: false };
}
