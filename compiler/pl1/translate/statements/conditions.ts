// The on, revert and signal statements.

import { ON_UNIT_WORDS } from "../../../../machine/instructions/instruction-set.ts";
import { FRAME, loadPointer, NULL, plus } from "../../ir/addresses.ts";
import type { Address, Operand } from "../../ir/terms.ts";
import type { Condition, Expression } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { mismatch, scalar } from "../values/convert.ts";
import { constantText } from "../values/memory.ts";
import type { Stored } from "../values/value.ts";

export function toFile(context: BlockContext, expression: Expression): Stored {
  const file = scalar(context, context.evaluate(expression));
  return file.form === "stored" && file.type.kind === "file" ? file : mismatch(context, file, "file");
}

function nameOperands(name: string): Operand[] {
  return [constantText("char", name).address, name.length];
}

function fileOperand(context: BlockContext, { file }: Pick<Condition, "file">): Address {
  return file ? loadPointer(toFile(context, file).address) : NULL;
}

/** `body` is null for the system's own action. */
export function establish(context: BlockContext, condition: Condition, body: Address): void {
  const block = plus(FRAME, context.frame.allocate(ON_UNIT_WORDS));
  context.frame.emit("on", block, ...nameOperands(condition.text), body, fileOperand(context, condition));
}

export function revert(context: BlockContext, condition: Condition): void {
  context.frame.emit("revert", ...nameOperands(condition.text), fileOperand(context, condition));
}

export function signal(context: BlockContext, name: string, condition: Pick<Condition, "file"> = {}): void {
  context.frame.emit("signal", ...nameOperands(name), fileOperand(context, condition));
}
