// What the pl1 command asks of the compiler and what it gets, as plain data that can pass between threads.

import { disassemble } from "../../machine/objects/disassembler.ts";
import { ObjectSegment } from "../../machine/objects/reader.ts";
import { batched } from "../../machine/text/lines.ts";
import type { WordArray } from "../../store/vocabulary/words.ts";
import { type Compilation, COMPILER } from "./compile.ts";
import { family, lineage, type Scope, type Symbol, type Variable } from "./declare/symbols.ts";
import { describeType } from "./declare/types.ts";
import { MAX_LISTING_CHARACTERS } from "./limits.ts";
import type { Position, SourceFile } from "./source/source-file.ts";
import type { Extent } from "./syntax/tree.ts";

export interface Source {
  name: string;
  text: string;
  prefixes: string[] | undefined;
  level: ListingLevel | undefined;
}

export interface Products {
  messages: { severity: number; heading: string; whole: string }[];
  /** In pieces, of which there are none unless a listing was asked for. */
  listing: Iterable<string>;
  object: WordArray | undefined;
}

export function productsOf(compilation: Compilation, level: ListingLevel | undefined): Products {
  function* lines(): Generator<string> {
    let length = 0;
    for (const line of level ? listing(compilation, level) : []) {
      if ((length += line.length + 1) > MAX_LISTING_CHARACTERS)
        return yield `The rest is left out: a listing may have ${MAX_LISTING_CHARACTERS} characters.\n`;
      yield `${line}\n`;
    }
  }
  const messages = compilation.diagnostics.map((each) => ({
    severity: each.severity,
    heading: each.heading,
    whole: each.describe(),
  }));
  return { messages, listing: batched(lines()), object: compilation.object };
}

// The listing of a compilation: numbered source, declared names, messages, and the object's map or instructions.
// It is produced a line at a time, so that the command can write it out and pause as it goes.

/** Each level has all that those before it have. */
export type ListingLevel = "source" | "symbols" | "map" | "list";

export function* listing({ files, scope, diagnostics, object }: Compilation, level: ListingLevel): Generator<string> {
  yield `COMPILATION LISTING OF SEGMENT ${files[0]?.name}`;
  yield `Compiled by: ${COMPILER}`;
  for (const file of files) {
    yield* ["", file.number === 0 ? "SOURCE" : `INCLUDE FILE ${file.number}: ${file.name}`];
    let number = 0;
    for (const line of linesOf(file)) yield `${String(++number).padStart(8)}  ${line}`;
  }
  if (scope && level !== "source") {
    yield* ["", "NAMES DECLARED IN THIS COMPILATION"];
    yield* names(scope.parent!);
  }
  for (const diagnostic of diagnostics) yield `\n${diagnostic.describe().trimEnd()}`;
  if (object && (level === "map" || level === "list")) yield* objectCode(new ObjectSegment(object), level === "list");
}

function* linesOf({ text }: SourceFile): Generator<string> {
  for (let start = 0, end = 0; start < text.length; start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    yield text.slice(start, end);
  }
}

function lineOf({ file, line }: Position): string {
  return file.number === 0 ? String(line) : `${file.number}-${line}`;
}

function* names(scope: Scope): Generator<string> {
  const { kind, at, entries } = scope.block;
  if (scope.parent && scope.symbols.length > 0) yield `\n${entries[0]?.names[0]?.text ?? kind} (line ${lineOf(at)})`;
  for (const symbol of scope.symbols.flatMap<Symbol>((each) => (each.kind === "variable" ? family(each) : each))) {
    const indent = "  ".repeat(symbol.kind === "variable" ? lineage(symbol).length : 1);
    const meaning = symbol.kind === "variable" ? describeVariable(symbol) : symbol.kind;
    yield `${(indent + symbol.name).padEnd(34)} ${lineOf(symbol.at).padStart(7)}  ${meaning}`;
  }
  for (const inner of scope.children.values()) yield* names(inner);
}

function describeVariable({ attributes: { dimensions, size }, type, packed, parent, storage }: Variable): string {
  const extent = ({ value }: Extent): string =>
    value.kind === "number" ? value.text : value.kind === "star" ? "*" : "...";
  const bounds = dimensions?.map(
    ({ lower, upper }) => (lower && lower.value !== upper.value ? `${extent(lower)}:` : "") + extent(upper),
  );
  const typeName = describeType(type).replace(/^\w+/, (word) => (size ? `${word} (${extent(size)})` : word));
  return [bounds && `(${bounds.join(", ")})`, typeName, packed && "unaligned", !parent && storage]
    .filter(Boolean)
    .join(" ");
}

function* objectCode(object: ObjectSegment, withInstructions: boolean): Generator<string> {
  const octal = (value: number): string => value.toString(8).padStart(8);
  yield* ["", "STORAGE REQUIREMENTS (octal)", "section        start  length"];
  for (const [name, { offset, length }] of Object.entries(object.sections))
    yield name.padEnd(12) + octal(offset) + octal(length);
  yield* ["", withInstructions ? "INSTRUCTIONS" : "STATEMENT MAP"];
  for (const { entry, source, offset, text } of disassemble(object)) {
    if (entry !== undefined) yield `\nENTRY TO ${entry}`;
    const where =
      source && `STATEMENT ON LINE ${source.line}${source.file > 0 ? ` OF ${object.symbols.files[source.file]}` : ""}`;
    if (where) yield withInstructions ? " ".repeat(22) + where : `${octal(offset)}  ${where}`;
    if (withInstructions) yield text;
  }
}
