// Running an exec_com. A command that fails does not end it; an error in its own language does.
import type { ProcessView } from "../../process/view.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { interpreting } from "../language/limits.ts";
import { type Call, type CallOptions, ScriptFailure, type LibraryRoutines } from "./interpreter.ts";
import { readScript } from "./script.ts";
import { Version1 } from "./version-1.ts";
import { Version2 } from "./version-2/version-2.ts";

/** Gives what the script returned, if it was called as a function. Its errors are thrown, with their line. */
export function runScript(
  process: ProcessView,
  path: string,
  options: CallOptions,
  library: LibraryRoutines,
): Promise<string> {
  return interpreting(process, "exec_com_", async (budget) => {
    const script = await readScript(process, path, budget);
    const call: Call = { ...options, args: options.args ?? [], process, library, budget, script, value: "" };
    try {
      await (script.version === 1 ? new Version1(call) : await Version2.load(call)).run();
    } catch (error) {
      throw error instanceof ScriptFailure && error.call === call ? new WordedError("badsyntax", error.message) : error;
    }
    return call.value;
  });
}
