// Shows an object's instructions as text, for listings and the disassemble command. Offsets are octal, as in Multics.
import { octal } from "../../store/vocabulary/words.ts";
import { decode } from "../instructions/encoding.ts";
import {
  type AddressOperand,
  Base,
  definitionOf,
  HALF,
  type Instruction,
  LETTERS,
} from "../instructions/instruction-set.ts";
import { type LineMark, linkName } from "./format.ts";
import type { ObjectSegment } from "./reader.ts";

export interface DisassembledInstruction {
  readonly offset: number;
  /** The name of the entry point that begins here, if one does. */
  readonly entry: string | undefined;
  /** The source line whose code begins here, if one does. */
  readonly source: LineMark | undefined;
  /** The offset, the first word and the instruction. */
  readonly text: string;
}

const BASE_NAMES = new Map<number, string>(Object.entries(Base).map(([name, number]) => [number, name]));

export function* disassemble(object: ObjectSegment): Generator<DisassembledInstruction> {
  const { codeWords, entries, lines } = object.symbols;
  const entryNames = new Map(entries.map(({ offset, name }) => [offset, name]));
  const marks = new Map(lines.map((mark) => [mark.offset, mark]));
  for (let offset = 0; offset < codeWords;) {
    let next = offset;
    const instruction = decode(() => object.words[next++] ?? 0);
    const word = octal(object.words[offset]!, 12);
    const meaning = instruction ? showInstruction(instruction, object) : "(not an instruction)";
    const text = `${octal(offset, 6)}  ${word}  ${meaning}`;
    yield { offset, entry: entryNames.get(offset), source: marks.get(offset), text };
    offset += instruction?.length ?? 1;
  }
}

function showInstruction({ operation, operands }: Instruction, object?: ObjectSegment): string {
  const kinds = definitionOf(operation).operands;
  const shown = operands.map((operand, position) => {
    if (operand.form === "constant") return String(operand.value);
    if (operand.form === "address") return showAddress(operand, object);
    return LETTERS[kinds[position]!].toLowerCase() + operand.number;
  });
  return `${operation.padEnd(17)} ${shown.join(", ")}`.trimEnd();
}

function showAddress({ base, word, bit, index, stride }: AddressOperand, object?: ObjectSegment): string {
  const link = base === Base.linkage && index === undefined ? object?.linkAt(word) : undefined;
  const backward = base !== Base.text && word >= HALF / 2;
  return [
    BASE_NAMES.get(base) ?? `p${base}`,
    word !== 0 || base === Base.text ? `|${(backward ? word - HALF : word).toString(8)}` : "",
    bit !== 0 ? `(${bit})` : "",
    index !== undefined ? `[x${index}*${stride}]` : "",
    link ? ` <${linkName(link)}>` : "",
  ].join("");
}
