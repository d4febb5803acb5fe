// The return statement. A procedure with several entry points notes in its frame which kind of result its caller
// expects. A begin block that has a frame of its own returns to the block around it, with a note to return in turn.

import { hasStarExtents, type Scope, type Signature, type Variable } from "../../declare/symbols.ts";
import { describeType } from "../../declare/types.ts";
import { Diagnostic } from "../../diagnostics.ts";
import { inUnits, loadPointer, loadWord, plusWords } from "../../ir/addresses.ts";
import { type Address, binary, type Int } from "../../ir/terms.ts";
import type { Expression } from "../../syntax/tree.ts";
import { dummy, singleStringKind } from "../calls.ts";
import type { BlockContext, Frame } from "../context.ts";
import { declaredExtents, extentsOf } from "../storage/extents.ts";
import { argumentIn, descriptorIn, descriptorWords, headerWord, startOfArgument } from "../values/arguments.ts";
import { assign } from "../values/assign.ts";
import { toText } from "../values/convert.ts";
import { Layout } from "../values/layout.ts";
import { atLeastZero } from "../values/memory.ts";
import { type Text, unitOf, type Value, valueAt, wholePlace } from "../values/value.ts";
import { signal } from "./conditions.ts";

export const RESULT_KIND = "result kind";
const EXIT = "exit";
const RESULT_CELL = "result cell";
const Exit = { none: 0, plain: 1, char: 2, bit: 3 } as const;

const kinds = new WeakMap<Scope, Map<Signature, number>>();

/** Numbers a procedure's entry points so that those share a number that return the same type in the same argument. */
export function resultKinds(procedure: Scope): Map<Signature, number> {
  if (kinds.has(procedure)) return kinds.get(procedure)!;
  const numbers = new Map<unknown, number>();
  const numberOf = ({ parameters = [], returns }: Signature): number => {
    const sizes = returns
      ? extentsOf(returns).map(({ extent: { value } }) => (value.kind === "number" ? value.text : value.kind))
      : [];
    const isPlain =
      returns?.members.length === 0 && !returns.attributes.dimensions && sizes.every((size) => /^\d|star/.test(size));
    const key = isPlain ? [parameters.length, describeType(returns.type), returns.packed, ...sizes].join() : returns;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key)!;
  };
  kinds.set(procedure, new Map(procedure.entries.map(({ signature }) => [signature, numberOf(signature)])));
  return kinds.get(procedure)!;
}

/** The procedure, or the on-unit, that a return statement leaves. */
function procedureOf(context: BlockContext, frame = context.frame): Frame {
  return frame.scope.block.kind === "begin" ? procedureOf(context, frame.outer) : frame;
}

export function returnStatement(context: BlockContext, expression: Expression | undefined): void {
  const { frame } = context;
  const procedure = procedureOf(context);
  if (!expression) return leave(context);
  const value = context.evaluate(expression);
  const signatures = new Map([...resultKinds(procedure.scope)].map(([signature, kind]) => [kind, signature]));
  const functions = [...signatures].filter(([, { returns }]) => returns);
  if (functions.length === 0)
    context.fail("type", "This procedure has no returns attribute, so it cannot return a value.");
  if (signatures.size === 1) return deliver(context, procedure, functions[0]![1], value);
  // The value need not suit every entry point, only the one that was called.
  const refusals: Diagnostic[] = [];
  const { depth } = context.program;
  for (const [kind, signature] of functions) {
    try {
      const { code } = frame.capture(() => deliver(context, procedure, signature, value));
      frame.when(binary("equal", loadWord(context.inFrame(procedure, procedure.note(RESULT_KIND))), kind), () =>
        frame.append(code),
      );
    } catch (error) {
      if (!(error instanceof Diagnostic)) throw error;
      refusals.push(error);
      context.program.depth = depth;
    }
  }
  if (refusals.length === functions.length) throw refusals[0]!;
  signal(context, "illegal_return");
  leave(context);
}

function deliver(context: BlockContext, procedure: Frame, { parameters = [], returns }: Signature, value: Value): void {
  const result = returns!;
  const list = context.argumentList(procedure);
  const address = argumentIn(list, parameters.length);
  if (!hasStarExtents(result)) {
    const start = startOfArgument(address, result.type);
    assign(context, valueAt(wholePlace(result, new Layout(declaredExtents(context)), start)), value);
    return leave(context);
  }
  const [text, description] = starResult(context, result, value);
  description.forEach((word, index) =>
    context.frame.emit("store", plusWords(descriptorIn(list, parameters.length), index), word),
  );
  // The caller's cell is noted, as the blocks that pass the string outward do not know which argument it is.
  if (context.frame !== procedure) context.frame.emit("storePointer", noted(context, RESULT_CELL), address);
  leave(context, text, address);
}

/** What is copied to the caller's frame, and its descriptor. An aggregate goes as the bits of its storage. */
function starResult(context: BlockContext, result: Variable, value: Value): [Text, Int[]] {
  const kind = singleStringKind(result);
  if (!kind) {
    const place = dummy(context, result, value);
    const length = inUnits(place.layout.size(result), 1);
    return [{ kind: "bit", address: place.address, length }, descriptorWords(place)];
  }
  const text = toText(context, value, kind);
  const length = context.frame.keep(atLeastZero(text.length));
  return [{ ...text, length }, [headerWord(result.type, result.packed, length)]];
}

function noted(context: BlockContext, key: string): Address {
  const procedure = procedureOf(context);
  return context.inFrame(procedure, procedure.note(key, 2));
}

/** Leaves the present frame on the way out of the procedure, taking along a string of star extent if there is one. */
function leave(context: BlockContext, string?: Text, cell?: Address): void {
  const { frame } = context;
  if (frame !== procedureOf(context)) {
    const exit = Exit[string?.kind ?? "plain"];
    frame.exits.add(exit);
    frame.emit("store", noted(context, EXIT), exit);
  }
  if (string) frame.emit("returnString", cell!, string.address, string.length, unitOf(string.kind));
  else frame.emit("return");
}

/** Wraps the call of a begin block's frame in what its return statements need. */
export function aroundBeginBlock(context: BlockContext, block: Frame, call: () => void): void {
  const { frame } = context;
  if (block.exits.size > 0) frame.emit("store", noted(context, EXIT), Exit.none);
  call();
  for (const exit of block.exits) {
    frame.when(binary("equal", loadWord(noted(context, EXIT)), exit), () => {
      if (exit === Exit.plain) return leave(context);
      const cell = loadPointer(noted(context, RESULT_CELL));
      const address = loadPointer(cell);
      const length = loadWord(plusWords(address, -1));
      leave(context, { kind: exit === Exit.char ? "char" : "bit", address, length }, cell);
    });
  }
}
