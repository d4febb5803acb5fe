import type { Process } from "../../process/process.ts";
import { listenerOf } from "../listener.ts";
import { runCommandLine } from "./command-processor.ts";

/**
 * Runs a line as if it had been typed, with the user's abbreviations unless in an inner ring. This is for commands
 * that run other commands. Gives false if the line was abandoned.
 */
export function executeLine(process: Process, line: string): Promise<boolean> {
  const run = process.isInInnerRing ? runCommandLine : listenerOf(process).processLine;
  return run(process, line);
}
