// Moving, searching and quoting text, reading mode strings, and making unique strings.
import { randomBytes } from "node:crypto";
import { addWords, type Pointer } from "../../machine/calling/pointer.ts";
import { Pattern } from "../../machine/text/pattern.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import { HardwareFault } from "../../process/memory/hardware-fault.ts";
import { UNIQUE_ALPHABET, uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import {
  anyBits,
  bits,
  characters,
  code,
  fixed,
  output,
  pointer,
  rawText,
  result,
  text,
  textResult,
} from "../framework/parameters.ts";
import { addCharacters, nameWords, packedWord, writePadded } from "../framework/storage.ts";
import { subroutine } from "../framework/subroutine.ts";

const MAX_MODES = 256;

const remembered = ringLocal((): { pattern?: Pattern } => ({}));

interface Search {
  process: ProcessView;
  expression: Pointer;
  expressionStart: number;
  expressionLength: number;
  string: Pointer;
  from: number;
  to: number;
}

/** Positions count from 1. An empty expression is the one used last. */
async function search(call: Search): Promise<{ first: number; last: number }> {
  const { process, from, to } = call;
  const source = await process.memory.readText(
    addCharacters(call.expression, call.expressionStart - 1),
    call.expressionLength,
  );
  const pattern = (remembered(process).pattern = source === "" ? remembered(process).pattern : new Pattern(source));
  if (!pattern) throw new StatusError("regexp_undefined");
  // The character before the start tells whether a line begins there.
  const before = Math.max(from - 2, 0);
  const string = await process.memory.readText(addCharacters(call.string, before), to - before);
  const match = from >= 1 && from <= to ? await pattern.find(string, process, from - 1 - before) : undefined;
  if (!match) throw new StatusError("nomatch");
  return { first: before + match.start + 1, last: before + match.end };
}

const position = fixed(21);
const searching = {
  expression: pointer,
  expressionStart: position,
  expressionLength: position,
  string: pointer,
  from: position,
  to: position,
  first: output(position),
  last: output(position),
  code,
};

/** Modes are separated by commas and end at a period: `^tabs`, `ll79`, `more_mode=fold`. The last mention counts. */
function modeWords(modes: string, wanted: string): number[] {
  const mode = (modes.split(".", 1)[0] ?? "")
    .split(",", MAX_MODES)
    .map((each) => /^(\^?)([^=\d]*)(?:(\d{1,10})|=(.*))?$/.exec(each.trim()))
    .findLast((parts) => parts?.[2] === wanted);
  if (!mode) throw new StatusError("undefined_mode");
  const [, not, , attached, assigned] = mode;
  const string = attached ?? assigned;
  const isNumber = /^\d{1,10}$/.test(string ?? "");
  const isSwitch = string === undefined;
  const flags = [isSwitch, isNumber, !isSwitch && !isNumber, isSwitch && !not].map((on): [number, number] => [
    Number(on),
    1,
  ]);
  return [
    ...nameWords(wanted),
    packedWord(...flags, [0, 32]),
    isNumber ? Number(string) : 0,
    Math.min(string?.length ?? 0, MAX_NAME_LENGTH),
    ...nameWords(string ?? ""),
    0,
  ];
}

const moving = { from: pointer, length: position, to: pointer, room: position };

export const textEntries = [
  subroutine(
    "mlr_",
    "Moves a string, cutting or padding it on the right. The two may overlap.",
    moving,
    async ({ process, from, length, to, room }) => {
      const kept = await process.memory.readText(from, Math.min(length, room));
      await writePadded(process, to, Math.min(Math.max(room, 0), CHARACTERS_PER_SEGMENT + 1), kept);
    },
  ),
  subroutine(
    "mrl_",
    "Moves a string, cutting or padding it on the left. The two may overlap.",
    moving,
    async ({ process, from, length, to, room }) => {
      const kept = await process.memory.readText(
        addCharacters(from, Math.max(length - room, 0)),
        Math.min(length, room),
      );
      await process.memory.writeText(to, kept.padStart(Math.min(room, CHARACTERS_PER_SEGMENT + 1)));
    },
  ),
  subroutine(
    "search_file_$silent",
    "Finds a regular expression, as qedx writes them, between two positions of a string.",
    searching,
    search,
  ),
  subroutine(
    "search_file_",
    "Finds a regular expression in a string. The code is 1 for no match, and 2 after a message about the expression.",
    searching,
    async (call) => {
      try {
        return await search(call);
      } catch (error) {
        if (!isStatus(error) || error instanceof HardwareFault) throw error;
        if (error.status !== "nomatch") await call.process.switches.userOutput.write(`${error.message}\n`);
        return { code: error.status === "nomatch" ? 1 : 2 };
      }
    },
  ),
  subroutine(
    "mode_string_$get_mode",
    "Fills in a mode_value structure for one mode of a mode string.",
    { modes: text, name: text, value: pointer, code },
    ({ process, modes, name, value }) => process.memory.writeWords(addWords(value, 1), modeWords(modes, name)),
  ),
];

const UNIQUE_BITS = 70;

export const strings = [
  subroutine(
    "requote_string_",
    "Puts a string in quotes, and doubles those in it.",
    { string: rawText, quoted: textResult },
    ({ string }) => ({ quoted: requote(string) }),
  ),
  subroutine(
    "requote_string_$quote_string",
    "Doubles the quotes in a string.",
    { string: rawText, quoted: textResult },
    ({ string }) => ({ quoted: requote(string).slice(1, -1) }),
  ),
  subroutine("unique_bits_", "Gives bits that no other call has given.", { unique: result(bits(UNIQUE_BITS)) }, () => ({
    unique: BigInt(`0x1${randomBytes(9).toString("hex")}`)
      .toString(2)
      .slice(-UNIQUE_BITS),
  })),
  subroutine(
    "unique_chars_",
    "Spells bits as a name. For zero bits the name is a new one.",
    { unique: anyBits, name: result(characters(15)) },
    ({ unique }) => {
      const fives = unique.slice(0, UNIQUE_BITS).padEnd(UNIQUE_BITS, "0").match(/.{5}/g) ?? [];
      return {
        name: unique.includes("1")
          ? `!${fives.map((five) => UNIQUE_ALPHABET[parseInt(five, 2)]).join("")}`
          : uniqueName(),
      };
    },
  ),
];
