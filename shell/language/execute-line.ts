// The way in to the command processor for commands that run other commands.
import type { Process } from "../../process/process.ts";
import { listenerOf } from "../listener.ts";
import { runCommandLine } from "./command-processor.ts";

/** Runs a line as if typed, with the user's abbreviations unless in an inner ring. False if it was abandoned. */
export function executeLine(process: Process, line: string): Promise<boolean> {
  const run = process.isInInnerRing ? runCommandLine : listenerOf(process).processLine;
  return run(process, line);
}
