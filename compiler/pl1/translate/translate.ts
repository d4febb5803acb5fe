// The third pass: checks the types of a declared program and translates it to routines of intermediate instructions.

import { Base, FrameWord } from "../../../machine/instructions/instruction-set.ts";
import type { Assembler } from "../../backend/assembler.ts";
import type { PassResources } from "../budget.ts";
import type { Scope } from "../declare/symbols.ts";
import { at, FRAME, plus, plusWords, slotOffset } from "../ir/addresses.ts";
import type { Routine } from "../ir/routine.ts";
import { BlockContext, Frame, Program } from "./context.ts";
import { evaluate } from "./expressions.ts";
import { needsFrame } from "./frames.ts";
import { translateRoutine } from "./statements/statements.ts";

/** Static storage, links and definitions are entered in the assembler; the code is left for the next pass. */
export async function translate(
  procedure: Scope,
  prefixes: string[],
  assembler: Assembler,
  resources: PassResources,
): Promise<Routine[]> {
  const { at } = procedure.block;
  const program = new Program({ ...resources, assembler, evaluate, statement: at });
  const scope = procedure.parent!;
  const noFrame = new Frame(scope, undefined, () => {});
  const outside = new BlockContext({ program, frame: noFrame, scope, enabled: new Set(), at });
  await translateRoutine(outside.enter({}, prefixes), procedure, undefined);
  const frames = [...new Set(program.frames.values())];
  const quick = new QuickProcedures();
  for (const frame of frames) {
    quick.note(program, frame);
    await resources.pause();
  }
  for (const frame of frames) {
    program.attempt(frame.scope.block.at, () => quick.adjust(outside.enter({ frame })));
    await resources.pause();
  }
  const [first] = procedure.block.entries;
  if (first?.options.includes("main")) {
    for (const name of ["main_", at.file.name.replace(/\.pl1$/, "")]) assembler.define(name, program.label(first));
  }
  for (const { name, at, definition } of procedure.entries) {
    // In a program written in capitals, the name as it was spelled works too. A label `x$y` defines `y`.
    for (const spelling of [name, at.file.text.slice(at.offset, at.offset + name.length)])
      assembler.define(spelling.slice(spelling.indexOf("$") + 1), program.label(definition!.point));
  }
  return frames;
}

// On Multics a plain internal procedure is "quick": it runs in the frame of its owner, the nearest block that is not.
// Here every procedure has a frame. Programs can tell the difference only through cu_, which looks at its caller's
// frame, so a quick procedure that may call cu_ is changed, once all is translated, to show what they expect.

class QuickProcedures {
  private readonly quick = new Set<Frame>();
  private readonly callers = new Map<Scope, Frame[]>();
  private readonly keeping = new Set<Frame>();

  note({ escaping }: Program, frame: Frame): void {
    const { scope, outer } = frame;
    const isPlain = !scope.block.entries.some(
      ({ options }) => options.includes("non_quick") || options.includes("variable"),
    );
    if (!outer || scope.block.kind !== "procedure" || !isPlain || escaping.has(scope) || needsFrame(scope)) return;
    this.quick.add(frame);
    for (const { definition } of frame.namedEntries) {
      if (definition && !this.callers.get(definition.procedure)?.push(frame))
        this.callers.set(definition.procedure, [frame]);
    }
  }

  /** Call this for each frame, after all have been noted. */
  adjust(context: BlockContext): void {
    const { frame } = context;
    if (!this.quick.has(frame)) return;
    const names = [...frame.namedEntries].map(({ name }) => name);
    if (frame.callsVariable || names.some((name) => name.startsWith("cu_$"))) this.shareArguments(context);
    if (names.includes("cu_$grow_stack_frame")) this.keepExtensions(frame);
  }

  /** The frame shows the owner's argument list, and keeps its own elsewhere. */
  private shareArguments(context: BlockContext): void {
    const { frame } = context;
    let owner = frame;
    while (this.quick.has(owner)) owner = owner.outer!;
    frame.argumentsAt.word = frame.layout.allocate(frame.argumentsAt.words);
    const { code } = frame.capture(() => {
      frame.emit("storePointer", plus(FRAME, slotOffset(frame.argumentsAt)), at(Base.arguments));
      frame.emit("storePointer", plusWords(FRAME, FrameWord.arguments), context.argumentList(owner));
    });
    frame.code = frame.code.flatMap((instruction) =>
      instruction.kind === "entry" ? [instruction, ...code] : instruction,
    );
  }

  /** Storage that is added to the frame outlasts the return of this procedure, and of the quick ones that call it. */
  private keepExtensions(first: Frame): void {
    for (const waiting = [first]; waiting.length > 0;) {
      const frame = waiting.pop()!;
      if (this.keeping.has(frame)) continue;
      this.keeping.add(frame);
      for (const instruction of frame.code) {
        if (instruction.kind === "operation" && instruction.operation === "return")
          instruction.operation = "returnExtended";
      }
      for (const caller of this.callers.get(frame.scope) ?? []) waiting.push(caller);
    }
  }
}
