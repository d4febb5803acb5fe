// On Multics a plain internal procedure is "quick": it runs in the frame of its owner, the nearest block that is not.
// Here every procedure has a frame. Programs can tell the difference only through cu_, which looks at its caller's
// frame, so a quick procedure that may call cu_ is changed, once all is translated, to show what they expect.

import { Base, FrameWord } from "../../../machine/instructions/instruction-set.ts";
import type { Scope } from "../declare/scope.ts";
import { at, FRAME, plus, plusWords, slotOffset } from "../ir/addresses.ts";
import type { Context, Frame, Program } from "./context.ts";
import { needsFrame } from "./frames.ts";

export class QuickProcedures {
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
  adjust(context: Context): void {
    const { frame } = context;
    if (!this.quick.has(frame)) return;
    const names = [...frame.namedEntries].map(({ name }) => name);
    if (frame.callsVariable || names.some((name) => name.startsWith("cu_$"))) this.shareArguments(context);
    if (names.includes("cu_$grow_stack_frame")) this.keepExtensions(frame);
  }

  /** The frame shows the owner's argument list, and keeps its own elsewhere. */
  private shareArguments(context: Context): void {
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
