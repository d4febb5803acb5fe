// Turns declarations into the entry points of built-in procedure segments. Every subroutine has the same shape: its
// inputs are all read, its body runs in the caller's ring, and then its outputs are stored. A StatusError becomes the
// status code; with no code to put it in, or if a reference faulted, it becomes a condition in the caller.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import type { Gates } from "../../process/gates/gates.ts";
import type { BuiltInSegment, Call, Routine } from "../../process/library.ts";
import { HardwareFault } from "../../process/memory/hardware-fault.ts";
import type { ProcessView } from "../../process/view.ts";
import { SUBROUTINE_LIBRARY } from "../../store/vocabulary/pathnames.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { Arguments } from "./arguments.ts";
import type { Input, Output } from "./parameters.ts";
import { codeOf } from "./status-codes.ts";

type Parameter = Input<unknown> | Output<never> | Output<unknown>;
type Inputs<Parameters> = {
  [Name in keyof Parameters]: Parameters[Name] extends Input<infer Value> ? Value : never;
};
type Outputs<Parameters> = {
  [Name in keyof Parameters]?: Parameters[Name] extends Output<infer Value> ? Value : never;
};

export interface SubroutineContext {
  readonly process: ProcessView;
  readonly gates: Gates;
}

export interface Subroutine {
  /** As `segment` or `segment$entry`. */
  readonly name: string;
  readonly summary: string;
  readonly parameters: Readonly<Record<string, Parameter>>;
  readonly routine: Routine;
}

/** Data that is reached by a link, such as iox_$user_output. */
export interface Variable {
  readonly name: string;
  readonly summary: string;
  readonly declaration: string;
  locate(this: void, process: ProcessView): Promise<Pointer>;
}

export function subroutine<Parameters extends Record<string, Parameter>>(
  name: string,
  summary: string,
  parameters: Parameters,
  run: (
    given: SubroutineContext & Inputs<Parameters>,
  ) => NoInfer<Promise<Outputs<Parameters> | void> | Outputs<Parameters> | void>,
): Subroutine {
  const list = Object.entries<Parameter>(parameters);
  const statusIndex = list.findIndex(([, parameter]) => "role" in parameter && parameter.role === "status");

  async function routine({ process, argumentList }: Call): ReturnType<Routine> {
    const args = await Arguments.open(process, argumentList);
    const given: Record<string, unknown> = { process, gates: process.gates };
    for (const [index, [key, parameter]] of list.entries()) {
      if ("read" in parameter) given[key] = await parameter.read(args, index);
    }
    let values: Record<string, unknown> = {};
    let status = 0;
    try {
      values = (await run(given as SubroutineContext & Inputs<Parameters>)) ?? {};
    } catch (error) {
      const hasCode = statusIndex >= 0 && statusIndex < args.count;
      if (!isStatus(error) || error instanceof HardwareFault || !hasCode) throw error;
      status = codeOf(error.status);
    }
    let afterReturn: (() => Promise<void>) | undefined;
    for (const [index, [key, parameter]] of list.slice(0, args.count).entries()) {
      if (!("write" in parameter)) continue;
      const failed = status !== 0 && !("read" in parameter) ? parameter.failed : undefined;
      const value = values[key] ?? (index === statusIndex ? status : failed);
      if (value === undefined) continue;
      if (parameter.afterReturn) afterReturn = () => parameter.write(args, index, value as never);
      else await parameter.write(args, index, value as never);
    }
    return afterReturn;
  }

  return { name, summary, parameters, routine };
}

/** Gathers entries and variables into one segment for each name before the dollar sign. */
export function segmentsOf(declared: readonly (Subroutine | Variable)[]): BuiltInSegment[] {
  type Segment = BuiltInSegment & { entries: Map<string, Routine>; variables: Map<string, Variable["locate"]> };
  const segments = new Map<string, Segment>();
  for (const each of declared) {
    const [name = "", symbol = name] = each.name.split("$");
    const segment = segments.get(name) ?? {
      directory: SUBROUTINE_LIBRARY,
      names: [name],
      entries: new Map(),
      variables: new Map(),
    };
    segments.set(name, segment);
    if (segment.entries.has(symbol) || segment.variables.has(symbol))
      throw new Error(`${each.name} is declared twice.`);
    if ("routine" in each) segment.entries.set(symbol, each.routine);
    else segment.variables.set(symbol, each.locate);
  }
  return [...segments.values()];
}

/** Puts words in the combined linkage segment, where they stay for as long as the process lasts. */
export async function makeStatic(process: ProcessView, words: readonly number[]): Promise<Pointer> {
  const at = await process.linker.allocateStatic(words.length);
  await process.memory.writeWords(at, words);
  return at;
}

const placesByName = ringLocal(() => new Map<string, Pointer>());

/** The static block of this name, made on first use. Each ring has its own, so none can plant one for an inner ring. */
export async function staticBlock(
  process: ProcessView,
  name: string,
  initial: () => Promise<readonly number[]> | readonly number[],
): Promise<Pointer> {
  const places = placesByName(process);
  const at = places.get(name) ?? (await makeStatic(process, await initial()));
  places.set(name, at);
  return at;
}

export function variable(
  name: string,
  summary: string,
  declaration: string,
  initial: (process: ProcessView) => Promise<readonly number[]> | readonly number[],
): Variable {
  return { name, summary, declaration, locate: (process) => staticBlock(process, name, () => initial(process)) };
}
