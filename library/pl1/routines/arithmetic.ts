// The operators convert and compute.
import { numberValue, toNumber } from "../../../machine/numbers/conversion.ts";
import { isArithmetic } from "../../../machine/numbers/data-type.ts";
import { Exact } from "../../../machine/numbers/exact.ts";
import { matchesPicture } from "../../../machine/numbers/picture.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import type { Arguments } from "../../framework/arguments.ts";
import { text } from "../../framework/parameters.ts";
import { assign, converting, raise, raiseLoss } from "../../framework/signals.ts";
import { assignValue, readValue } from "../../framework/values.ts";
import { ArithmeticFault, compute } from "../computations.ts";
import { COMPUTATIONS } from "../operators.ts";

/** Only min and max take more than two, and the compiler allows no more arguments than this. */
const MAX_OPERANDS = 256;

export async function convert(args: Arguments): Promise<void> {
  await assign(args.process, await args.operand(1), await readValue(args.process, await args.operand(0)));
}

async function valid(args: Arguments): Promise<void> {
  const { process } = args;
  const [{ at, type }, result] = [await args.operand(1), await args.operand(2)];
  const matches =
    type.kind !== "picture" || matchesPicture(await process.memory.readText(at, type.picture.length), type.picture);
  await assign(process, result, { kind: "bit", text: matches ? "1" : "0" });
}

export async function calculate(args: Arguments): Promise<void> {
  const { process } = args;
  const asked = await text.read(args, 0);
  const name = COMPUTATIONS.find((computation) => computation === asked);
  if (name === "valid") return valid(args);
  const result = await args.operand(args.count - 1);
  const most = name === "min" || name === "max" ? MAX_OPERANDS : 2;
  if (!name || !isArithmetic(result.type) || args.count - 2 > most) throw new StatusError("badcall");

  const operands: Exact[] = [];
  for (let index = 1; index < args.count - 1; index++) {
    operands.push(await converting(process, await readValue(process, await args.operand(index)), toNumber));
  }
  let value = new Exact(0);
  try {
    value = compute(name, operands, result.type);
  } catch (error) {
    if (!(error instanceof ArithmeticFault)) throw error;
    await raise(process, { name: error.condition, explanation: error.message });
  }
  const loss = await assignValue(process, result, numberValue(value));
  if (loss) await raiseLoss(process, loss === "size" ? "fixedoverflow" : loss);
}
