// The calling convention of commands, from both ends. The arguments are character strings in the caller's frame.
// An active function gets one more, a varying string, in which it leaves its value.
import { CHARACTER_TYPE, descriptorWord, VARYING_CHARACTER_TYPE } from "../../machine/calling/arguments.ts";
import { addWords, itsWords, type Pointer } from "../../machine/calling/pointer.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_WORD, newWords, storeText, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import type { Signaller } from "../conditions/conditions.ts";
import { ringLocal } from "../execution/process-local.ts";
import type { MemoryView } from "../memory/memory.ts";
import { ArgumentList, listHeader } from "./argument-list.ts";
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

/** Where an active function's value goes. The word before `text` holds its length. */
export interface ValuePlace {
  text: Pointer;
  maxLength: number;
}

const wordsFor = (characters: number): number => Math.ceil(characters / CHARACTERS_PER_WORD);

export function callCommand(
  process: CommandCaller,
  entry: Pointer,
  args: readonly string[],
  value?: ValuePlace,
): Promise<void> {
  if (args.length > MAX_COMMAND_ARGUMENTS) {
    throw new StatusError("too_many_args", `A command takes at most ${MAX_COMMAND_ARGUMENTS}.`);
  }
  process.trapVerdicts.forget();
  const count = args.length + (value ? 1 : 0);
  const descriptors = 2 + 4 * count;
  const size = args.reduce((words, text) => words + wordsFor(text.length), descriptors + count);

  return process.callStack.withExtension(size, async (list) => {
    const words = newWords(size);
    const describe = (index: number, at: Pointer, type: number, length: number): void => {
      words.set(itsWords(at), 2 + 2 * index);
      words.set(itsWords(addWords(list, descriptors + index)), 2 + 2 * (count + index));
      words[descriptors + index] = descriptorWord({
        type,
        packed: type === CHARACTER_TYPE,
        dimensions: 0,
        size: length,
      });
    };
    words.set(listHeader(count));
    let next = descriptors + count;
    args.forEach((text, index) => {
      describe(index, addWords(list, next), CHARACTER_TYPE, text.length);
      storeText(words, next * CHARACTERS_PER_WORD, text);
      next += wordsFor(text.length);
    });
    if (value) describe(args.length, value.text, VARYING_CHARACTER_TYPE, value.maxLength);
    await process.memory.writeWords(list, words);
    await process.calls.call(entry, list);
  });
}

/** For each ring, a scratch segment for values, and the value that is being made there now. */
const valueSegment = ringLocal(({ memory }: CommandCaller): { base: Pointer; open?: ValuePlace | undefined } => ({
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

function lengthOf(process: CommandCaller, { text, maxLength }: ValuePlace): Promise<number> {
  return process.complete(() => Math.max(0, Math.min(maxLength, process.memory.word(addWords(text, -1)))));
}

export async function giveValue(process: CommandCaller, { text, maxLength }: ValuePlace, value: string): Promise<void> {
  if (value.length > maxLength)
    throw new StatusError("command_line_overflow", `A value has room for ${maxLength} characters.`);
  await process.memory.writeText(text, value);
  await process.memory.writeWords(addWords(text, -1), [value.length]);
}

/** What a built-in command was called with. `value` is set if it was called as an active function. */
export async function commandArguments(
  process: CommandCaller,
  argumentList: Pointer,
): Promise<{ args: string[]; value?: ValuePlace }> {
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
