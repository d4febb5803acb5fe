// Runs one of Alice's logins with Bob acting at a chosen one of her checkpoints, where any other process could run.
import { FAMILIES } from "../../commands/catalog.ts";
import type { Process } from "../../process/process.ts";
import { ALICE, type TestSite } from "../support/site.ts";

const COMMAND_NAMES = new Set(FAMILIES.flatMap(({ commands }) => commands.flatMap((each) => each.declaration.names)));

export interface Checkpoint {
  /** The frame of the innermost command that is running, if any. */
  command: unknown;
  /** Whether a gate is entered next. Nothing else can notice what Bob has done. */
  beforeGate: boolean;
}

/** `visit` is given the number of each checkpoint, and may keep Alice waiting there. */
export async function runInterleaved(site: TestSite, lines: string[], visit: (index: number) => Promise<void> | void) {
  const { system } = site;
  const checkpoints: Checkpoint[] = [];
  function watch(process: Process) {
    const [checkpoint, callerIn] = [process.checkpoint.bind(process), process.callerIn.bind(process)];
    process.checkpoint = () => {
      const command = process.callStack.activations.findLast(({ name }) => COMMAND_NAMES.has(name));
      const visiting = visit(checkpoints.push({ command, beforeGate: false }) - 1);
      return visiting ? visiting.then(checkpoint) : checkpoint();
    };
    process.callerIn = (ring) => {
      if (checkpoints.length > 0) checkpoints.at(-1)!.beforeGate = true;
      return callerIn(ring);
    };
    return process;
  }
  const createProcess = system.createProcess.bind(system);
  system.createProcess = (login) => {
    system.createProcess = createProcess;
    return watch(createProcess(login));
  };
  return { ...(await site.run(ALICE, ...lines)), checkpoints };
}
