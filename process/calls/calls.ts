// Calls. Every call pushes a frame on the stack of its ring, and has an activation here: the supervisor's own record
// of it, which no program can alter. A call may go to an inner ring, at a gate, but never to an outer one.
import { NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import { FRAME } from "../../machine/calling/stack-layout.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { auditReference } from "../audit/process-events.ts";
import { CrawlOut, type Handler, type Signal, signal } from "../conditions/conditions.ts";
import { InstructionFault } from "../conditions/instruction-fault.ts";
import type { Routine } from "../library.ts";
import { entryAt } from "../linker/built-in-segment.ts";
import type { Procedure } from "../linker/procedure.ts";
import type { Process } from "../process.ts";
import { Driver } from "../processor/driver.ts";
import type { OnUnits } from "../processor/on-units.ts";
import type { Position } from "../stack/activation.ts";
import { Stack } from "../stack/stack.ts";

export interface Activation {
  /** As `segment` or `segment$entry`. */
  readonly name: string;
  readonly ring: number;
  readonly frame: Pointer;
  readonly argumentList: Pointer;
  readonly caller: Activation | undefined;
  handlers?: Map<string, Handler> | undefined;
  /** In bytes: see Holdings. */
  takenIn?: number;
  /** The rest are for compiled code alone. */
  readonly procedure?: Procedure;
  readonly position?: Position;
  onUnits?: OnUnits | undefined;
}

/** An entry point that may be called, and the ring in which it would run. In an inner ring it is looked up again. */
export interface Callee {
  readonly entry: Pointer;
  readonly ring: number;
  readonly procedure?: Procedure;
  readonly builtIn?: { readonly name: string; readonly fullName: string; readonly routine: Routine };
}

export interface FrameRequest {
  name: string;
  entry?: Pointer;
  argumentList?: Pointer;
  words?: number;
}

export class Calls {
  /** While compiled code runs, this is brought up to date only when it stops. */
  newest: Activation | undefined;
  /** The conditions whose handlers are running, oldest first. */
  readonly signals: Signal[] = [];
  private readonly process: Process;
  private readonly stacks = new Map<number, Stack>();

  constructor(process: Process) {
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

  /** Calls an entry point. Access to its segment is decided anew at every call. */
  async call(entry: Pointer, argumentList: Pointer, environment = NULL_POINTER): Promise<void> {
    await this.process.checkpoint();
    const callee = await this.find(entry).catch((error: unknown) => {
      const branch = this.process.knownSegments.get(entry.segment)?.branch;
      throw branch && isStatus(error, "no_e_permission")
        ? Object.assign(error, { message: `${error.message} ${pathOf(branch)}` })
        : error;
    });
    await this.enter(callee, argumentList, environment);
  }

  /** Decides whether `entry` may be called, and readies it. */
  async find(entry: Pointer): Promise<Callee> {
    const { process } = this;
    const { linker, knownSegments, system } = process;
    const { known, ring, builtIn } = await process.complete(() => {
      const [lowest = 0, highest = 0] = knownSegments.get(entry.segment)?.branch.brackets ?? [];
      if (lowest > process.ring || entry.ring > process.ring) throw new InstructionFault("bad_outward_call", "retry");
      const builtIn = linker.builtInAt(entry.segment);
      return { known: knownSegments.get(entry.segment)!, ring: Math.min(process.ring, highest), builtIn };
    });
    if (builtIn) {
      const [name, routine] = entryAt(builtIn, entry.word) ?? [];
      if (!name || !routine) throw new InstructionFault("not_an_entry", "retry");
      const segmentName = builtIn.names[0] ?? "";
      const fullName = builtIn.names.includes(name) ? segmentName : `${segmentName}$${name}`;
      return { entry, ring, builtIn: { name, fullName, routine } };
    }
    if (ring === process.ring) return { entry, ring, procedure: await linker.procedure(known) };
    const { definitions } = await system.objects.read(process, known.branch);
    const isGate = [...definitions.values()].some(({ kind, offset }) => kind === "entry" && offset === entry.word);
    if (isGate) return { entry, ring };
    auditReference(process, process.ring, "call past the gates", known.branch);
    throw new InstructionFault("not_a_gate", "retry");
  }

  async enter({ entry, ring, procedure, builtIn }: Callee, argumentList: Pointer, environment: Pointer): Promise<void> {
    const { process } = this;
    if (ring < process.ring) return this.callInward({ ...entry, ring }, argumentList);
    if (procedure) return new Driver(process).call(procedure, entry.word, argumentList, environment);
    const { name, fullName, routine } = builtIn!;
    const afterwards = await this.inFrame({ name: fullName, entry, argumentList }, () =>
      routine({ process, name, argumentList }),
    );
    await afterwards?.();
  }

  /** The arguments stay where they are. Their list carries the caller's ring, and so does every pointer read from it. */
  private async callInward(gate: Pointer, argumentList: Pointer): Promise<void> {
    const { process } = this;
    const callerRing = process.ring;
    let crawlOut: CrawlOut;
    process.ring = gate.ring;
    try {
      return await this.enter(
        await this.find(gate),
        { ...argumentList, ring: Math.max(argumentList.ring, callerRing) },
        NULL_POINTER,
      );
    } catch (error) {
      if (!(error instanceof CrawlOut)) throw error;
      crawlOut = error;
    } finally {
      process.ring = callerRing;
    }
    const { name, message = `${name} condition` } = crawlOut.condition;
    await signal(process, {
      name,
      message: `${message}\nThe call of ring ${gate.ring} has been abandoned.`,
      restart: "never",
    });
    throw new StatusError(undefined, `The call of ring ${gate.ring} cannot be resumed after the ${name} condition.`);
  }

  /** Runs built-in code in a frame of its own, with `words` of storage there. */
  async inFrame<T>(
    { name, entry = NULL_POINTER, argumentList = NULL_POINTER, words = 0 }: FrameRequest,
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
