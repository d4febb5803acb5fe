// Calling an entry point. A call may go to an inner ring, at a gate, but never to an outer one.
import { NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import { fail, isStatus } from "../../store/vocabulary/status.ts";
import { CrawlOut, signal } from "../conditions/conditions.ts";
import { InstructionFault } from "../conditions/faults.ts";
import { entryAt } from "../linker/built-in-segment.ts";
import type { Linker } from "../linker/linker.ts";
import type { LinkerOwner } from "../linker/owner.ts";
import type { Procedure } from "../linker/procedure.ts";

/** What calls need of their process, which has the two ways of running a procedure. */
export interface CallsOwner extends LinkerOwner {
  readonly linker: Linker;
  runCompiled(procedure: Procedure, offset: number, argumentList: Pointer, environment: Pointer): Promise<void>;
  runBuiltIn(segment: string, entry: string, argumentList: Pointer): Promise<AfterReturn | void>;
}

/** Work that a built-in routine leaves until its frame has been popped, so that it can extend its caller's frame. */
export type AfterReturn = () => Promise<void>;

/** An entry point that may be called, and the ring in which it would run. In an inner ring it is looked up again. */
export interface Callee {
  readonly entry: Pointer;
  readonly ring: number;
  readonly procedure?: Procedure;
  readonly builtIn?: { readonly segment: string; readonly name: string; readonly fullName: string };
}

export class Calls {
  private readonly process: CallsOwner;

  constructor(process: CallsOwner) {
    this.process = process;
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
    const { linker, knownSegments, objects } = process;
    const { known, ring, builtIn } = await process.complete(() => {
      const [lowest = 0, highest = 0] = knownSegments.get(entry.segment)?.branch.brackets ?? [];
      if (lowest > process.ring || entry.ring > process.ring) throw new InstructionFault("bad_outward_call", "retry");
      const builtIn = linker.builtInAt(entry.segment);
      return { known: knownSegments.get(entry.segment)!, ring: Math.min(process.ring, highest), builtIn };
    });
    if (builtIn) {
      const name = entryAt(builtIn, entry.word);
      if (!name) throw new InstructionFault("not_an_entry", "retry");
      const segmentName = builtIn.names[0] ?? "";
      const fullName = builtIn.names.includes(name) ? segmentName : `${segmentName}$${name}`;
      return { entry, ring, builtIn: { segment: segmentName, name, fullName } };
    }
    if (ring === process.ring) return { entry, ring, procedure: await linker.procedure(known) };
    const { definitions } = await objects.read(process, known.branch);
    const isGate = [...definitions.values()].some(({ kind, offset }) => kind === "entry" && offset === entry.word);
    if (isGate) return { entry, ring };
    process.audit.recordRefusal(process.callerIn(process.ring), "call past the gates", pathOf(known.branch));
    throw new InstructionFault("not_a_gate", "retry");
  }

  async enter({ entry, ring, procedure, builtIn }: Callee, argumentList: Pointer, environment: Pointer): Promise<void> {
    const { process } = this;
    if (ring < process.ring) return this.callInward({ ...entry, ring }, argumentList);
    if (procedure) return process.runCompiled(procedure, entry.word, argumentList, environment);
    const { segment, name, fullName } = builtIn!;
    const afterwards = await process.callStack.inFrame({ name: fullName, entry, argumentList }, () =>
      process.runBuiltIn(segment, name, argumentList),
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
    fail("no_restart", `The call of ring ${gate.ring} cannot be resumed after the ${name} condition.`);
  }
}
