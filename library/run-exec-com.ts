// Joins the shell's exec_com interpreter to the formatting and pattern matching of this layer.
import type { ProcessView } from "../process/view.ts";
import type { CallOptions } from "../shell/exec-com/interpreter.ts";
import { runScript } from "../shell/exec-com/run-script.ts";
import { format } from "./formatting/format.ts";
import { selectNames } from "./values/name-tests.ts";

/**
 * Runs the exec_com at an absolute pathname, whatever its suffix, and gives its value if `asFunction` is set.
 * An error in the script's own language is thrown as a StatusError.
 */
export function runExecCom(process: ProcessView, path: string, options: CallOptions = {}): Promise<string> {
  return runScript(process, path, options, {
    format: (control) => format(control, [], () => process.checkpoint()),
    selectNames: (names, tests) => selectNames(process, names, tests),
  });
}
