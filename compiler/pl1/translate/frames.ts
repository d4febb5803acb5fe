// What surrounds the statements of a block: the ways in, the set-up of its variables, and its tables of labels.

import { Label } from "../../backend/operands.ts";
import type { Scope } from "../declare/symbols.ts";
import { FRAME, loadWord, plus } from "../ir/addresses.ts";
import type { Instruction } from "../ir/routine.ts";
import { binary } from "../ir/terms.ts";
import { labelTable } from "./constants.ts";
import type { BlockContext } from "./context.ts";
import { signal } from "./statements/conditions.ts";
import { RESULT_KIND, resultKinds } from "./statements/returning.ts";
import { hasLiteralExtents } from "./storage/extents.ts";
import { homeOf, positionsOf } from "./storage/homes.ts";
import { needsInitializing } from "./storage/initial.ts";

const ENTRY_NUMBER = "entry number";

export function needsFrame({ block, symbols }: Scope): boolean {
  return (
    block.hasOnUnits ||
    symbols.some((symbol) => symbol.kind === "variable" && symbol.storage === "automatic" && !hasLiteralExtents(symbol))
  );
}

/** With several entry points, each notes which it is and where its parameters are, and all share what follows. */
export async function emitEntries({ program, frame, scope }: BlockContext): Promise<void> {
  const { block } = scope;
  frame.add({ kind: "line", at: block.at });
  if (block.kind !== "procedure") {
    const name = block.kind === "begin" ? "begin block" : "on-unit";
    return frame.add({ kind: "entry", label: program.label(block), name });
  }
  const signatures = new Map(scope.entries.map(({ definition, signature }) => [definition!.point, signature]));
  const note = (key: unknown, value: number): void => frame.emit("store", plus(FRAME, frame.note(key)), value);
  const shared = new Label();
  for (const [number, point] of block.entries.entries()) {
    await program.pause();
    frame.add({ kind: "line", at: point.at });
    frame.add({ kind: "entry", label: program.label(point), name: point.names[0]!.text });
    if (block.entries.length === 1) return;
    const signature = signatures.get(point)!;
    note(ENTRY_NUMBER, number);
    note(RESULT_KIND, resultKinds(scope).get(signature)!);
    for (const [position, parameter] of signature.parameters?.entries() ?? [])
      if (positionsOf(parameter).length > 1) note(parameter, position);
    frame.jump(shared);
  }
  frame.place(shared);
}

export function dispatchToEntry({ program, frame, scope }: BlockContext): void {
  for (const [number, { names }] of scope.block.entries.entries()) {
    if (number === 0) continue;
    const entered = loadWord(plus(FRAME, frame.note(ENTRY_NUMBER)));
    frame.branch(binary("equal", entered, number), true, program.label(names));
  }
}

export async function setUpVariables(context: BlockContext): Promise<void> {
  const { program, scope, frame } = context;
  const code: Instruction[] = [];
  program.prologues.set(scope, { context, code });
  for (const symbol of scope.symbols) {
    if (symbol.kind !== "variable" || (symbol.storage !== "automatic" && symbol.storage !== "defined")) continue;
    // One that needs no code takes its room when it is first used.
    if (hasLiteralExtents(symbol) && !needsInitializing(symbol)) continue;
    await program.pause();
    program.attempt(symbol.at, () => homeOf(context.enter({ at: symbol.at }), symbol));
  }
  frame.append(code);
}

/** A table of jumps for each array of labels that is subscripted at run time. */
export async function emitLabelTables(context: BlockContext): Promise<void> {
  const { program, frame, scope } = context;
  for (const symbol of scope.symbols) {
    if (symbol.kind !== "label" || !program.hasLabel(symbol)) continue;
    await program.pause();
    const [missing, after] = [new Label(), new Label()];
    frame.jump(after);
    frame.place(program.label(symbol));
    program.attempt(symbol.at, () =>
      labelTable(context, symbol).targets.forEach((target) => frame.jump(target ?? missing)),
    );
    frame.place(missing);
    signal(context, "subscriptrange");
    frame.jump(missing);
    frame.place(after);
  }
}
