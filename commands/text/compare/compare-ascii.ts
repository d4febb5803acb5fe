// The compare_ascii command, and the words in which it reports a difference. A is the original, and the other
// versions are B, C and so on.
import { applyEqualSource, identityOf, withSource } from "../../../library/files/sources.ts";
import { batched } from "../../../machine/text/lines.ts";
import { fileWriter } from "../../../process/io/devices.ts";
import { MAX_TEXT_IN_MEMORY, writeText } from "../../../process/io/files.ts";
import { ANY_REVISION } from "../../../store/vocabulary/revisions.ts";
import { fail, StatusError, unlessStatus } from "../../../store/vocabulary/status.ts";
import { counted, withNewline } from "../../../store/vocabulary/text.ts";
import { flag, option } from "../../framework/controls.ts";
import { command, type Context, example } from "../../framework/index.ts";
import { integer, isInteger, many, pathname, typedPath } from "../../framework/operands.ts";
import { sourcePathname } from "../../framework/storage-arguments.ts";
import { Comparison, type Difference, prepareVersions, type Side } from "./differences.ts";

const MAX_VERSIONS = 6;
const threshold = integer(1, 131_071);

export const compareAscii = command({
  names: ["compare_ascii", "cpa"],
  summary: "Show the lines in which texts differ.",
  notes: `The first text is the original, A, and the others are B, C and so on. A difference ends only where enough lines and characters agree again, so changes that lie close together are shown as one. Two bare numbers after the pathnames also set those amounts: characters first, then lines.`,
  args: {
    paths: many(typedPath, "The original and up to six versions. All but the first may be equal names."),
  },
  controls: {
    original: option("-original -orig", sourcePathname, "The original, so that all the other paths are versions."),
    noOriginal: flag("-no_original -no_orig", "Treat all the texts alike."),
    characters: option(
      "-minchars",
      threshold,
      "How many characters must agree to end a difference. The default is 25.",
    ),
    lines: option("-minlines", threshold, "How many lines must agree to end a difference. The default is 2."),
    header: flag("-header -he", "Begin with the letter and pathname of each text.", [
      "-no_header -nhe",
      "Print no heading. This is the default, except in an output file.",
    ]),
    noNumbers: flag("-no_numbers -no_number -nnb", "Leave out the letter and number before each line."),
    onlyNew: flag("-print_new_lines -pnl", "Show only the lines that are not the original's."),
    onlyTotals: flag("-totals -total -tt", "Show only the totals."),
    noTotals: flag("-no_totals -no_total -ntt", "Leave out the totals."),
    output: option("-output_file -of", pathname, "Write to this file. It may be an equal name."),
    noOutput: flag("-no_output_file -nof", "Write to user_output. This is the default."),
    truncate: flag("-truncate -tc", "Replace the output file.", ["-extend", "Add to the file. This is the default."]),
  },
  examples: example(
    "compare_ascii memo poem",
    `A1        hello
Changed by B to:
B1        red
B2        green
B3        blue

Comparison finished: 1 difference, 4 lines.`,
  ),
  async run(context) {
    const { gates, process, args, controls } = context;
    if (controls.original && controls.noOriginal)
      fail("inconsistent", "Either -original or -no_original can be specified once.");
    if (controls.onlyNew && controls.noOriginal)
      fail("noarg", "An original must be supplied to use print_new_lines feature");
    if (controls.truncate !== undefined && !controls.output)
      throw new StatusError("inconsistent", "-extend and -truncate may only be used with -output_file.");
    const hasOriginal = !controls.noOriginal;
    const isAmount = (typed: string): boolean => !controls.characters && !controls.lines && isInteger(typed);
    const amounts = args.paths.filter(isAmount).map((typed) => threshold.parse(typed, process));
    if (amounts.length > 2) throw new StatusError("badopt", String(amounts[2]));
    const least = { characters: controls.characters ?? amounts[0] ?? 25, lines: controls.lines ?? amounts[1] ?? 2 };
    if (args.paths.length - amounts.length + (controls.original ? 1 : 0) > MAX_VERSIONS + Number(hasOriginal))
      fail("too_many_args", "Only six versions and one original can be merged or compared.");
    const operands = args.paths
      .filter((typed) => !isAmount(typed))
      .map((typed) => sourcePathname.parse(typed, process));
    const [first = "", ...others] = controls.original ? [controls.original, ...operands] : operands;
    const paths = [first, ...others.map((path) => applyEqualSource(path, first))];
    if (paths.length < 2) fail("noarg", "Not enough texts supplied.");
    const output = controls.output && !controls.noOutput ? applyEqualSource(controls.output, first) : undefined;
    const versions = await prepareVersions(await readTexts(context, paths, output), process);

    async function* lines(): AsyncGenerator<string> {
      for (const [index, path] of (controls.header ?? output) ? paths.entries() : [])
        yield `${letterOf(index, hasOriginal)} ${path} (${hasOriginal && index === 0 ? "original" : "new"})\n`;
      const style = { hasOriginal, numbers: !controls.noNumbers, onlyNew: controls.onlyNew ?? false };
      const total = { differences: 0, lines: 0 };
      for await (const difference of new Comparison(versions, least, process).differences()) {
        total.differences++;
        for (const { start, end } of difference.sides) total.lines += end - start;
        if (!controls.onlyTotals) yield* batched(report(difference, style));
      }
      if (controls.noTotals) return;
      yield total.differences === 0
        ? "Segments are identical.\n"
        : `Comparison finished: ${counted(total.differences, "difference")}, ${counted(total.lines, "line")}.\n`;
    }
    if (output && controls.truncate) {
      await writeText(gates, output, lines(), { basis: ANY_REVISION });
      return;
    }
    const file = output ? await fileWriter(process, output) : undefined;
    for await (const piece of lines()) await (file ?? context).write(piece);
    await file?.flush();
  },
});

