// What a switch can be attached to, other than the console: a file, another switch, or nothing at all.
import type { Basis } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_PAGE, CHARACTERS_PER_WORD, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import type { ExecutionView } from "../execution/execution.ts";
import type { Gates } from "../gates/gates.ts";
import type { Holdings } from "../heap/holdings.ts";
import { withFile } from "./files.ts";
import { LineWriter, type UnfinishedLines } from "./line-writer.ts";
import { type Device, MAX_SWITCHES, type Switch } from "./switches.ts";

/** A line that is read must fit in a segment. */
const MAX_LINE_READ = WORDS_PER_SEGMENT * CHARACTERS_PER_WORD;

/** What a device for a file needs of its process. */
export interface FileUser extends ExecutionView {
  readonly unfinishedLines: UnfinishedLines;
  readonly holdings: Pick<Holdings, "take" | "keep">;
  /** Gates that never have more access than the present ring has, for whatever an inner ring may later call. */
  gatesOfThisRing(): Gates;
  /**
   * Gates that work whatever else the process is running, even during a quit or a hang-up. They have the access of
   * `ring`, by default the user's own, and never more than the present ring has.
   */
  uninterruptedGates(ring?: number): Gates;
}

export const DISCARD: Device = { description: "discard_", write: () => Promise.resolve() };

export type FileWriter = Required<Pick<Device, "description" | "write" | "flush">>;

/**
 * vfile_, for output. A missing file is made, and with `emptying`, the basis for doing so, one that exists is emptied.
 * Lines are appended one by one, so append permission is enough, and those of several writers do not mix.
 */
export async function fileWriter(process: FileUser, path: string, emptying?: Basis): Promise<FileWriter> {
  const gates = process.gatesOfThisRing();
  const leastRing = process.ring;
  const lines = new LineWriter(path, process.unfinishedLines);
  try {
    await (emptying === undefined ? gates.append(path, "") : gates.truncate(path, 0, 0, emptying));
  } catch (error) {
    if (!isStatus(error, "noentry")) throw error;
    await unlessStatus(gates.createSegment(path), "namedup");
    await gates.append(path, "");
  }
  return {
    description: `vfile_ ${path}${emptying === undefined ? " -extend" : ""}`,
    write: (text) => lines.write(text, gates, process.uninterruptedGates(leastRing)),
    flush: () => lines.flush(),
  };
}

/** vfile_, for input: the lines that the file holds now. It is read a page at a time, and is not kept open. */
export async function fileReader(process: FileUser, path: string): Promise<Device> {
  const gates = process.gatesOfThisRing();
  const { length: end, status: opened } = await withFile(gates, path, (file) => Promise.resolve(file));
  let position = 0;
  let unread = "";

  async function readThroughNewline(): Promise<string | undefined> {
    let newline = unread.indexOf("\n");
    while (newline < 0 && position < end) {
      if (unread.length > MAX_LINE_READ) throw new StatusError("long_record", path);
      const page = await withFile(gates, path, (file) => {
        if (file.status.edition !== opened.edition) {
          throw new StatusError("asynch_change", `\n${path} was rewritten while it was being read.`);
        }
        return file.read(position, Math.min(CHARACTERS_PER_PAGE, end - position));
      });
      position += page.length;
      if (page.includes("\n")) newline = unread.length + page.indexOf("\n");
      unread += page;
    }
    if (unread === "") return undefined;
    const line = newline < 0 ? unread : unread.slice(0, newline + 1);
    unread = unread.slice(line.length);
    // What is left unread keeps the whole of a long line in memory, and so may whoever reads it a piece at a time.
    if (line.length > CHARACTERS_PER_PAGE) process.holdings.keep(readThroughNewline, line.length);
    return line;
  }
  const readLine = async (): Promise<string | undefined> => (await readThroughNewline())?.replace(/\r?\n$|\r$/, "");
  return { description: `vfile_ ${path}`, readLine, readThroughNewline };
}

const synonymTargets = new WeakMap<Device, Switch>();

/** The switch at the end of a chain of synonyms. Throws if the chain comes to `avoided`, or has no end. */
export function actualSwitch(first: Switch, avoided?: Switch): Switch {
  let reached = first;
  for (let steps = 0; steps < MAX_SWITCHES && reached !== avoided; steps++) {
    const next = synonymTargets.get(reached.device);
    if (!next) return reached;
    reached = next;
  }
  throw new StatusError("att_loop", first.name);
}

/** syn_: stands for whatever `target` is attached to at the time of each use. */
export function synonymFor(target: Switch): Device {
  const device: Device = {
    description: `syn_ ${target.name}`,
    write: async (text) => actualSwitch(target).write(text),
    readLine: async (options) => actualSwitch(target).readLine(options),
  };
  synonymTargets.set(device, target);
  return device;
}
