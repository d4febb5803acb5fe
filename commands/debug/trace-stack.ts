// trace_stack: the activations of this ring, newest first, with what their frames in the stack segment hold.
import { Arguments } from "../../library/framework/arguments.ts";
import { readValue } from "../../library/framework/values.ts";
import { addWords, formatPointer, isNull, type Pointer } from "../../machine/calling/pointer.ts";
import { type Activation, describePosition } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { octalEscape, requote } from "../../store/vocabulary/text.ts";
import { octal, WORDS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { flag, option } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { integer } from "../framework/operands.ts";
import { SourceLines } from "./source-lines.ts";

const MAX_ARGUMENTS_SHOWN = 16;
const MAX_STRING_SHOWN = 60;
const MAX_WORDS_DUMPED = WORDS_PER_PAGE;
const WORDS_PER_ROW = 4;
const INDENT = " ".repeat(12);

/** Without a descriptor nothing says what an argument is, so it is shown as its first word. */
async function showArgument(process: ProcessView, args: Arguments, index: number): Promise<string> {
  const at = await args.pointer(index);
  const operand = args.hasDescriptors ? await unlessStatus(args.operand(index)) : undefined;
  if (operand && "length" in operand.type)
    operand.type = { ...operand.type, length: Math.min(operand.type.length, MAX_STRING_SHOWN + 1) };
  const value = operand && (await unlessStatus(readValue(process, operand)));
  if (value?.kind === "number") return value.value.toString();
  if (!value) {
    const [word = 0] = await process.memory.readWords(at, 1);
    return `${formatPointer(at)} -> ${octal(word, 12)} (${word})`;
  }
  const shown = requote(value.text.slice(0, MAX_STRING_SHOWN).replace(/[\0-\x1f\x7f]/g, octalEscape));
  return `${shown}${value.kind === "bit" ? "b" : ""}${value.text.length > MAX_STRING_SHOWN ? " ..." : ""}`;
}

async function* argumentLines(process: ProcessView, list: Pointer): AsyncGenerator<string> {
  const args = isNull(list) ? undefined : await unlessStatus(Arguments.open(process, list));
  for (let index = 0; args && index < Math.min(args.count, MAX_ARGUMENTS_SHOWN); index++) {
    yield `argument ${index + 1}: ${(await unlessStatus(showArgument(process, args, index))) ?? "(cannot be read)"}`;
  }
  if (args && args.count > MAX_ARGUMENTS_SHOWN) yield `and ${args.count - MAX_ARGUMENTS_SHOWN} more arguments`;
}

async function* details(process: ProcessView, activation: Activation, sources: SourceLines): AsyncGenerator<string> {
  const { position, handlers, onUnits, argumentList } = activation;
  const source = position?.line && (await sources.line(position.path, position.file ?? position.source, position.line));
  if (source) yield source;
  yield* argumentLines(process, argumentList);
  const names = [...(handlers?.keys() ?? []), ...((await onUnits?.list()) ?? []).map(({ name }) => name)];
  if (names.length > 0) yield `on ${names.join(", ")}`;
}

async function* dump(process: ProcessView, frame: Pointer, length: number): AsyncGenerator<string> {
  const words = await process.memory.readWords(frame, Math.min(length, MAX_WORDS_DUMPED));
  for (let offset = 0; offset < words.length; offset += WORDS_PER_ROW) {
    const row = Array.from(words.subarray(offset, offset + WORDS_PER_ROW), (word) => octal(word, 12));
    yield `${octal(addWords(frame, offset).word, 6)} ${octal(offset).padStart(4)}  ${row.join(" ")}`;
  }
  if (length > words.length) yield `and ${length - words.length} more words`;
}

export const traceStack = command({
  names: ["trace_stack", "ts"],
  summary: "Print the calls that are in progress, newest first.",
  notes:
    "Use it after a fault or a quit, while the interrupted program is still on the stack. Each frame is shown with " +
    "its address, its procedure, its arguments and its handlers. A compiled procedure also has its line, and the " +
    "text of that line if the source lies beside the object and has not changed since.",
  controls: {
    brief: flag("-brief -bf", "Print one line for each frame."),
    depth: option("-depth -dh", integer(1), "Print only the newest N frames."),
    long: flag("-long -lg", `Also dump each frame in octal, up to ${MAX_WORDS_DUMPED} words.`),
  },
  examples: example("trace_stack", "234|2160    command_processor_\n234|100     listen_\n              on any_other"),
  async run({ process, controls: { brief, depth = Infinity, long }, print }) {
    const { current, signals } = process.callStack;
    const sources = new SourceLines(process);
    let [activation, end] = [current.caller, current.frame.word];
    for (let shown = 0; activation?.ring === process.ring && shown < depth; shown++) {
      const { name, frame, position } = activation;
      for (const { condition, signaller } of signals.toReversed()) {
        if (signaller === activation) await print(`${INDENT}-- ${condition.name} condition --`);
      }
      await print(
        `${formatPointer(frame).padEnd(INDENT.length - 1)} ${position ? describePosition(name, position) : name}`,
      );
      if (!brief) for await (const line of details(process, activation, sources)) await print(`${INDENT}  ${line}`);
      if (long) for await (const line of dump(process, frame, end - frame.word)) await print(`${INDENT}  ${line}`);
      [activation, end] = [activation.caller, frame.word];
      await process.checkpoint();
    }
  },
});
