// Calls. Every call pushes a frame on the stack of its ring, and has an activation here: the supervisor's own record
// of it, which no program can alter.
import { StatusError } from "../../store/vocabulary/status.ts";
import type { Handler } from "../conditions/conditions.ts";
import { entryAt } from "../linker/built-in-segment.ts";
import { NULL_POINTER, type Pointer } from "../memory/pointer.ts";
import type { Process } from "../process.ts";
import { FRAME } from "./layout.ts";
import { Stack } from "./stack.ts";

export interface Activation {
  /** As `segment` or `segment$entry`. */
  readonly name: string;
  readonly frame: Pointer;
  readonly argumentList: Pointer;
  handlers?: Map<string, Handler>;
}

export class Calls {
  /** Oldest first. */
  readonly activations: Activation[] = [];
  private readonly process: Process;
  private readonly stacks = new Map<number, Stack>();

  constructor(process: Process) {
    this.process = process;
  }

  get current(): Activation {
    const activation = this.activations.at(-1);
    if (!activation) throw new Error("Nothing is running.");
    return activation;
  }

  /** A ring's stack and linkage segment are made when the ring is first entered. */
  stack(ring = this.process.ring): Stack {
    const stack = this.stacks.get(ring) ?? new Stack(this.process, ring);
    this.stacks.set(ring, stack);
    return stack;
  }

  /** Calls an entry point. Access to its segment is decided anew at every call. */
  async call(entry: Pointer, argumentList: Pointer): Promise<void> {
    const { process } = this;
    await process.checkpoint();
    const builtIn = await process.complete(() => process.linker.builtInAt(entry.segment));
    const [name, routine] = (builtIn && entryAt(builtIn, entry.word)) ?? [];
    if (!builtIn || !name || !routine) throw new StatusError("bad_segment", "There is no entry point there.");
    const segmentName = builtIn.names[0] ?? "";
    const fullName = builtIn.names.includes(name) ? segmentName : `${segmentName}$${name}`;
    await this.inFrame({ name: fullName, entry, argumentList }, () => routine({ process, name, argumentList }));
  }

  /** Runs built-in code in a frame of its own, with `words` of storage there. */
  async inFrame<T>(
    { name, entry = NULL_POINTER, argumentList = NULL_POINTER, words = 0 }: FrameRequest,
    body: (storage: Pointer) => Promise<T>,
  ): Promise<T> {
    const stack = this.stack();
    const previous = this.activations.at(-1)?.frame ?? NULL_POINTER;
    const frame = await stack.push({ previous, entry, argumentList }, words);
    this.activations.push({ name, frame: stack.at(frame), argumentList });
    try {
      return await body(stack.at(frame + FRAME.minimumWords));
    } finally {
      this.activations.pop();
      await stack.cutBack(frame);
    }
  }

  /** Lengthens the newest frame for as long as `body` runs. */
  async withExtension<T>(words: number, body: (storage: Pointer) => Promise<T>): Promise<T> {
    const stack = this.stack();
    const frame = this.current.frame.word;
    const storage = await stack.extend(frame, words);
    try {
      return await body(storage);
    } finally {
      await stack.cutBack(storage.word, frame);
    }
  }
}

export interface FrameRequest {
  name: string;
  entry?: Pointer;
  argumentList?: Pointer;
  words?: number;
}
