// An inner ring shares the four standard switches with the user. Any others are its own, so that the user can neither
// read what it has opened nor put something else in its place.
import { type Switch, Switches } from "../../../process/io/switches.ts";
import type { ProcessView } from "../../../process/view.ts";
import { ringLocal } from "../../framework/index.ts";

export const STANDARD = {
  user_io: "userIo",
  user_input: "userInput",
  user_output: "userOutput",
  error_output: "errorOutput",
} as const;

const privateSwitches = ringLocal((process: ProcessView) => new Switches(process));

export function isStandard({ switches }: ProcessView, name: string): boolean {
  return Object.values(STANDARD).some((key) => switches[key].name === name);
}

/** The table in which a switch of this name belongs. */
export function switchesFor(process: ProcessView, name = ""): Switches {
  return process.isInInnerRing && !isStandard(process, name) ? privateSwitches(process) : process.switches;
}

export function switchNamed(process: ProcessView, name: string): Switch {
  return switchesFor(process, name).named(name);
}
