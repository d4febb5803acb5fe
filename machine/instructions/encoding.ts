// Instructions as words, and back. The first word holds an 8-bit code and four 7-bit operand fields; a second holds
// any further fields; then come the constants and displacements that did not fit in their fields.
// `decode` takes any words at all, and what it returns holds nothing but numbers within their ranges.
import { signed, unsigned } from "../../store/vocabulary/words.ts";
import {
  type AddressOperand,
  Base,
  definitionOf,
  HALF,
  type Instruction,
  narrow,
  type Operand,
  type OperandKind,
  type Operation,
  OPERATIONS,
  REGISTERS,
} from "./instruction-set.ts";

const FIELDS_PER_WORD = 4;
/** Field values that say the operand is in the next word, or the next two. */
const ONE_WORD = 126;
const TWO_WORDS = 127;
/** An integer field holds constants below this itself. */
const SMALL_CONSTANTS = ONE_WORD - REGISTERS;
/** The unit of the 7-bit register number at the top of an address word. */
const TOP_FIELD = 2 ** 29;
export const MAX_STRIDE = TOP_FIELD - 1;

const BY_CODE = new Map<number, Operation>(
  Object.entries(OPERATIONS).map(([name, { code }]) => [code, name as Operation]),
);
const fieldUnit = (position: number): number => 2 ** (21 - 7 * (position % FIELDS_PER_WORD));

export function encode(operation: Operation, operands: readonly Operand[]): number[] {
  const words = operands.length > FIELDS_PER_WORD ? [0, 0] : [0];
  words[0] = OPERATIONS[operation].code * 2 ** 28;
  operands.forEach((operand, position) => {
    const field = encodeOperand(operand, words);
    words[Math.floor(position / FIELDS_PER_WORD)]! += field * fieldUnit(position);
  });
  return words.map(signed);
}

/** Gives the operand's field, and adds to `words` whatever goes with it. */
function encodeOperand(operand: Operand, words: number[]): number {
  if (operand.form === "register") return operand.number;
  if (operand.form === "constant") {
    const { value } = operand;
    if (value >= 0 && value < SMALL_CONSTANTS) return REGISTERS + Number(value);
    if (value >= -(2 ** 35) && value < 2 ** 35) {
      words.push(Number(value));
      return ONE_WORD;
    }
    words.push(Number(BigInt.asIntN(36, BigInt(value) >> 36n)), Number(BigInt.asIntN(36, BigInt(value))));
    return TWO_WORDS;
  }
  const { base, word, bit, index, stride } = operand;
  // An address in the text always takes a word, so that an instruction's length does not depend on where a label falls.
  if (word === 0 && bit === 0 && index === undefined && base !== Base.text) return base;
  words.push(base * TOP_FIELD + bit * HALF + word);
  if (index === undefined) return ONE_WORD;
  words.push(index * TOP_FIELD + stride);
  return TWO_WORDS;
}

/** Decodes the instruction whose words `next` gives one by one. Undefined means that they are not an instruction. */
export function decode(next: () => number): Instruction | undefined {
  let length = 0;
  const take = (): number => {
    length++;
    return unsigned(next());
  };
  const fields = [take()];
  const operation = BY_CODE.get(Math.floor(fields[0]! / 2 ** 28));
  if (!operation) return undefined;
  const kinds = definitionOf(operation).operands;
  if (kinds.length > FIELDS_PER_WORD) fields.push(take());
  const operands: Operand[] = [];
  for (const [position, kind] of kinds.entries()) {
    const field = Math.floor(fields[Math.floor(position / FIELDS_PER_WORD)]! / fieldUnit(position)) % 128;
    const operand = decodeOperand(kind, field, take);
    if (!operand) return undefined;
    operands.push(operand);
  }
  return { operation, operands, length };
}

function decodeOperand(kind: OperandKind, field: number, take: () => number): Operand | undefined {
  if (kind === "address") return decodeAddress(field, take);
  if (field < REGISTERS) return kind === "count" ? undefined : { form: "register", number: field };
  if (kind !== "integer" && kind !== "count") return undefined;
  const value =
    field === TWO_WORDS
      ? narrow((BigInt(signed(take())) << 36n) + BigInt(take()))
      : field === ONE_WORD
        ? signed(take())
        : field - REGISTERS;
  return kind === "count" && (value < 0 || value >= HALF) ? undefined : { form: "constant", value };
}

function decodeAddress(field: number, take: () => number): AddressOperand | undefined {
  const first = field >= ONE_WORD ? take() : field * TOP_FIELD;
  const second = field === TWO_WORDS ? take() : undefined;
  const base = Math.floor(first / TOP_FIELD);
  const bit = Math.floor((first % TOP_FIELD) / HALF);
  const index = second === undefined ? undefined : Math.floor(second / TOP_FIELD);
  if (base > Base.null || bit >= 36 || (index ?? 0) >= REGISTERS) return undefined;
  return { form: "address", base, word: first % HALF, bit, index, stride: (second ?? 0) % TOP_FIELD };
}