async function readTexts({ gates }: Context, paths: string[], output: string | undefined): Promise<string[]> {
  const written = output === undefined ? undefined : await unlessStatus(gates.status(output, true));
  const seen = new Map<string, string>();
  const texts: string[] = [];
  let room = MAX_TEXT_IN_MEMORY;
  for (const path of paths) {
    await withSource(gates, path, async (source) => {
      const twin = source.status.uid === written?.uid ? output : seen.get(identityOf(source));
      if (twin !== undefined) fail("sameseg", `${path} is the same segment as ${twin}`);
      if (source.length === 0) throw new StatusError("zero_length_seg", path);
      if ((room -= source.length) < 0)
        fail("item_too_big", `The texts may have at most ${MAX_TEXT_IN_MEMORY} characters in all.`);
      seen.set(identityOf(source), path);
      texts.push(await source.read(0, source.length));
    });
  }
  return texts;
}

/** Context is the next line that is not blank, if one comes this soon. */
const CONTEXT_LINES = 5;

interface ReportStyle {
  readonly hasOriginal: boolean;
  readonly numbers: boolean;
  /** Only the lines of the other versions, with no words about them. */
  readonly onlyNew: boolean;
}

type Lettered = Side & { readonly letter: string };

function letterOf(index: number, hasOriginal: boolean): string {
  return "ABCDEFG".charAt(hasOriginal ? index : index + 1);
}

const isEmpty = ({ start, end }: Side): boolean => start === end;
const contentOf = ({ version, start, end }: Side): string =>
  version.text.slice(version.offsetOf(start), version.offsetOf(end));
const lettersOf = (sides: Lettered[]): string => sides.map(({ letter }) => letter).join(", ");

/** Gives lines, each with its newline. */
function* report({ sides: unlettered, shared }: Difference, style: ReportStyle): Generator<string> {
  const sides = unlettered.map((side, index) => ({ ...side, letter: letterOf(index, style.hasOriginal) }));
  const original = style.hasOriginal ? sides[0] : undefined;
  const others = sides.filter((side) => side !== original);
  const empty = others.filter(isEmpty);
  const unchanged = original ? others.filter((side) => contentOf(side) === contentOf(original)) : [];
  const changed = others.filter((side) => !isEmpty(side) && !unchanged.includes(side));

  function* linesOf({ version, letter, start, end }: Lettered): Generator<string> {
    for (let line = start; line < end; line++) {
      const text = version.textOf(line);
      yield (style.numbers ? `${letter}${line + 1}`.padEnd(10) : "") + withNewline(text);
    }
  }
  function* contextOf(side: Lettered): Generator<string> {
    const limit = side.end + Math.min(shared, CONTEXT_LINES);
    let { end } = side;
    while (end < limit) {
      if (side.version.textOf(end++) !== "\n") break;
    }
    yield* linesOf({ ...side, start: side.end, end });
  }
  /** Versions that agree with each other are shown once. */
  function* variants(heading?: (letters: string) => string): Generator<string> {
    for (const side of changed) {
      const alike = changed.filter((other) => contentOf(other) === contentOf(side));
      if (alike[0] !== side) continue;
      if (heading) yield `${heading(lettersOf(alike))}\n`;
      yield* linesOf(side);
    }
  }
  function* absence(words: string): Generator<string> {
    if (!empty[0]) return;
    yield `${words} ${lettersOf(empty)}, ${shared > 0 ? "preceding:" : "at end."}\n`;
    yield* contextOf(empty[0]);
  }

  if (style.onlyNew) return yield* variants();
  yield "\n";
  if (!original) {
    yield* variants((letters) => `Present in ${letters}:`);
    yield* absence("Nothing present in");
  } else if (isEmpty(original)) {
    yield* variants((letters) => `Inserted in ${letters}:`);
    if (empty.length > 0) yield `Nothing inserted in ${lettersOf(empty)}\n`;
    yield shared > 0 ? "Preceding:\n" : "At end\n";
    yield* contextOf(original);
  } else {
    yield* linesOf(original);
    yield* variants((letters) => `Changed by ${letters} to:`);
    if (unchanged.length > 0) yield `Unchanged by ${lettersOf(unchanged)}\n`;
    yield* absence("Deleted by");
  }
  yield "\n";
}
