// Drives a machine: waits for its pages, gives up the processor for it, serves its requests, turns its faults into
// conditions, and unwinds it. Calls between compiled procedures of one ring never come here once they are linked.
import { isNull, type Pointer } from "../../machine/calling/pointer.ts";
import { Fault } from "../../store/paging/fault.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { cleanUp, signal } from "../conditions/conditions.ts";
import { conditionOfError, faultCondition, InstructionFault, linkageError } from "../conditions/faults.ts";
import { ProcessEnded, Unwind } from "../execution/unwind.ts";
import type { Procedure } from "../linker/procedure.ts";
import { CompiledActivation } from "./activation.ts";
import { type DriverRequest, Machine, type MachineOwner } from "./machine.ts";
import { MAX_CONDITION_NAME, OnUnits } from "./on-units.ts";
import { type Place, placeOf, pointerOf } from "./pointers.ts";
import { CHARACTER, type Span } from "./strings.ts";

/** A nonlocal goto on its way down the stack. */
class JumpOut extends Unwind {
  readonly target: CompiledActivation;
  readonly offset: number;

  constructor(target: CompiledActivation, offset: number) {
    super();
    this.target = target;
    this.offset = offset;
  }
}

export class Driver {
  readonly #process: MachineOwner;
  readonly #machine: Machine;

  constructor(process: MachineOwner) {
    this.#process = process;
    this.#machine = new Machine(process);
    // Machines nest by the thousand, and each that waits could otherwise keep room for a whole stack of calls.
    let waiting = process.callStack.newest;
    while (waiting && !(waiting instanceof CompiledActivation)) waiting = waiting.caller;
    waiting?.dropSpares();
  }

  /** Calls an entry point. If that cannot even begin, a StatusError says why; later faults are conditions. */
  async call(procedure: Procedure, offset: number, list: Pointer, environment: Pointer): Promise<void> {
    const machine = this.#machine;
    const { stack, callerStack, caller } = machine;
    const start = stack.end;
    await stack.prepare();
    await this.#process.complete(() => machine.begin(procedure, offset, placeOf(list), placeOf(environment)));
    let valueEnd: number | undefined;
    try {
      valueEnd = await this.#runToEnd();
    } finally {
      this.#process.callStack.newest = caller;
      if (stack !== callerStack) await stack.cutBack(start);
      if (stack === callerStack || valueEnd) await callerStack.cutBack(valueEnd ?? start, caller?.frame.word);
    }
  }

  async #runToEnd(): Promise<number | undefined> {
    // What is unwinding the stack. A cleanup handler may replace it with another.
    let leaving: Error | undefined;
    for (;;) {
      try {
        if (!leaving) return await this.#run();
        if (!(await this.#unwind(leaving))) break;
        leaving = undefined;
      } catch (error) {
        if (error instanceof ProcessEnded || !(error instanceof Unwind || isStatus(error))) throw error;
        leaving = error;
      }
    }
    throw leaving;
  }

  /** Pops activations, cleaning up after each. True if it has come to the one that a goto is bound for. */
  async #unwind(reason: Error): Promise<boolean> {
    const machine = this.#machine;
    machine.request = undefined;
    for (let activation = machine.activation; activation; activation = machine.activation) {
      if (reason instanceof JumpOut && reason.target === activation) {
        machine.jumpTo(reason.offset);
        return true;
      }
      if (activation.onUnits || activation.handlers) await cleanUp(this.#process, activation);
      const { parent, frameWord } = activation;
      machine.activation = parent;
      this.#process.callStack.newest = activation.caller;
      if (parent) await machine.stack.cutBack(frameWord, parent.frameWord);
      await this.#process.checkpoint();
    }
    return false;
  }

  async #run(): Promise<number | undefined> {
    const [process, machine] = [this.#process, this.#machine];
    for (;;) {
      if (process.mustPause) await process.checkpoint();
      try {
        if (process.linker.hasStaleLinks()) await process.linker.unsnapStale();
        try {
          machine.run();
        } catch (error) {
          if (!(error instanceof Fault)) throw error;
          await process.complete(() => machine.step());
        }
        const { request } = machine;
        machine.request = undefined;
        if (request?.kind === "return") return request.end;
        if (request) await this.#serve(request);
      } catch (error) {
        if (!isStatus(error)) throw error;
        await this.#raise(error);
      }
    }
  }

  /** If the handler returns, the instruction is tried again, unless its fault says to skip it. */
  async #raise(error: Parameters<typeof conditionOfError>[1]): Promise<void> {
    const process = this.#process;
    const condition = conditionOfError(process, error);
    const raise = (): Promise<boolean> => signal(process, condition);
    const isHandled = await (condition.name === "storage" ? this.#machine.stack.withReserve(raise) : raise());
    if (error instanceof InstructionFault && error.skips) this.#machine.skip();
    else if (!isHandled) throw error;
  }

  async #serve(request: Exclude<DriverRequest, { kind: "return" }>): Promise<void> {
    const [process, machine] = [this.#process, this.#machine];
    const activation = machine.current;
    switch (request.kind) {
      case "link":
        return this.#snap(pointerOf(request.link));
      case "call": {
        const callee = await process.calls.find(pointerOf(request.entry));
        // Now that it is linked, the machine can make the call itself.
        if (callee.procedure && callee.ring === machine.ring) return;
        await process.calls.enter(callee, pointerOf(request.list), pointerOf(request.environment));
        break;
      }
      case "jumpOut":
        throw this.#jumpOut(pointerOf(request.to), pointerOf(request.frame));
      case "on": {
        const { block, name, body, file } = request;
        const unit = {
          name: await this.#name(name),
          nameAt: startOf(name),
          body: pointerOf(body),
          file: pointerOf(file),
        };
        activation.handlers?.delete(unit.name);
        await (activation.onUnits ??= new OnUnits(process, activation)).establish(pointerOf(block), unit);
        break;
      }
      case "revert": {
        const name = await this.#name(request.name);
        activation.handlers?.delete(name);
        await activation.onUnits?.revert(name, pointerOf(request.file));
        break;
      }
      case "signal": {
        const file = fileOf(request.file);
        await signal(
          process,
          Object.assign(faultCondition(process, await this.#name(request.name), "", true), { file }),
        );
        break;
      }
    }
    machine.skip();
  }

  #name(name: Span): Promise<string> {
    return this.#process.memory.readText(startOf(name), Math.min(name.bits / CHARACTER, MAX_CONDITION_NAME));
  }

  async #snap(at: Pointer): Promise<void> {
    const process = this.#process;
    const { procedure } = this.#machine.current;
    const link = await procedure.linkAt(at);
    try {
      await process.linker.snap(procedure, at, link);
    } catch (error) {
      if (!isStatus(error) || !(await signal(process, linkageError(process, link, error)))) throw error;
    }
  }

  #jumpOut(to: Pointer, frame: Pointer): Error {
    for (let target = this.#process.callStack.newest; target; target = target.caller) {
      if (!(target instanceof CompiledActivation) || target.frameWord !== frame.word) continue;
      const { segment, ring } = target.frame;
      const isTrusted = Math.max(to.ring, frame.ring) <= ring;
      if (segment === frame.segment && to.segment === target.procedure.known.number && isTrusted)
        return new JumpOut(target, to.word);
    }
    return new InstructionFault("unwinder_error", "retry");
  }
}

function startOf({ space, start }: Span): Pointer {
  return pointerOf({ space, word: Math.floor(start / 36), bit: start % 36 });
}

function fileOf(place: Place): Pointer | undefined {
  const file = pointerOf(place);
  return isNull(file) ? undefined : file;
}
