// The body of a letter, or a run of messages, as the user types it.
import type { ProcessView } from "../../process/view.ts";

/** The lines typed up to one that holds only a period, or to the end of input. */
export async function* readTypedLines({ switches, console }: ProcessView, heading: string): AsyncGenerator<string> {
  await switches.userIo.write(`${heading}${console.interactive ? ' (end with a line that holds only ".")' : ""}\n`);
  for (let line; (line = await switches.userInput.readLine()) !== undefined && line !== ".";) yield line;
}
