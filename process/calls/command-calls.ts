// The calling convention of commands, from both ends. The arguments are character strings in the caller's frame.
// An active function gets one more, a varying string, in which it leaves its value.
import {
  ArgumentList,
  CHARACTER_TYPE,
  listImage,
  VARYING_CHARACTER_TYPE,
  type VaryingPlace,
} from "../../machine/calling/arguments.ts";
import { addWords, type Pointer } from "../../machine/calling/pointer.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_WORD, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import type { Signaller } from "../conditions/conditions.ts";
import { ringLocal } from "../execution/process-local.ts";
import type { MemoryView } from "../memory/memory.ts";
import type { Calls } from "./calls.ts";

/** With their pointers and descriptors, this many arguments fill about half a stack. */
const MAX_COMMAND_ARGUMENTS = 20_000;

/** What the calling of commands needs of a process. */
export interface CommandCaller extends Signaller {
  readonly memory: MemoryView;
  readonly calls: Pick<Calls, "call">;
  /** Each command asks traps afresh. */
  readonly trapVerdicts: { forget(): void };
}

const wordsFor = (characters: number): number => Math.ceil(characters / CHARACTERS_PER_WORD);

export function callCommand(
  process: CommandCaller,
  entry: Pointer,
  args: readonly string[],
  value?: VaryingPlace,
): Promise<void> {
  if (args.length > MAX_COMMAND_ARGUMENTS) {
    throw new StatusError("too_many_args", `A command takes at most ${MAX_COMMAND_ARGUMENTS}.`);
  }
  process.trapVerdicts.forget();
  const image = listImage(value ? [...args, value] : args);
  return process.callStack.withExtension(image.size, async (list) => {
    await process.memory.writeWords(list, image.wordsAt(list));
    await process.calls.call(entry, list);
  });
}

/** For each ring, a scratch segment for values, and the value that is being made there now. */
const valueSegment = ringLocal(({ memory }: CommandCaller): { base: Pointer; open?: VaryingPlace | undefined } => ({
  base: memory.makeScratchSegment("function_values"),
}));

/** Values lie end to end in their segment, so each may be as long as the room that its callers have not yet used. */
export async function callFunction(process: CommandCaller, entry: Pointer, args: readonly string[]): Promise<string> {
  const { memory } = process;
  const values = valueSegment(process);
  const outer = values.open;
  const lengthWord = outer ? addWords(outer.text, wordsFor(await lengthOf(process, outer))) : values.base;
  const text = addWords(lengthWord, 1);
  const value = { text, maxLength: (WORDS_PER_SEGMENT - text.word) * CHARACTERS_PER_WORD };
  await memory.writeWords(lengthWord, [0]);
  values.open = value;
  try {
    await callCommand(process, entry, args, value);
    return await memory.readText(text, await lengthOf(process, value));
  } finally {
    values.open = outer;
  }
}

function lengthOf(process: CommandCaller, { text, maxLength }: VaryingPlace): Promise<number> {
  return process.complete(() => Math.max(0, Math.min(maxLength, process.memory.word(addWords(text, -1)))));
}

export async function giveValue(
  process: CommandCaller,
  { text, maxLength }: VaryingPlace,
  value: string,
): Promise<void> {
  if (value.length > maxLength)
    throw new StatusError("command_line_overflow", `A value has room for ${maxLength} characters.`);
  await process.memory.writeText(text, value);
  await process.memory.writeWords(addWords(text, -1), [value.length]);
}

/** What a built-in command was called with. `value` is set if it was called as an active function. */
export async function commandArguments(
  process: CommandCaller,
  argumentList: Pointer,
): Promise<{ args: string[]; value?: VaryingPlace }> {
  const list = await process.complete(() => new ArgumentList(process.memory, argumentList));
  if (list.count > MAX_COMMAND_ARGUMENTS + 1) throw new StatusError("too_many_args");
  if (list.count > 0 && !list.hasDescriptors)
    throw new StatusError("bad_arg", "Declare a command entry options (variable).");
  const args: string[] = [];
  // Arguments may overlap, so their sum is bounded here and not by the memory they lie in.
  let room = WORDS_PER_SEGMENT * CHARACTERS_PER_WORD;
  for (let index = 0; index < list.count; index++) {
    const [text, { type, size }] = await process.complete(() => [list.pointer(index), list.descriptor(index)] as const);
    const place = { text, maxLength: size };
    if (type === VARYING_CHARACTER_TYPE && index === list.count - 1) return { args, value: place };
    if (type !== CHARACTER_TYPE && type !== VARYING_CHARACTER_TYPE) {
      throw new StatusError("bad_arg", `Argument ${index + 1} is not a character string.`);
    }
    const length = type === CHARACTER_TYPE ? size : await lengthOf(process, place);
    if ((room -= length) < 0) throw new StatusError("bigarg");
    args.push(await process.memory.readText(text, length));
    await process.checkpoint();
  }
  return { args };
}
