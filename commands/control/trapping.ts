// Running work under a condition handler that may abandon it.
import { establish } from "../../process/conditions/conditions.ts";
import { Unwind } from "../../process/execution/unwind.ts";
import type { Condition } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";

/** "continue" passes the condition to older handlers, "restart" resumes the work, and "abandon" unwinds it. */
export type Verdict = "continue" | "restart" | "abandon";

/** Runs `work` in a frame that handles `conditions`. Gives undefined if the work was abandoned. */
export async function trapping<T>(
  process: ProcessView,
  conditions: readonly string[],
  decide: (condition: Condition) => Promise<Verdict>,
  work: () => Promise<T>,
): Promise<T | undefined> {
  let abandonment: Unwind | undefined;
  try {
    return await process.callStack.inFrame({ name: "condition_" }, () => {
      for (const name of conditions) {
        establish(process, name, async (condition) => {
          const verdict = await decide(condition);
          // Whatever abandons the work is already on its way through, and cannot be stopped.
          if (condition.name === "cleanup") return undefined;
          if (verdict === "abandon") throw (abandonment = new Unwind(condition.name));
          return verdict === "continue" ? verdict : undefined;
        });
      }
      return work();
    });
  } catch (error) {
    if (error !== abandonment) throw error;
    return undefined;
  }
}
