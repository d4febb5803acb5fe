// The compare command: two files, word by word. They are read a page at a time, so they may be of any size.
import { applyEqualSource, identityOf, type Source, withSource } from "../../../library/files/sources.ts";
import { fail, isStatus, StatusError } from "../../../store/vocabulary/status.ts";
import { counted } from "../../../store/vocabulary/text.ts";
import {
  BITS_PER_WORD,
  CHARACTERS_PER_WORD,
  lowerHalf,
  octal,
  upperHalf,
  type WordArray,
  WORDS_PER_PAGE,
  wordsFromText,
} from "../../../store/vocabulary/words.ts";
import { choice, flag, option } from "../../framework/controls.ts";
import { command, type Context, example } from "../../framework/index.ts";
import { type Kind, octalNumber, one } from "../../framework/operands.ts";
import { sourcePathname } from "../../framework/storage-arguments.ts";

const ALL_BITS = 2 ** BITS_PER_WORD - 1;
/** A run longer than this is shown by its ends under -brief. */
const SHORT_RUN = 3;
const COLUMN = 22;

interface Place {
  readonly path: string;
  readonly offset: number;
}

const place: Kind<Place> = {
  label: "PATH",
  parse(typed, process) {
    const bar = typed.lastIndexOf("|");
    if (bar < 0) return { path: sourcePathname.parse(typed, process), offset: 0 };
    const offset = typed.slice(bar + 1);
    if (!/^[0-7]+$/.test(offset)) throw new StatusError("bad_conversion", `Invalid offset in ${typed}`);
    return { path: sourcePathname.parse(typed.slice(0, bar), process), offset: octalNumber.parse(offset, process) };
  },
};

/** The words of one file that take part. */
class Words {
  readonly count: number;
  readonly offset: number;
  private readonly source: Source;

  constructor(source: Source, offset: number, most: number) {
    const length = Math.ceil(source.status.bitCount / BITS_PER_WORD);
    if (offset > length)
      throw new StatusError("item_too_big", `Base-zero offset ${offset} greater than length ${length}`);
    this.source = source;
    this.offset = offset;
    this.count = Math.min(length - offset, most);
  }

  /** Up to a page of them. */
  async from(index: number, end: number): Promise<WordArray> {
    const count = Math.max(0, Math.min(WORDS_PER_PAGE, end - index, this.count - index));
    return wordsFromText(
      await this.source.read((this.offset + index) * CHARACTERS_PER_WORD, count * CHARACTERS_PER_WORD),
    );
  }
}

type Pair = readonly [Words, Words];

/** Words that differ, or that only one file has. Indexes count from each file's offset. */
interface Run {
  readonly start: number;
  readonly end: number;
  /** Which file, from 1, if the other has ended. */
  readonly onlyIn?: number;
}

async function* runsOf([first, second]: Pair, mask: number): AsyncGenerator<Run> {
  const common = Math.min(first.count, second.count);
  const [upperMask, lowerMask] = [upperHalf(mask), lowerHalf(mask)];
  let start: number | undefined;
  for (let base = 0; base < common; base += WORDS_PER_PAGE) {
    const [these, those] = [await first.from(base, common), await second.from(base, common)];
    for (let at = 0; at < these.length; at++) {
      const [word = 0, other = 0] = [these[at], those[at]];
      const bits = ((upperHalf(word) ^ upperHalf(other)) & upperMask) | ((word ^ other) & lowerMask);
      if (bits !== 0) start ??= base + at;
      else if (start !== undefined) {
        yield { start, end: base + at };
        start = undefined;
      }
    }
  }
  if (start !== undefined) yield { start, end: common };
  if (first.count !== second.count)
    yield { start: common, end: Math.max(first.count, second.count), onlyIn: first.count > common ? 1 : 2 };
}

async function printWords({ write }: Context, pair: Pair, start: number, end: number): Promise<void> {
  for (let base = start; base < end; base += WORDS_PER_PAGE) {
    const pages = [await pair[0].from(base, end), await pair[1].from(base, end)];
    const rows = Array.from({ length: Math.min(WORDS_PER_PAGE, end - base) }, (_, at) => {
      const cells = pair.map(({ offset }, side) => {
        const word = pages[side]?.[at];
        return word === undefined ? "" : `${octal(offset + base + at).padStart(6)}  ${octal(word, 12)}`;
      });
      return `  ${cells.map((cell) => cell.padStart(COLUMN)).join("")}`.trimEnd();
    });
    await write(`${rows.join("\n")}\n`);
  }
}

