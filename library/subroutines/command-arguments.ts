// The entries of cu_ by which a command reads its arguments. An active function is known by its last argument,
// a varying string for the value.
import { descriptorFromWord, VARYING_CHARACTER_TYPE } from "../../machine/calling/arguments.ts";
import { addWords, type Pointer } from "../../machine/calling/pointer.ts";
import { FRAME } from "../../machine/calling/stack-layout.ts";
import { isArithmetic } from "../../machine/numbers/data-type.ts";
import { typeOfDescriptor } from "../../machine/numbers/type-codes.ts";
import type { ProcessView } from "../../process/view.ts";
import { type Status, StatusError } from "../../store/vocabulary/status.ts";
import { Arguments } from "../framework/arguments.ts";
import { code, fixed, flag, type Input, output, pointer, result } from "../framework/parameters.ts";
import { codeOf } from "../framework/status-codes.ts";
import { readPointer, readWord } from "../framework/storage.ts";
import { subroutine } from "../framework/subroutine.ts";

/** An internal procedure may share its owner's list, so this is read from the caller's frame. */
export function callersList(process: ProcessView): Promise<Pointer> {
  const caller = process.callStack.current.caller;
  if (!caller) throw new StatusError("badcall");
  return readPointer(process, addWords(caller.frame, FRAME.arguments));
}

/** Where an active function's value goes: the length word, and the most characters that can follow it. */
export async function valuePlace(args: Arguments): Promise<{ value: Pointer; room: number } | undefined> {
  if (!args.hasDescriptors) return undefined;
  const { type, size } = await args.descriptor(args.count - 1);
  return type === VARYING_CHARACTER_TYPE
    ? { value: addWords(await args.pointer(args.count - 1), -1), room: size }
    : undefined;
}

export async function argumentAt(
  args: Arguments,
  number: number,
  count = args.count,
): Promise<{ at: Pointer; length: number }> {
  if (number < 1 || number > count) throw new StatusError("noarg");
  return {
    at: await args.pointer(number - 1),
    length: args.hasDescriptors ? (await args.descriptor(number - 1)).size : 0,
  };
}

const lacksDescriptors = (args: Arguments): Status | undefined =>
  args.count > 0 && !args.hasDescriptors ? "nodescr" : undefined;

type Counted = { count: number; code: number };

async function commandCount({ list }: { list: Arguments }): Promise<Counted> {
  return { count: list.count, code: codeOf((await valuePlace(list)) ? "active_function" : lacksDescriptors(list)) };
}

async function functionCount({ list }: { list: Arguments }): Promise<Counted & { value?: Pointer; room?: number }> {
  const place = await valuePlace(list);
  if (place) return { count: list.count - 1, code: 0, ...place };
  return { count: list.count, code: codeOf(lacksDescriptors(list) ?? "not_act_fnc"), value: pointer.failed, room: 0 };
}

const givenList: Input<Arguments> = {
  declaration: "ptr",
  read: async (args, index) => Arguments.open(args.process, await pointer.read(args, index)),
};
const ownList = async (process: ProcessView): Promise<{ list: Arguments }> => ({
  list: await Arguments.open(process, await callersList(process)),
});

async function functionArgument(list: Arguments, number: number): Promise<{ at: Pointer; length: number }> {
  if (!(await valuePlace(list))) throw new StatusError(lacksDescriptors(list) ?? "not_act_fnc");
  return argumentAt(list, number, list.count - 1);
}

const count = output(fixed());
const oneArgument = { number: fixed(), at: output(pointer), length: output(fixed(21)), code };
const returnArgument = { count, value: output(pointer), room: output(fixed(21)), code };

export const argumentEntries = [
  subroutine(
    "cu_$arg_list_ptr",
    "Gives the caller's argument list.",
    { list: result(pointer) },
    async ({ process }) => ({ list: await callersList(process) }),
  ),
  subroutine("cu_$arg_count", "Counts a command's arguments.", { count, code }, async ({ process }) =>
    commandCount(await ownList(process)),
  ),
  subroutine(
    "cu_$arg_count_rel",
    "Counts the arguments of a command, given its argument list.",
    { count, list: givenList, code },
    commandCount,
  ),
  subroutine(
    "cu_$arg_ptr",
    "Finds one of the caller's arguments, counting from 1.",
    oneArgument,
    async ({ process, number }) => argumentAt((await ownList(process)).list, number),
  ),
  subroutine(
    "cu_$arg_ptr_rel",
    "Finds one argument in a given argument list, counting from 1.",
    { ...oneArgument, list: givenList },
    ({ list, number }) => argumentAt(list, number),
  ),
  subroutine("cu_$af_arg_count", "Counts an active function's arguments.", { count, code }, async ({ process }) =>
    functionCount(await ownList(process)),
  ),
  subroutine(
    "cu_$af_arg_count_rel",
    "Counts the arguments of an active function, given its argument list.",
    { count, code, list: givenList },
    functionCount,
  ),
  subroutine("cu_$af_arg_ptr", "Finds one argument of an active function.", oneArgument, async ({ process, number }) =>
    functionArgument((await ownList(process)).list, number),
  ),
  subroutine(
    "cu_$af_arg_ptr_rel",
    "Finds one argument of an active function, given its argument list.",
    { ...oneArgument, list: givenList },
    ({ list, number }) => functionArgument(list, number),
  ),
  subroutine(
    "cu_$af_return_arg",
    "Counts an active function's arguments and finds the varying string for its value. A command gets not_act_fnc.",
    returnArgument,
    async ({ process }) => functionCount(await ownList(process)),
  ),
  subroutine(
    "cu_$af_return_arg_rel",
    "Counts the arguments in an active function's list, and finds the varying string for its value.",
    { ...returnArgument, list: givenList },
    functionCount,
  ),
  subroutine(
    "decode_descriptor_",
    "Takes apart the descriptor of an argument, or with a number of 0 the one that the pointer points to.",
    { list: pointer, number: fixed(), type: count, packed: output(flag), dimensions: count, size: count, scale: count },
    async ({ process, list, number }) => {
      const args = number === 0 ? undefined : await Arguments.open(process, list);
      if (args && (!args.hasDescriptors || number < 1 || number > args.count)) return { type: -1 };
      const descriptor = args ? await args.descriptor(number - 1) : descriptorFromWord(await readWord(process, list));
      const type = typeOfDescriptor(descriptor);
      return isArithmetic(type)
        ? { ...descriptor, size: type.precision, scale: type.scale }
        : { ...descriptor, scale: 0 };
    },
  ),
];
