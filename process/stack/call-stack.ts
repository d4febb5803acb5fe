// The calls that are in progress in one process. Each has a frame on the stack of its ring, and an activation.
import { NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import { FRAME } from "../../machine/calling/stack-layout.ts";
import type { Activation, Signal } from "./activation.ts";
import { Stack, type StackOwner } from "./stack.ts";

export interface FrameOptions {
  name: string;
  entry?: Pointer;
  argumentList?: Pointer;
  words?: number;
}

/** The calls in progress, for code outside the kernel, which can push frames only on the stack of its own ring. */
export type CallStackView = Readonly<Omit<CallStack, "stack">>;

export class CallStack {
  /** While compiled code runs, this is brought up to date only when it stops. */
  newest: Activation | undefined;
  /** The conditions whose handlers are running, oldest first. */
  readonly signals: Signal[] = [];
  private readonly process: StackOwner;
  private readonly stacks = new Map<number, Stack>();

  constructor(process: StackOwner) {
    this.process = process;
  }

  get current(): Activation {
    if (!this.newest) throw new Error("Nothing is running.");
    return this.newest;
  }

  /** All of them, oldest first. */
  get activations(): Activation[] {
    const activations: Activation[] = [];
    for (let each = this.newest; each; each = each.caller) activations.push(each);
    return activations.reverse();
  }

  /** A ring's stack and linkage segment are made when the ring is first entered. */
  stack(ring = this.process.ring): Stack {
    let stack = this.stacks.get(ring);
    if (!stack) this.stacks.set(ring, (stack = new Stack(this.process, ring)));
    return stack;
  }

  /** Runs built-in code in a frame of its own, with `words` of storage there. */
  async inFrame<T>(
    { name, entry = NULL_POINTER, argumentList = NULL_POINTER, words = 0 }: FrameOptions,
    body: (storage: Pointer) => Promise<T>,
  ): Promise<T> {
    const stack = this.stack();
    const caller = this.newest;
    const frame = await stack.push({ previous: caller?.frame ?? NULL_POINTER, entry, argumentList }, words);
    this.newest = { name, ring: stack.ring, frame: stack.at(frame), argumentList, caller };
    try {
      return await body(stack.at(frame + FRAME.minimumWords));
    } finally {
      this.newest = caller;
      await stack.cutBack(frame);
    }
  }

  /** Lengthens the newest frame until it is popped. */
  extend(words: number): Promise<Pointer> {
    const { ring, frame } = this.current;
    return this.stack(ring).extend(frame.word, words);
  }

  /** Lengthens the newest frame for as long as `body` runs. */
  async withExtension<T>(words: number, body: (storage: Pointer) => Promise<T>): Promise<T> {
    const { ring, frame } = this.current;
    const storage = await this.extend(words);
    try {
      return await body(storage);
    } finally {
      await this.stack(ring).cutBack(storage.word, frame.word);
    }
  }
}