type Detail = "long" | "brief" | "short" | "totals";

async function printRun(context: Context, pair: Pair, { start, end, onlyIn }: Run, detail: Detail): Promise<void> {
  const count = end - start;
  if (detail === "short") {
    const at = octal(pair[onlyIn === 2 ? 1 : 0].offset + start).padStart(6);
    const file = onlyIn ? ` (file ${onlyIn})` : "";
    await context.print(`${String(count).padStart(5)} word${count > 1 ? "s" : " "} at: ${at}${file}`);
  } else if (detail === "brief" && count > SHORT_RUN) {
    const gaps = [1, 2].map((side) => ((onlyIn ?? side) === side ? "|    --------" : "").padStart(COLUMN));
    await printWords(context, pair, start, start + 1);
    await context.print(gaps.join("").trimEnd());
    await printWords(context, pair, end - 1, end);
  } else if (detail !== "totals") await printWords(context, pair, start, end);
}

async function printDiscrepancies(context: Context, pair: Pair, mask: number, detail: Detail): Promise<void> {
  let [runs, words, lastEnd] = [0, 0, -1];
  for await (const run of runsOf(pair, mask)) {
    if (runs === 0 && (detail === "long" || detail === "brief"))
      await context.print("Discrepancies:\n    offset    contents    offset    contents");
    // Words beyond the shorter file continue a discrepancy that reaches its end.
    if (run.start !== lastEnd) runs++;
    words += run.end - run.start;
    lastEnd = run.end;
    await printRun(context, pair, run, detail);
  }
  const total = `\nTotal ${counted(runs, "discrepancy", "discrepancies")}, ${counted(words, "word")}`;
  await context.print(runs === 0 ? "No discrepancies." : total);
}

export const compare = command({
  names: ["compare"],
  summary: "Compare two files word by word, and show where they differ, in octal.",
  notes: "As an active function it gives true if they agree. For text, compare_ascii is easier to read.",
  use: "both",
  syntax: "pathA{|offsetA} pathB{|offsetB} {-control_args}",
  args: {
    pathA: one(place, "A file or archive component, and the octal number of the word to begin at."),
    pathB: one(place, "The file to compare it with, which may be an equal name."),
  },
  controls: {
    length: option("-length -ln", octalNumber, "Compare no more than this many words."),
    mask: option("-mask", octalNumber, "Compare only these bits of each word."),
    detail: choice<Detail>({
      long: ["-long -lg", "Show every word that differs. This is the default."],
      brief: ["-brief -bf", "Show only the first and last of four or more together."],
      short: ["-short -sh", "Show one line for each run of words that differ."],
      totals: ["-totals -total -tt", "Show only the totals."],
    }),
    inhibit: flag("-inhibit_error -ihe", "As an active function, give false if one of the files is missing.", [
      "-no_inhibit_error -nihe",
      "Make a missing file an error. This is the default.",
    ]),
  },
  examples: example("compare memo poem -totals", "Total 1 discrepancy, 4 words"),
  async run(context) {
    const { gates, args, controls, asFunction } = context;
    const { length = Infinity, mask = ALL_BITS, detail } = controls;
    if (asFunction && detail) throw new StatusError("badopt", `-${detail}`);
    if (!asFunction && controls.inhibit) throw new StatusError("badopt", "-inhibit_error");
    if (length === 0) throw new StatusError("bad_conversion", "-length requires a positive number, not 0.");
    if (mask > ALL_BITS) throw new StatusError("bad_arg", "A mask has at most 12 octal digits.");
    const { pathA } = args;
    const pathB = { ...args.pathB, path: applyEqualSource(args.pathB.path, pathA.path) };
    if (controls.inhibit && (await isMissing(context, pathA)) !== (await isMissing(context, pathB))) return false;
    return withSource(gates, pathA.path, (first) =>
      withSource(gates, pathB.path, async (second) => {
        if (identityOf(first) === identityOf(second) && pathA.offset === pathB.offset)
          fail("sameseg", "Attempt to compare data with itself.");
        const pair = [new Words(first, pathA.offset, length), new Words(second, pathB.offset, length)] as const;
        if (asFunction) return (await runsOf(pair, mask).next()).done === true;
        return printDiscrepancies(context, pair, mask, detail ?? "long");
      }),
    );
  },
});

function isMissing({ gates }: Context, { path }: Place): Promise<boolean> {
  return withSource(gates, path, async () => false).catch(
    (error: unknown) => isStatus(error, "noentry", "no_component") || Promise.reject(error),
  );
}
