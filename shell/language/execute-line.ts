import type { Process } from "../../process/process.ts";
import { listenerOf } from "../listener.ts";

/** Runs a line as if it had been typed, abbreviations included. This is for commands that run other commands. */
export async function executeLine(process: Process, line: string): Promise<void> {
  await listenerOf(process).processLine(process, line);
}
