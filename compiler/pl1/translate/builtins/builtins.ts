// All the builtin functions by name, with those that only ask the run-time library.

import type { Inquiry } from "../../../../library/pl1/operators.ts";
import { counted } from "../../../../store/vocabulary/text.ts";
import { CHARACTERS, type DataType, fixedBinary } from "../../declare/types.ts";
import type { Expression } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { callOperator } from "../values/arguments.ts";
import { temporary } from "../values/memory.ts";
import type { Value } from "../values/value.ts";
import { type Builtin, builtin, scalarBuiltin } from "./builtin.ts";
import { NUMBER_BUILTINS } from "./numbers.ts";
import { POINTER_BUILTINS } from "./pointers.ts";
import { STORAGE_BUILTINS } from "./storage.ts";
import { STRING_BUILTINS } from "./strings.ts";

const MESSAGE: [DataType, number] = [{ kind: "char", varying: true }, 256];

/** The type of each inquiry's result, and its length if it is a string. */
const INQUIRY_RESULTS: Record<Inquiry, [DataType, number?]> = {
  clock: [fixedBinary(71)],
  vclock: [fixedBinary(71)],
  date: [CHARACTERS, 6],
  time: [CHARACTERS, 12],
  onchar: [CHARACTERS, 1],
  oncode: [fixedBinary(17)],
  onfield: MESSAGE,
  onfile: MESSAGE,
  onkey: MESSAGE,
  onloc: MESSAGE,
  onsource: MESSAGE,
  lineno: [fixedBinary(35)],
  pageno: [fixedBinary(35)],
};

const INQUIRY_BUILTINS = Object.entries(INQUIRY_RESULTS).map(([name, [type, length]]): [string, Builtin] => {
  const files = name === "lineno" || name === "pageno" ? 1 : 0;
  const inquire = scalarBuiltin(files, files, (context, ...file) => {
    const result = temporary(context, type, length);
    callOperator(context, "inquire", name, ...file, result);
    return result;
  });
  return [name, inquire];
});

const COMPLEX_BUILTINS = ["complex", "conjg", "imag", "real"].map((name): [string, Builtin] => [
  name,
  builtin(1, 2, (context) =>
    context.fail("unsupported", `Complex numbers, and so the builtin ${name}, are not supported.`),
  ),
]);

const BUILTINS = new Map([
  ...Object.entries({ ...NUMBER_BUILTINS, ...STRING_BUILTINS, ...POINTER_BUILTINS, ...STORAGE_BUILTINS }),
  ...INQUIRY_BUILTINS,
  ...COMPLEX_BUILTINS,
]);

const ABBREVIATIONS = {
  allocn: "allocation",
  bin: "binary",
  char: "character",
  cplx: "complex",
  dec: "decimal",
  dim: "dimension",
  prec: "precision",
  ptr: "pointer",
};
for (const [short, full] of Object.entries(ABBREVIATIONS)) BUILTINS.set(short, BUILTINS.get(full)!);

/** Whether an undeclared name means a builtin. Without a list it does only if the builtin takes nothing. */
export function isBuiltin(name: string, hasList: boolean): boolean {
  const found = BUILTINS.get(name);
  return found !== undefined && (hasList || found.most === 0);
}

export function callBuiltin(context: BlockContext, name: string, operands: Expression[]): Value {
  const found = BUILTINS.get(name) ?? context.fail("reference", `There is no builtin function named ${name}.`);
  const { least, most } = found;
  if (operands.length < least || operands.length > most) {
    const range = least === most ? "" : `from ${least} to `;
    context.fail("argument", `The builtin ${name} takes ${range}${counted(most, "operand")}, not ${operands.length}.`);
  }
  return found.apply(context, ...operands);
}
