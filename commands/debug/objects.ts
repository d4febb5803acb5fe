// Looking inside an object segment, which may also be a component of an archive.
import { readSource } from "../../library/files/sources.ts";
import { disassemble } from "../../machine/objects/disassembler.ts";
import { linkName } from "../../machine/objects/format.ts";
import { ObjectSegment } from "../../machine/objects/reader.ts";
import { fail, isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT, octal, wordsFromText } from "../../store/vocabulary/words.ts";
import { flag, option, toggle } from "../framework/controls.ts";
import { command, type Context, example } from "../framework/index.ts";
import { integer, many, one, text } from "../framework/operands.ts";
import { sourcePathname } from "../framework/storage-arguments.ts";
import { SourceLines } from "./source-lines.ts";

const MAKE_EXAMPLE = 'string "tiny: proc; dcl ioa_ entry; call ioa_; end;" ;| tiny.pl1';

/** Prints lines about an object. If it proves to be malformed, the error names it. */
async function printAbout(
  { gates, print, process }: Context,
  path: string,
  lines: (object: ObjectSegment) => Iterable<string> | AsyncIterable<string>,
): Promise<void> {
  const words = wordsFromText(await readSource(gates, path, CHARACTERS_PER_SEGMENT));
  try {
    for await (const line of lines(new ObjectSegment(words))) {
      await print(line);
      await process.checkpoint();
    }
  } catch (error) {
    throw isStatus(error, "bad_segment", "unimplemented_version")
      ? new WordedError("bad_segment", `${error.detail} ${path}`)
      : error;
  }
}

function* lengths({ words, sections }: ObjectSegment): Generator<string> {
  const row = (label: string, cells: string[]): string =>
    label.padEnd(8) + cells.map((cell) => cell.padStart(8)).join("");
  const extents = [
    { offset: 0, length: words.length },
    sections.text,
    sections.definitions,
    sections.linkage,
    sections.symbols,
    sections.static,
  ];
  yield "";
  yield row("", ["Object", "Text", "Defs", "Link", "Symb", "Static"]);
  yield row(
    "Start",
    extents.map(({ offset }) => octal(offset)),
  );
  yield row(
    "Length",
    extents.map(({ length }) => octal(length)),
  );
}

function* definitions(object: ObjectSegment): Generator<string> {
  yield `\n${object.definitions.size} definitions:`;
  for (const { name, kind, offset } of object.definitions.values()) {
    yield `  ${`${kind === "static" ? "link" : "text"}|${octal(offset)}`.padEnd(14)}${name}${kind === "entry" ? " (entry)" : ""}`;
  }
}

function* links(object: ObjectSegment): Generator<string> {
  const offsets = object.linkOffsets;
  yield `\n${offsets.length} links:`;
  for (const offset of offsets) {
    const link = object.linkAt(offset)!;
    const size = link.kind === "variable" ? ` (external variable, ${link.words} words)` : "";
    yield `  ${`link|${octal(offset)}`.padEnd(14)}${linkName(link)}${size}`;
  }
}

export const printLinkInfo = command({
  names: ["print_link_info", "pli"],
  summary: "Print the sections, entry points and links of object segments.",
  notes: "With none of -entry, -length and -link, it prints all three and the header. Offsets and lengths are octal.",
  args: { paths: many(sourcePathname, "Object segments, or components of archives.") },
  controls: {
    entry: flag("-entry -et", "Print the names that other segments can link to."),
    length: flag("-length -ln", "Print where each section starts, and its length."),
    link: flag("-link -lk", "Print the names that the object links to."),
    header: toggle("-header -he", "-no_header -nhe", "Print the header"),
    long: flag("-long -lg", "List the source and include files in the header."),
  },
  examples: example(
    `${MAKE_EXAMPLE}\npl1 tiny; print_link_info tiny -entry -link`,
    "PL/1 Trewa\n\n1 definitions:\n  text|0        tiny (entry)\n\n1 links:\n  link|10       ioa_$ioa_",
  ),
  async run({ args, controls, ...context }) {
    const all = !(controls.entry || controls.length || controls.link);
    for (const path of args.paths) {
      await context.attempt(() =>
        printAbout(context, path, function* (object) {
          if (controls.header ?? all) {
            yield `${path}: object segment of format ${object.format}, made by ${object.symbols.translator}`;
            if (controls.long) yield* object.symbols.files.map((file) => `  ${file}`);
          }
          if (all || controls.length) yield* lengths(object);
          if (all || controls.entry) yield* definitions(object);
          if (all || controls.link) yield* links(object);
        }),
      );
    }
  },
});

export const disassembleCommand = command({
  names: ["disassemble"],
  summary: "Print the instructions of an object segment.",
  notes:
    "Each has its offset and its first word in octal. Source lines are shown if the source lies beside the object.",
  args: { path: one(sourcePathname, "An object segment, or a component of an archive.") },
  controls: {
    entry: option("-entry -et", text, "Print only from this entry point, internal or external, to the next."),
    line: option("-line", integer(1), "Print only the instructions of this source line."),
  },
  examples: example(
    `${MAKE_EXAMPLE}\npl1 tiny; disassemble tiny`,
    `PL/1 Trewa
tiny:
  line 1: tiny: proc; dcl ioa_ entry; call ioa_; end;
    000000  401760000000  entry             48
    000002  152007700000  loadLink          p0, linkage|10 <ioa_$ioa_>
    000004  402007731340  call              p0, text|10, null, 0
    000006  404000000000  return`,
  ),
  async run({ args: { path }, controls, ...context }) {
    const sources = new SourceLines(context.process);
    await printAbout(context, path, async function* (object) {
      const { files, entries } = object.symbols;
      if (controls.entry !== undefined && !entries.some(({ name }) => name === controls.entry)) {
        throw new StatusError("no_ext_sym", controls.entry);
      }
      let [name, line, hasPrinted] = [undefined as string | undefined, 0, false];
      for (const { entry, source, text: instruction } of disassemble(object)) {
        await context.process.checkpoint();
        name = entry ?? name;
        if (source) line = source.file === 0 ? source.line : 0;
        if (name !== (controls.entry ?? name) || line !== (controls.line ?? line)) continue;
        if (entry !== undefined) yield `${hasPrinted ? "\n" : ""}${entry}:`;
        if (source) {
          const words = await sources.line(path, files[source.file], source.line);
          yield `  line ${source.line}${source.file > 0 ? ` of ${files[source.file]}` : ""}${words ? `: ${words}` : ""}`;
        }
        yield `    ${instruction}`;
        hasPrinted = true;
      }
      if (!hasPrinted && controls.line) fail("name_not_found", `No instructions came from line ${controls.line}.`);
    });
  },
});
