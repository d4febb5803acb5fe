// fs_util_'s descriptions of the types of entry. Trewa has only the standard ones.
import { addWords, type Pointer } from "../../../machine/calling/pointer.ts";
import { isMultisegment } from "../../../store/vocabulary/entry-status.ts";
import { MAX_DIRECTORY_PATH_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { BITS_PER_WORD, wordsFromText } from "../../../store/vocabulary/words.ts";
import { code, output, pointer, text } from "../../framework/parameters.ts";
import { nameWords, packedWord } from "../../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../../framework/subroutine.ts";
import { entry, pathOf } from "./naming.ts";

/** `copies` is the first ten of copy_flags: what copy_ can carry over. */
const TYPES = new Map([
  ["-segment", { name: "segment", plural: "segments", modes: "rew", brackets: 3, copies: 0b1111010011 }],
  [
    "-multisegment_file",
    { name: "multisegment file", plural: "multisegment files", modes: "rew", brackets: 3, copies: 0b1111010011 },
  ],
  ["-directory", { name: "directory", plural: "directories", modes: "sma", brackets: 2, copies: 0 }],
  ["-link", { name: "link", plural: "links", modes: "", brackets: 0, copies: 0 }],
]);
const VERSION_WORDS = 2;
const STANDARD_OBJECT = packedWord([1, 1], [0, 35]);

async function typeOf(call: SubroutineContext & { directory: string; name: string }, chase: boolean): Promise<string> {
  const status = await call.gates.status(pathOf(call), chase);
  return isMultisegment(status) ? "-multisegment_file" : `-${status.kind}`;
}

function fillSuffixInfo({ process, info }: SubroutineContext & { info: Pointer }, type: string): Promise<void> {
  const found = TYPES.get(type);
  if (!found) throw new StatusError("unsupported_operation");
  const { name, plural, modes, brackets, copies } = found;
  return process.memory.writeWords(addWords(info, VERSION_WORDS), [
    ...[type, name, plural].flatMap((each) => [...nameWords(each)]),
    STANDARD_OBJECT,
    ...wordsFromText(modes.padEnd(BITS_PER_WORD)),
    modes.length,
    brackets,
    packedWord([copies, 10], [0, 26]),
    ...wordsFromText("".padEnd(MAX_DIRECTORY_PATH_LENGTH)),
  ]);
}

export const entryTypes = [
  subroutine(
    "fs_util_$get_type",
    "Gives an entry's type: -segment, -directory, -multisegment_file or -link.",
    { ...entry, type: output(text), code },
    async (call) => ({ type: await typeOf(call, false) }),
  ),
  subroutine(
    "fs_util_$suffix_info",
    "Fills in suffix_info for an entry's type.",
    { ...entry, info: pointer, code },
    async (call) => fillSuffixInfo(call, await typeOf(call, true)),
  ),
  subroutine(
    "fs_util_$suffix_info_for_type",
    "Fills in suffix_info for a type, such as -segment.",
    { type: text, info: pointer, code },
    (call) => fillSuffixInfo(call, call.type),
  ),
];
