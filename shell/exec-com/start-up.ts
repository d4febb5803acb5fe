// The exec_com that a new process runs before its first command.
import type { ProcessView } from "../../process/view.ts";
import { directoryOf, joinPath, STANDARD_LIBRARY, SYSTEM_CONTROL } from "../../store/vocabulary/pathnames.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { runCommandLine } from "../language/command-processor.ts";

/** Runs the first start_up.ec to be found: the user's own, the project's, or the site's. */
export async function runStartUp(
  process: ProcessView,
  occasion: "login" | "new_proc",
  kind: "interactive" | "absentee" = "interactive",
): Promise<void> {
  for (const directory of [process.homeDirectory, directoryOf(process.homeDirectory), SYSTEM_CONTROL]) {
    const path = joinPath(directory, "start_up.ec");
    if ((await unlessStatus(process.gates.status(path, true)))?.kind !== "segment") continue;
    await runCommandLine(process, `${joinPath(STANDARD_LIBRARY, "exec_com")} ${requote(path)} ${occasion} ${kind}`);
    return;
  }
}
