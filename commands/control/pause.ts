// pause: a wait that a quit can interrupt.
import { setTimeout } from "node:timers/promises";
import { command, example } from "../framework/index.ts";
import { integer, optional } from "../framework/operands.ts";

const DEFAULT_SECONDS = 10;
/** The longest pause is a week, which is well within what one timer can measure. */
const MAX_SECONDS = 7 * 24 * 60 * 60;

export const pause = command({
  names: ["pause"],
  summary: "Wait for some seconds.",
  args: { time: optional(integer(0, MAX_SECONDS), `How many. The default is ${DEFAULT_SECONDS}.`) },
  examples: example("pause 1; string later", "later"),
  async run({ process, args }) {
    // After a quit and `start`, only what is left is waited for.
    const end = performance.now() + 1000 * (args.time ?? DEFAULT_SECONDS);
    await process.block((signal) => setTimeout(Math.max(0, end - performance.now()), undefined, { signal }));
  },
});
