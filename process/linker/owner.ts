import type { Pointer } from "../../machine/calling/pointer.ts";
import type { MemoryOwner } from "../memory/memory.ts";
import type { CallStack } from "../stack/call-stack.ts";
import type { BuiltInNames } from "./built-in-segment.ts";
import type { ObjectCache } from "./objects.ts";

/** What the linker needs of its process. */
export interface LinkerOwner extends MemoryOwner {
  readonly callStack: CallStack;
  readonly objects: ObjectCache;
  /** By primary name. */
  readonly builtIns: ReadonlyMap<string, BuiltInNames>;
  readonly homeDirectory: string;
  workingDirectory: string;
  /** Where a variable of a built-in segment lies in this ring, or undefined if there is no such variable. */
  builtInVariable(segment: string, name: string): Promise<Pointer> | undefined;
}
