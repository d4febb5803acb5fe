// The three lengths of a segment: its bit count, which readers obey; its current length; and its maximum length.
import { forEachPath } from "../../library/entries/selection.ts";
import { fitBitCount } from "../../library/files/fit-bit-count.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { concerning, fail, isStatus } from "../../store/vocabulary/status.ts";
import { BITS_PER_WORD, WORDS_PER_PAGE, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { choice, flag } from "../framework/controls.ts";
import { BareError, command, example, usageError } from "../framework/index.ts";
import { count, many, octalNumber, one, optional, pairs, pathname, text, typedPath } from "../framework/operands.ts";
import { chaseStars, literalPath, segmentPath } from "../framework/storage-arguments.ts";

export const setBitCount = command({
  names: ["set_bit_count", "sbc"],
  summary: "Set how many bits of a segment count as data.",
  notes:
    "Nothing is erased or allocated: text beyond the count is only hidden from readers. A character is 9 bits. You need write permission, or append permission to raise it.",
  args: { path_count: pairs(pathname, text, "A segment, and its new bit count in decimal.") },
  syntax: "path1 bit_count1 ... pathN bit_countN",
  wrongCount: usageError,
  examples: example("set_bit_count poem 36; print poem -no_header", "red"),
  async run({ args, gates, process }) {
    for (const [path, typed] of args.path_count) {
      if (!/^\+?\d+$/.test(typed)) fail("bad_conversion", `Illegal decimal digits in bit count ${typed} for ${path}`);
      await gates.setBitCount(path, count.parse(typed, process), ANY_REVISION);
    }
  },
});

export const adjustBitCount = command({
  names: ["adjust_bit_count", "abc"],
  summary: "Set the bit count of segments from their contents.",
  notes: "The count is made to end at the last word that is not zero. You need read and write permission.",
  args: { paths: many(typedPath, "The segments. Star names are allowed.") },
  controls: {
    character: flag("-character -ch", "End at the last character that is not zero, as suits text."),
    chase: chaseStars,
    long: flag("-long -lg", "Report each count that changes."),
  },
  examples: example(
    "set_bit_count memo 0; adjust_bit_count memo -character -long",
    "Bit count of >user_dir_dir>Demo>Alice>memo changed from 0 to 54",
  ),
  run: ({ args, controls, ...context }) =>
    forEachPath(context, args.paths, { kinds: ["segment"], chase: controls.chase }, async (path) => {
      const { before, after } = await fitBitCount(context.gates, path, controls.character);
      if (controls.long && after !== before)
        await context.print(`Bit count of ${path} changed from ${before} to ${after}`);
    }),
});

export const truncate = command({
  names: ["truncate", "tc"],
  summary: "Cut a segment to a number of words, erasing the rest.",
  notes: "The bit count is set to that length too. You need write permission.",
  args: {
    path: one(typedPath, "The segment, or its segment number in octal."),
    length: optional(text, "The words to keep, in octal. The default is none."),
  },
  controls: { name: literalPath },
  examples: example("truncate poem 1; status poem -bit_count", "36"),
  async run({ args: { path: typed, length = "0" }, ...context }) {
    if (!/^[0-7]{1,12}$/.test(length)) fail("bad_arg", `Invalid offset: ${length}`);
    const words = parseInt(length, 8);
    const path = await segmentPath(context, typed);
    await concerning(typed, context.gates.truncate(path, words, words * BITS_PER_WORD, ANY_REVISION));
  },
});

export const setMaxLength = command({
  names: ["set_max_length", "sml"],
  summary: "Set how long a segment may grow.",
  notes:
    "The length is rounded up to whole pages of 1024 words. If the segment is longer already, you are asked whether to truncate it. Only a segment with the largest maximum, 261120 words, can grow into a multisegment file. You need modify permission on the directory.",
  args: {
    path: one(typedPath, "The segment. A star name is allowed."),
    length: optional(text, "The new maximum, in words."),
  },
  controls: {
    brief: flag("-brief -bf", "Do not say that the length was rounded."),
    base: choice({
      decimal: ["-decimal -dc", "Read the length in decimal. This is the default."],
      octal: ["-octal -oc", "Read the length in octal."],
    }),
    records: flag("-record -rec", "Count the length in pages.", [
      "-word",
      "Count the length in words. This is the default.",
    ]),
    maximum: flag("-maximum -max", "Use the largest length."),
  },
  syntax: "path length {-control_args}",
  examples: example("set_max_length memo 2048; status memo -max_length", "2048"),
  async run({ args, controls, ...context }) {
    const { gates, process } = context;
    if (controls.maximum && args.length !== undefined)
      fail("inconsistent", "-maximum inconsistent with length argument.");
    if (!controls.maximum && args.length === undefined) throw new BareError(context.usage);
    const inOctal = controls.base === "octal";
    if (!(inOctal ? /^[0-7]+$/ : /^\+?\d+$/).test(args.length ?? "0"))
      fail("bad_conversion", `Invalid ${inOctal ? "octal" : "decimal"} number ${args.length}`);
    const shown = (words: number): string => words.toString(inOctal ? 8 : 10);
    const typed = args.length === undefined ? undefined : (inOctal ? octalNumber : count).parse(args.length, process);
    const wanted = typed === undefined ? WORDS_PER_SEGMENT : typed * (controls.records ? WORDS_PER_PAGE : 1);
    if (wanted > WORDS_PER_SEGMENT)
      fail("bigarg", "The specified value exceeds the supported maximum length for a segment.");
    const words = Math.ceil(wanted / WORDS_PER_PAGE) * WORDS_PER_PAGE;
    if (words !== wanted && !controls.brief) {
      await context.notice(
        `${shown(wanted)} is not a multiple of ${inOctal ? "2000 (1024 decimal)" : 1024} words, ${shown(words)} used for max length`,
      );
    }
    await forEachPath(context, [args.path], { kinds: ["segment"] }, async (path) => {
      try {
        await gates.setMaxLength(path, words);
      } catch (error) {
        if (!isStatus(error, "invalid_max_length")) throw error;
        const { revision } = await gates.status(path, true);
        const question = `Max length is less than current length, do you want to truncate ${path} to ${shown(words)}?`;
        if (!(await context.confirm(question))) return;
        await gates.truncate(path, words, words * BITS_PER_WORD, revision);
        await gates.setMaxLength(path, words);
      }
    });
  },
});
