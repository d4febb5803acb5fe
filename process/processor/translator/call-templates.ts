// The JavaScript for calls, returns and extensions: what activation.ts does, in the case that needs no fault, no new
// page for the frame and no help from the process.
import { FRAME, HEADER } from "../../../machine/calling/stack-layout.ts";
import { Base, FrameWord, REGISTERS } from "../../../machine/instructions/instruction-set.ts";
import { WORDS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import { MAX_NEAR_WORDS } from "../activation.ts";
import { WORD_MASK } from "../bus.ts";
import type { CachedInstruction } from "../code.ts";
import { type Emitter, firstWordText, secondWordText } from "./emitter.ts";

const inStack = (out: Emitter, word: string, mode: "read" | "write"): string =>
  out.reach({ space: "stack", word, bit: "0" }, mode).index;

/** The index in core of this frame, whose header always lies on one page. */
const ownFrame = (out: Emitter): string =>
  out.reach(
    { space: "stack", word: "frame", bit: "0", from: { base: Base.frame, words: 0 } },
    "write",
    FRAME.minimumWords,
  ).index;

/** Reaches the header's pointer to the end of the stack, and gives what sets it. */
function endSetter(out: Emitter): (end: string) => void {
  const header = inStack(out, `${HEADER.end + 1}`, "write");
  return (end) => out.line(`core[${header}] = ${secondWordText(end)}; m.stack.end = ${end};`);
}

/** Finds the procedure and entry that a call through a pointer leads to. */
export function findCallee(out: Emitter): { procedure: string; entry: string } {
  const { space, word } = out.place(0);
  const permit = out.temporary(`m.permits.get(${space} >> 3)`);
  out.bailIf(`${permit} === undefined || ${permit}.epoch !== epoch || (${space} & 7) > (stack & 7)`);
  const procedure = out.temporary(`${permit}.procedure`);
  out.bailIf(`(${space} ^ text) < 8 ? ${procedure} !== a.procedure : !${permit}.isLinked`);
  const entry = out.temporary(`${permit}.code.instructions.get(${word})`);
  out.bailIf(`${entry} === undefined || ${entry}.frameWords === 0`);
  return { procedure, entry };
}

/** Pushes a frame for `entry`, and gives its activation. `known` is the entry's instruction, if that is always the same. */
export function enter(out: Emitter, procedure: string, entry: string, known: CachedInstruction | undefined): string {
  const [list, environment] = [out.place(1), out.place(2)];
  const size = known ? `${known.frameWords}` : `${entry}.frameWords`;
  const offset = known ? `${known.offset}` : `${entry}.offset`;
  const start = out.temporary("m.stack.end");
  const end = out.temporary(`${start} + ${size}`);
  const window = out.temporary(`window + ${Math.min(out.constant(3)!, REGISTERS)}`);
  const callee = out.temporary("a.child");
  out.bailIf(`(${start} & ${WORDS_PER_PAGE - 1}) + Math.min(${size}, ${MAX_NEAR_WORDS}) > ${WORDS_PER_PAGE}`);
  out.bailIf(`${end} > m.stack.limit || ${window} > registers.lastWindow || ${callee} === undefined`);
  const [own, frame, setEnd] = [ownFrame(out), inStack(out, start, "write"), endSetter(out)];

  const setPointer = (index: string, space: string, word: string): void =>
    out.line(`core[${index}] = ${firstWordText(space)}; core[${index} + 1] = ${secondWordText(word)};`);
  setPointer(`${own} + ${FRAME.return}`, "text", `${out.instruction.next}`);
  setPointer(`${frame} + ${FRAME.previous}`, "stack", "frame");
  setPointer(`${frame} + ${FRAME.next}`, "stack", end);
  setPointer(`${frame} + ${FRAME.entry}`, known ? "text" : `${procedure}.space`, offset);
  setPointer(`${frame} + ${FRAME.linkage}`, "linkageSpace", known ? "linkageWord" : `${procedure}.linkageWord`);
  setPointer(`${frame} + ${FRAME.arguments}`, list.space, list.word);
  setPointer(`${frame} + ${FrameWord.environment}`, environment.space, environment.word);
  out.line(`core[${frame} + ${FRAME.onUnits}] = 0;`);
  setEnd(end);
  const bases = [list.space, list.word, environment.space, environment.word].join();
  out.line(`${callee}.begin(${procedure}, ${entry}, ${start}, ${window}, ${bases}); m.activation = ${callee};`);
  return callee;
}

export function leave(out: Emitter): void {
  const parent = out.temporary("a.parent");
  out.bailIf(`${parent} === undefined`);
  const [returnTo, setEnd] = [inStack(out, `${parent}.frameWord + ${FRAME.return + 1}`, "read"), endSetter(out)];
  out.line(`${parent}.pc = Math.floor(core[${returnTo}] * ${2 ** -18}) & ${WORD_MASK};`);
  setEnd("frame");
  out.line(`m.activation = ${parent}; return false;`);
}

function moveEnd(out: Emitter, end: string): void {
  const [own, setEnd] = [ownFrame(out), endSetter(out)];
  out.line(`core[${own} + ${FRAME.next + 1}] = ${secondWordText(end)};`);
  setEnd(end);
}

export function extend(out: Emitter): void {
  const [words, start] = [out.integer(1).text, out.temporary("m.stack.end")];
  out.bailIf(`${words} < 0 || ${start} + ${words} + 15 > m.stack.limit`);
  moveEnd(out, out.temporary(`${start} + ((${words} | 0) + 15 & -16)`));
  out.setPointer({ space: "stack", word: start, bit: "0" });
}

export function release(out: Emitter): void {
  const end = out.temporary(`${out.place(0).word} + 15 & -16`);
  out.bailIf(`${end} < frame + a.entry.frameWords || ${end} > m.stack.end`);
  moveEnd(out, end);
}
