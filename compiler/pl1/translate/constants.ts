// The values of literals, and of the names that are constants: entries, labels and files.

import { RANGE_CONDITIONS } from "../../../machine/instructions/instruction-set.ts";
import { parseNumber } from "../../../machine/numbers/exact.ts";
import { BITS_PER_WORD } from "../../../store/vocabulary/words.ts";
import type { Label } from "../../backend/operands.ts";
import { FILE_ATTRIBUTES, withConstantDefaults } from "../declare/keywords.ts";
import type { EntryConstant, FileConstant, LabelConstant, Scope } from "../declare/symbols.ts";
import { type Arithmetic, type DataType, fixedBinary, maxPrecision } from "../declare/types.ts";
import { at, NULL, plus, scaled } from "../ir/addresses.ts";
import { type Address, binary, type Int, isConstant, subtract } from "../ir/terms.ts";
import { MAX_LABEL_SPAN } from "../limits.ts";
import type { BlockContext } from "./context.ts";
import { callOperator, linkTo } from "./values/arguments.ts";
import { toInteger } from "./values/convert.ts";
import { temporary } from "./values/memory.ts";
import { type ArrayValue, type Closure, type NumberConstant, type Stored, storedAt } from "./values/value.ts";

/** The length of a jump to a label, which is what a table of labels is made of. */
const JUMP_BITS = 2 * BITS_PER_WORD;

/** A literal's type is as it is written: 0012 is fixed dec (4), 1.50 fixed dec (3, 2), 1e0 float dec (1). */
export function numberLiteral(context: BlockContext, text: string): NumberConstant {
  if (text.endsWith("i")) context.fail("unsupported", "Complex numbers are not supported.");
  if (text.endsWith("sub")) context.fail("unsupported", "Defining with isub is not supported.");
  const [, whole = "", fraction = "", mark, exponent = "0", binary] = /^(\d*)\.?(\d*)(?:([ef])([+-]?\d+))?(b?)/.exec(
    text,
  )!;
  const [kind, base] = [mark === "e" ? "float" : "fixed", binary ? 2 : 10] as const;
  const value = parseNumber(text.replace(/p$/, ""));
  const written = whole.length + fraction.length;
  const precision = written > maxPrecision(kind, base) ? (whole + fraction).replace(/^0+/, "").length : written;
  if (!value || precision > maxPrecision(kind, base))
    context.fail("type", `The number ${text} is malformed or has too many digits.`);
  const type: Arithmetic = { kind, base, precision, scale: kind === "float" ? 0 : fraction.length - Number(exponent) };
  return {
    form: "number",
    value,
    type: text.endsWith("p") ? type : withConstantDefaults(context.scope, type, mark !== undefined),
  };
}

function closureIn(context: BlockContext, scope: Scope, type: DataType, code: Address): Closure {
  return { form: "closure", type, code, frame: context.frameAddress(context.program.frames.get(scope)) };
}

export function entryValue(context: BlockContext, { name, signature, definition, scope }: EntryConstant): Closure {
  const type = { kind: "entry", signature } as const;
  if (!definition) return { form: "closure", type, code: linkTo(context, name), frame: NULL };
  return closureIn(context, scope, type, at(context.program.label(definition.point)));
}

export function labelValue(context: BlockContext, symbol: LabelConstant): Closure | ArrayValue {
  const { program, frame } = context;
  const closure = (code: Address): Closure => closureIn(context, symbol.scope, { kind: "label" }, code);
  if (!symbol.labels[0]!.subscript) return closure(at(program.label(symbol.labels[0])));
  const { lower, targets } = labelTable(context, symbol);
  const upper = lower + targets.length - 1;
  const element = ([subscript]: Int[]): Closure => {
    const known = isConstant(subscript!) ? targets[Number(subscript) - lower] : undefined;
    if (known) return closure(at(known));
    const index = frame.keep(subscript!);
    // Always checked, for the table is code, and what lies beyond it would run.
    frame.emit("checkRange", index, lower, upper, RANGE_CONDITIONS.indexOf("subscriptrange"));
    const within = binary("minimum", binary("maximum", subtract(index, lower), 0), targets.length - 1);
    return closure(plus(at(program.label(symbol)), scaled(within, JUMP_BITS)));
  };
  return { form: "array", axes: [{ lower: () => lower, upper: () => upper }], element };
}

interface LabelTable {
  lower: number;
  /** Undefined where the program has no label with that subscript. */
  targets: (Label | undefined)[];
}

const tables = new WeakMap<LabelConstant, LabelTable>();

export function labelTable(context: BlockContext, symbol: LabelConstant): LabelTable {
  if (tables.has(symbol)) return tables.get(symbol)!;
  const declaring = context.within(symbol.scope);
  const bySubscript = new Map<number, Label>();
  for (const label of symbol.labels) {
    const subscript = toInteger(declaring, declaring.evaluate(label.subscript!));
    if (!isConstant(subscript)) declaring.fail("declaration", "A label's subscript must be a constant.");
    if (bySubscript.has(Number(subscript)))
      declaring.fail("declaration", `The label ${symbol.name} (${Number(subscript)}) is defined twice.`);
    bySubscript.set(Number(subscript), context.program.label(label));
  }
  const sorted = [...bySubscript.keys()].sort((a, b) => a - b);
  const [lower, length] = [sorted[0]!, sorted.at(-1)! - sorted[0]! + 1];
  if (length > MAX_LABEL_SPAN)
    declaring.fail("limit", `The subscripts of the label ${symbol.name} may span at most ${MAX_LABEL_SPAN}.`);
  const table = { lower, targets: Array.from({ length }, (_, index) => bySubscript.get(lower + index)) };
  tables.set(symbol, table);
  return table;
}

export function fileValue(context: BlockContext, symbol: FileConstant): Stored {
  const { assembler, statics } = context.program;
  const attributes = FILE_ATTRIBUTES.split(" ").filter((attribute) => symbol.keywords.has(attribute));
  const identity: Stored[] = [];
  if (symbol.keywords.has("internal")) {
    if (!statics.has(symbol)) statics.set(symbol, { ...assembler.static(1), terms: [] } as Address);
    identity.push(storedAt(fixedBinary(35), statics.get(symbol)!));
  }
  const result = temporary(context, { kind: "file" });
  callOperator(context, "file", symbol.name, attributes.join(" "), ...identity, result);
  return result;
}
