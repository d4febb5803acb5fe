// dump_segment: the words of a segment as they are stored, whatever its bit count says. It reads a page at a time.
import { type Source, withSource } from "../../library/files/sources.ts";
import { formatTime } from "../../machine/time/format.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_WORD, octal, WORDS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { choice, flag, listOption, option, toggle } from "../framework/controls.ts";
import { command, type Context, type ControlValues, quoted } from "../framework/index.ts";
import { octalNumber, one, optional, typedPath } from "../framework/operands.ts";
import { literalPath, segmentPath } from "../framework/storage-arguments.ts";

/** The 6-bit character set of the GE-600 line, in the order of its codes. */
const BCD = "0123456789[#@:>? ABCDEFGHI&.](<\\^JKLMNOPQR-$*);'+/STUVWXYZ_,%=\"!";
/** Packed decimal: ten digits, then signs. */
const FOUR_BIT = "0123456789+++-++";

function codesOf(word: string): number[] {
  return Array.from({ length: word.length }, (_, at) => word.charCodeAt(at));
}

function inBase(word: string, base: number, digits: number): string {
  return codesOf(word)
    .reduce((value, code) => value * 512 + code, 0)
    .toString(base)
    .padStart(digits, "0");
}

/** These formats and the interpretations below are given a word as its four 9-bit characters. */
const RAW_FORMATS = {
  octal: (word: string): string => inBase(word, 8, 12),
  hex8: (word: string): string => inBase(word, 16, 9).toUpperCase(),
  hex9: (word: string): string =>
    codesOf(word)
      .map((code) => (code & 0xff).toString(16).padStart(2, "0"))
      .join("")
      .toUpperCase(),
};

const INTERPRETATIONS = {
  character: (word: string): string => word.replace(/[^ -~]/g, "."),
  bcd: (word: string): string => inBase(word, 8, 12).replace(/../g, (pair) => BCD.charAt(parseInt(pair, 8))),
  fourBit: (word: string): string =>
    codesOf(word)
      .map((code) => FOUR_BIT.charAt((code >> 4) & 15) + FOUR_BIT.charAt(code & 15))
      .join(""),
};

/** An active function's value is held whole, and must fit in a command line. */
const MAX_WORDS_RETURNED = 4 * WORDS_PER_PAGE;
const WORDS_PER_READ = 256;

const CONTROLS = {
  address: toggle("-address -addr -ad", "-no_address -naddr -nad", "Start each line with its address", "on"),
  offset: listOption(
    "-offset -ofs",
    octalNumber,
    "Also show each line's place in its block, counted from OCTAL.",
    0,
    1,
  ),
  block: option("-block -bk", octalNumber, "Dump in blocks of this many words, with a blank line between."),
  header: flag("-header -he", "Print the pathname and date first: the default for a whole segment.", [
    "-no_header -nhe",
    "Print no heading.",
  ]),
  long: flag("-long -lg", "Put eight words on a line.", [
    "-short -sh",
    "Put four words on a line. This is the default.",
  ]),
  rest: flag("-rest", "Go on from the offset to the end."),
  suppress: flag("-suppress_duplicates -sd", "Print ====== for lines that repeat. This is the default.", [
    "-no_suppress_duplicates -nsd",
    "Print every line.",
  ]),
  raw: toggle("-raw", "-no_raw -nraw", "Show the words as numbers", "on"),
  base: choice({
    octal: ["-octal -oc", "Show numbers in octal. This is the default."],
    hex8: ["-hex8", "Show numbers in hexadecimal, nine digits to a word."],
    hex9: ["-hex9", "Show numbers in hexadecimal, two digits for the low eight bits of each character."],
  }),
  interpret: toggle("-interpreted -it", "-no_interpret -nit", "Also show the words as characters", "off"),
  code: choice({
    character: ["-character -ch -ascii", "Also show the words as ASCII, with a period for what cannot be printed."],
    bcd: ["-bcd", "Also show the words as 6-bit characters."],
    fourBit: ["-4bit", "Also show the words as packed decimal digits."],
  }),
  name: literalPath,
};

type Settings = ControlValues<typeof CONTROLS>;

