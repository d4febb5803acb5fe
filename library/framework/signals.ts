// Conditions that PL/I's operators raise in the program that called them. An assignment can raise conversion, whose
// on-unit may mend the source, and the conditions of lost digits.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { charValue, ConversionFault, MAX_SHOWN_SOURCE, type Value } from "../../machine/numbers/conversion.ts";
import { isInformative, signal } from "../../process/conditions/conditions.ts";
import { faultCondition } from "../../process/conditions/faults.ts";
import type { Condition } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import type { Operand } from "./arguments.ts";
import { assignValue } from "./values.ts";

/** What an on-unit can ask about, with onsource, onchar, onfile and the like. It may change `source`. */
export interface Circumstances extends Omit<Condition, "message" | "info"> {
  readonly explanation: string;
  readonly fileName?: string;
  readonly field?: string;
  source?: string;
  readonly wrongCharacter?: number;
}

export class RaisedCondition implements Condition {
  readonly name: string;
  readonly file: Pointer | undefined;
  readonly restart: Condition["restart"];
  readonly circumstances: Circumstances;
  readonly message: string | undefined;

  constructor(process: ProcessView, circumstances: Circumstances) {
    ({ name: this.name, file: this.file, restart: this.restart } = circumstances);
    this.circumstances = circumstances;
    this.message = faultCondition(process, this.name, circumstances.explanation).message;
  }
}

/** Returns if an on-unit does, or if the user types `start`. */
export async function raise(process: ProcessView, circumstances: Circumstances): Promise<void> {
  const handled = await signal(process, new RaisedCondition(process, circumstances));
  if (!handled && !isInformative(circumstances)) fail("unexpected_condition", circumstances.explanation);
}

/** Whether a program, and not only the system, is ready for a condition. */
export async function hasOnUnit(process: ProcessView, name: string, file: Pointer): Promise<boolean> {
  for (let activation = process.callStack.newest; activation?.ring === process.ring; activation = activation.caller) {
    const unit = await activation.onUnits?.find(name, file);
    if (unit) return unit !== "system";
    await process.checkpoint();
  }
  return false;
}

const LOSSES = {
  size: "The value is too large for the precision of its target.",
  fixedoverflow: "The result is too large for a fixed-point number.",
  overflow: "The result is too large for a floating-point number.",
  underflow: "The result is too small for a floating-point number, and becomes zero.",
};

export function raiseLoss(process: ProcessView, name: keyof typeof LOSSES): Promise<void> {
  return raise(process, { name, explanation: LOSSES[name] });
}

/** Runs a conversion of `source`, and again with other characters each time that an on-unit supplies them. */
export async function converting<T>(
  process: ProcessView,
  source: Value,
  attempt: (source: Value) => Promise<T> | T,
  about: Partial<Circumstances> = {},
): Promise<T> {
  for (;;) {
    try {
      return await attempt(source);
    } catch (error) {
      if (!(error instanceof ConversionFault)) throw error;
      const shown = requote(error.source.slice(0, MAX_SHOWN_SOURCE));
      const explanation = `${shown} cannot be converted: character ${error.index + 1} is wrong.`;
      const circumstances = {
        ...about,
        name: "conversion",
        explanation,
        source: error.source,
        wrongCharacter: error.index,
      };
      await raise(process, circumstances);
      if (circumstances.source === error.source) throw new StatusError("bad_conversion", `${shown} was not corrected.`);
      source = charValue(circumstances.source);
    }
  }
}

export async function assign(process: ProcessView, target: Operand, source: Value): Promise<void> {
  const loss = await converting(process, source, (value) => assignValue(process, target, value));
  if (loss) await raiseLoss(process, loss);
}
