// Conditions that PL/I's operators raise in the program that called them.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { isInformative, signal } from "../../process/conditions/conditions.ts";
import { faultCondition } from "../../process/conditions/faults.ts";
import type { Condition } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";
import { WordedError } from "../../store/vocabulary/status.ts";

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
  if (!handled && !isInformative(circumstances))
    throw new WordedError("unexpected_condition", circumstances.explanation);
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