export const dumpSegment = command({
  names: ["dump_segment", "ds"],
  summary: "Show the words of a segment in octal.",
  notes:
    "A word is 36 bits: twelve octal digits, or four characters of three digits each. All numbers here are octal. With no offset the whole segment is dumped; with an offset alone, one word. As a function it gives the numbers, or the characters if you ask for them. You need read permission.",
  use: "both",
  args: {
    segment: one(typedPath, "A pathname or a segment number, either of which may have |offset after it."),
    offset: optional(octalNumber, "The first word."),
    length: optional(octalNumber, "How many words."),
  },
  controls: CONTROLS,
  examples: [
    { type: "dump_segment memo 0 2", shows: "000000 150145154154 157012000000" },
    {
      type: "dump_segment poem 0 2 -character",
      shows: "000000 162145144012 147162145145                           red.gree",
    },
  ],
  async run({ args, controls, ...context }) {
    if (controls.rest && args.length !== undefined) throw new StatusError("inconsistent", "Count argument and -rest.");
    const [, name = args.segment, word] = /^(.+)\|([0-7]{1,10})$/.exec(args.segment) ?? [];
    const whole = word === undefined && args.offset === undefined;
    const first = parseInt(word ?? "0", 8) + (args.offset ?? 0);
    const path = await segmentPath(context, name);
    return withSource(context.gates, path, async (source) => {
      const length = Math.max(
        1,
        source.component
          ? Math.ceil(source.length / CHARACTERS_PER_WORD)
          : source.status.currentLength * WORDS_PER_PAGE,
      );
      if (first >= length) fail("boundviol", `First word is ${octal(first)}, max_length is only ${octal(length)}`);
      const end = whole || controls.rest ? length : Math.min(length, first + (args.length ?? 1));
      if (context.asFunction)
        return quoted(await valueOf(source, first, end, controls, args.length === undefined && end > first + 1));
      if (controls.header ?? whole) await context.print(`\n\t\t${path}\t${formatTime("date_time", Date.now())}\n`);
      const block = controls.block || end;
      for (let start = first; start < end; start += block) {
        if (start > first) await context.print();
        await printBlock(context, source, start, Math.min(end, start + block), controls);
      }
      return undefined;
    });
  },
});

function readWords(source: Source, start: number, end: number): Promise<string> {
  return source.read(start * CHARACTERS_PER_WORD, (end - start) * CHARACTERS_PER_WORD);
}

function splitWords(characters: string): string[] {
  return characters.match(/[^]{4}/g) ?? [];
}

function interpretation({ code, interpret }: Settings): ((word: string) => string) | undefined {
  return (interpret ?? code) ? INTERPRETATIONS[code ?? "character"] : undefined;
}

async function valueOf(source: Source, first: number, end: number, settings: Settings, trim: boolean): Promise<string> {
  if (end - first > MAX_WORDS_RETURNED)
    fail("bigarg", `At most ${octal(MAX_WORDS_RETURNED)} (octal) words can be returned.`);
  const words = splitWords(await readWords(source, first, end));
  if (trim) words.length = words.findLastIndex((word) => /[^\0]/.test(word)) + 1;
  const interpret = interpretation(settings);
  return interpret ? words.map(interpret).join("") : words.map(RAW_FORMATS[settings.base ?? "octal"]).join(" ");
}

async function printBlock(
  { write }: Context,
  source: Source,
  start: number,
  end: number,
  settings: Settings,
): Promise<void> {
  const perLine = settings.long ? 8 : 4;
  const raw = settings.raw === false ? undefined : RAW_FORMATS[settings.base ?? "octal"];
  const interpret = interpretation(settings);
  if (!raw && !interpret) fail("noarg", "No control arguments specified to dump any data.");
  const numbersWidth = raw ? perLine * (raw("\0\0\0\0").length + 1) - 1 : 0;
  const format = (address: number, words: string[]): string => {
    const fields = [
      settings.address !== false && octal(address, 6),
      settings.offset && octal(address - start + (settings.offset[0] ?? 0), 6),
      raw &&
        words
          .map(raw)
          .join(" ")
          .padEnd(interpret ? numbersWidth : 0),
      interpret && words.map(interpret).join(""),
    ];
    return `${fields.filter(Boolean).join(" ")}\n`;
  };

  let previous = "";
  let repeating = false;
  for (let at = start; at < end; at += WORDS_PER_READ) {
    const characters = await readWords(source, at, Math.min(end, at + WORDS_PER_READ));
    let lines = "";
    for (let address = at; address < Math.min(end, at + WORDS_PER_READ); address += perLine) {
      const line = characters.slice(
        (address - at) * CHARACTERS_PER_WORD,
        (address - at + perLine) * CHARACTERS_PER_WORD,
      );
      // The last line is always printed, to show where the dump ends.
      const repeats = line === previous && settings.suppress !== false && address + perLine < end;
      if (!repeats) lines += format(address, splitWords(line));
      else if (!repeating) lines += "======\n";
      [previous, repeating] = [line, repeats];
    }
    if (lines !== "") await write(lines);
  }
}
