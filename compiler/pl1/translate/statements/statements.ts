// Statements and blocks. The two nest in each other, so they share a file; each kind of statement with more to it
// than control flow has a file of its own. Translation pauses before every statement.

import { FrameWord } from "../../../../machine/instructions/instruction-set.ts";
import { Label } from "../../../backend/operands.ts";
import type { Scope } from "../../declare/symbols.ts";
import { at, FRAME, loadPointer, NULL, plusWords } from "../../ir/addresses.ts";
import type { Action, Block, Reference, Statement } from "../../syntax/tree.ts";
import type { BlockContext, Frame } from "../context.ts";
import { callStatement } from "../expressions.ts";
import { dispatchToEntry, emitEntries, emitLabelTables, needsFrame, setUpVariables } from "../frames.ts";
import { mismatch, scalar } from "../values/convert.ts";
import { load } from "../values/memory.ts";
import { allocate, free } from "./allocation.ts";
import { assignment } from "./assignment.ts";
import { establish, revert, signal } from "./conditions.ts";
import { close, open, refuseRecordIo, transferStatement } from "./input-output.ts";
import { beginLoop, beginWhile, jumpUnless, truthOf } from "./loops.ts";
import { aroundBeginBlock, returnStatement } from "./returning.ts";

type Of<Kind extends Action["kind"]> = Extract<Statement, { kind: Kind }>;

/** Translates a block that has a frame of its own, and all the blocks inside it. */
export async function translateRoutine(around: BlockContext, scope: Scope, outer: Frame | undefined): Promise<Frame> {
  const { block } = scope;
  const frame = around.program.newFrame(scope, outer);
  const context = around.enter({ frame, scope, at: block.at }, block.prefixes);
  await emitEntries(context);
  await setUpVariables(context);
  dispatchToEntry(context);
  await translateBody(context);
  frame.add({ kind: "line", at: block.end });
  if (!outer) frame.place(context.program.label("stop"));
  frame.emit("return");
  return frame;
}

async function translateBody(context: BlockContext): Promise<void> {
  const { scope, frame } = context;
  for (const statement of scope.block.body) await translateStatement(context, statement);
  for (const [block, inner] of scope.children)
    if (block.kind === "procedure") await translateRoutine(context, inner, frame);
  await emitLabelTables(context);
}

async function translateStatement(around: BlockContext, statement: Statement): Promise<void> {
  const { program, frame } = around;
  await program.pause();
  // A prefix on an if or a do covers its heading alone, so what is inside gets `around`.
  const context = around.enter({ at: statement.at }, statement.prefixes);
  for (const label of statement.labels) frame.place(program.label(label));
  if (statement.kind !== "null") frame.add({ kind: "line", at: statement.at });
  switch (statement.kind) {
    case "if":
      return ifStatement(around, context, statement);
    case "do":
      return group(around, context, statement);
    case "begin":
      return beginBlock(context, statement.block);
    case "on":
      return onStatement(around, statement);
    default:
      program.attempt(statement.at, () => context.transiently(() => simpleStatement(context, statement)));
  }
}

function simpleStatement(context: BlockContext, statement: Statement): void {
  switch (statement.kind) {
    case "assignment":
      return assignment(context, statement);
    case "call":
      return callStatement(context, statement.target);
    case "goto":
      return goTo(context, statement.target);
    case "return":
      return returnStatement(context, statement.value);
    case "entry":
      return void context.frame.place(context.program.label(statement.entry.names));
    case "stop":
      return stop(context);
    case "revert":
      return statement.conditions.forEach((condition) => revert(context, condition));
    case "signal":
      return statement.conditions.forEach((condition) => signal(context, condition.text, condition));
    case "allocate":
    case "free":
      return statement.items.forEach((item) => (statement.kind === "free" ? free : allocate)(context, item));
    case "open":
    case "close":
      return statement.files.forEach((options) => (statement.kind === "open" ? open : close)(context, options));
    case "get":
    case "put":
      return transferStatement(context, statement.kind, statement.options, statement.transfers);
    case "record-io":
      return refuseRecordIo(context, `the ${statement.keyword} statement`);
    default:
  }
}

function goTo(context: BlockContext, reference: Reference): void {
  if (!context.scope.find(reference.names, reference.at))
    context.fail("reference", `There is no label ${reference.names.join(".")} in this block or around it.`);
  const target = load(scalar(context, context.evaluate(reference)));
  if (target.form !== "closure" || target.type.kind !== "label") mismatch(context, target, "label");
  if (target.frame === FRAME) context.frame.emit("jump", target.code);
  else context.frame.emit("jumpOut", target.code, target.frame);
}

/** Ends the activation of the external procedure, which is all of the program that the compiler knows of. */
function stop(context: BlockContext): void {
  const { program, scope } = context;
  if (!scope.outermost.block.entries[0]!.options.includes("main")) {
    context.fail("unsupported", "A stop statement is supported only in a procedure with options (main).");
  }
  signal(context, "finish");
  context.frame.emit("jumpOut", at(program.label("stop")), context.frameAddress(program.frames.get(scope.outermost)));
}

async function ifStatement(
  around: BlockContext,
  context: BlockContext,
  { branches, otherwise }: Of<"if">,
): Promise<void> {
  const { frame, program } = context;
  const done = new Label();
  for (const [index, { at: position, condition, body }] of branches.entries()) {
    const isLast = index === branches.length - 1 && !otherwise;
    const next = isLast ? done : new Label();
    const testing = index === 0 ? context : around.enter({ at: position });
    frame.add({ kind: "line", at: position });
    program.attempt(position, () => jumpUnless(testing, truthOf(testing, condition), next));
    await translateStatement(around, body);
    if (isLast) break;
    frame.jump(done);
    frame.place(next);
  }
  if (otherwise) await translateStatement(around, otherwise);
  frame.place(done);
}

async function group(around: BlockContext, context: BlockContext, statement: Of<"do">): Promise<void> {
  const { control, while: condition, body, at: position } = statement;
  const { program, frame } = context;
  const finish = program.attempt(position, () =>
    control ? beginLoop(context, control) : condition && beginWhile(context, condition),
  );
  for (const inner of body) await translateStatement(around, inner);
  if (!finish) return;
  frame.add({ kind: "line", at: position });
  program.attempt(position, finish);
}

/** A block without on-units or computed extents keeps its variables in the frame around it. */
async function beginBlock(context: BlockContext, block: Block): Promise<void> {
  const { program, frame } = context;
  const scope = context.scope.children.get(block)!;
  if (!needsFrame(scope)) {
    program.frames.set(scope, frame);
    const inner = context.enter({ scope });
    await setUpVariables(inner);
    return translateBody(inner);
  }
  const routine = await translateRoutine(context, scope, frame);
  const argumentList = loadPointer(plusWords(FRAME, FrameWord.arguments));
  aroundBeginBlock(context, routine, () => frame.emit("call", at(program.label(block)), argumentList, FRAME, 0));
}

async function onStatement(context: BlockContext, { conditions, unit, at: position }: Of<"on">): Promise<void> {
  const { program, frame, scope } = context;
  const body = unit === "system" ? NULL : at(program.label(unit));
  for (const condition of conditions)
    program.attempt(position, () => context.transiently(() => establish(context, condition, body)));
  if (unit !== "system") await translateRoutine(context, scope.children.get(unit)!, frame);
}
