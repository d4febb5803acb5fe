// Assignment with PL/I's conditions: conversion, whose on-unit may mend the source, and those of lost digits.
import { charValue, ConversionFault, MAX_SHOWN_SOURCE, type Value } from "../../machine/numbers/conversion.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import type { Operand } from "./arguments.ts";
import { type Circumstances, raise } from "./signals.ts";
import { assignValue } from "./values.ts";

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
