// The operators of the get and put statements. A function in a data list may run statements of its own, so each
// statement is known by the address of a variable in its frame.
import { formatPointer } from "../../../machine/calling/pointer.ts";
import { charValue, toCharacters, type Value } from "../../../machine/numbers/conversion.ts";
import { ringLocal } from "../../../process/execution/process-local.ts";
import type { ProcessView } from "../../../process/view.ts";
import { fail, StatusError } from "../../../store/vocabulary/status.ts";
import { withoutPadding } from "../../../store/vocabulary/text.ts";
import type { Arguments, Elements, Operand } from "../../framework/arguments.ts";
import { anyInteger, optional, rawText, text } from "../../framework/parameters.ts";
import { converting, raiseLoss } from "../../framework/signals.ts";
import { assignValue, readCharacters, readValue } from "../../framework/values.ts";
import { checkSizes, editedField, type Field, listedField, valueOfField, valueOfListed } from "../stream/fields.ts";
import { FormatCursor, isControlItem, StreamFault } from "../stream/format-list.ts";
import { InputStream, MAX_ITEM_LENGTH } from "../stream/input-stream.ts";
import { OutputStream } from "../stream/output-stream.ts";
import { fileAt, openFile, type Opening, raiseOnFile, type StreamFile } from "./files.ts";

/** A statement that a goto leaves is never ended, so past this many the oldest is forgotten. */
const MAX_STATEMENTS = 32;
const MAX_LIST_ARGUMENTS = 1024;

const statementsOf = ringLocal(() => new Map<string, Statement>());
const keyOf = async (args: Arguments): Promise<string> => formatPointer(await args.pointer(0));

async function statementOf(args: Arguments): Promise<Statement> {
  if (args.count > MAX_LIST_ARGUMENTS) throw new StatusError("too_many_args");
  const statement = statementsOf(args.process).get(await keyOf(args));
  if (!statement) fail("noalloc", `At most ${MAX_STATEMENTS} stream statements can be under way at once.`);
  return statement;
}

async function stringSource(process: ProcessView, source: Operand): Promise<Opening> {
  const text = await readCharacters(process, source);
  const lines = [text];
  const stream = new InputStream(() => Promise.resolve(lines.pop()));
  process.holdings.keep(stream, text.length);
  return { stream, flush: () => Promise.resolve() };
}

/** The target is assigned at the end, since the data list may still read it. */
function stringTarget(process: ProcessView, target: Operand): Opening {
  const room = target.type.kind === "char" ? target.type.length : 0;
  const checkpoint = (): Promise<void> | undefined => process.checkpoint();
  const stream = new OutputStream({
    print: false,
    lineSize: Infinity,
    pageSize: Infinity,
    onEndPage: () => Promise.resolve(),
    checkpoint,
  });
  let written = "";
  return {
    stream,
    flush() {
      written += stream.take();
      if (withoutPadding(written).length > room)
        throw new StreamFault(`The string has room for only ${room} characters.`);
      written = written.slice(0, room + 1);
      return Promise.resolve();
    },
    async finish() {
      await assignValue(process, target, charValue(written));
    },
  };
}

async function newStatement(args: Arguments): Promise<Statement> {
  const { process } = args;
  const [getting, medium] = [(await text.read(args, 1)) === "get", await args.operand(2)];
  if (medium.type.kind !== "file")
    return new Statement(process, getting ? await stringSource(process, medium) : stringTarget(process, medium));
  const file = await fileAt(args, 2);
  const opening = await openFile(process, file, { attributes: [getting ? "input" : "output"] });
  if (!opening || opening.stream instanceof InputStream !== getting) {
    fail("not_open", `The file ${file.name} is not open for ${getting ? "input" : "output"}.`);
  }
  return new Statement(process, opening, file);
}

export async function begin(args: Arguments): Promise<void> {
  const [statements, key, statement] = [statementsOf(args.process), await keyOf(args), await newStatement(args)];
  statements.delete(key);
  const [oldest = ""] = statements.keys();
  if (statements.size >= MAX_STATEMENTS) statements.delete(oldest);
  statements.set(key, statement);
}

export async function position(args: Arguments): Promise<void> {
  const [statement, option, count] = [
    await statementOf(args),
    await text.read(args, 1),
    await optional(anyInteger).read(args, 2),
  ];
  await statement.step(() => statement.control(option, count));
}

export async function transfer(args: Arguments): Promise<void> {
  const [statement, items, format] = [
    await statementOf(args),
    await args.elements(1),
    await optional(rawText).read(args, 2),
  ];
  const expressions: number[] = [];
  for (let index = 3; index < args.count; index++) expressions.push(await anyInteger.read(args, index));
  for (let index = 0; index < items.count; index++) {
    const item = items.operand(index);
    await statement.step(() =>
      format === undefined ? statement.listed(item) : statement.edited(item, format, expressions),
    );
    await args.process.checkpoint();
  }
}

function subscriptsOf({ bounds }: Elements, element: number): string {
  const subscripts = bounds.toReversed().map(({ low, high }) => {
    const subscript = low + (element % (high - low + 1));
    element = Math.floor(element / (high - low + 1));
    return subscript;
  });
  return bounds.length === 0 ? "" : `(${subscripts.toReversed().join(",")})`;
}

/** The element that `name` or `name(1,2)` stands for. */
function elementNamed(variables: Map<string, Elements>, written: string): Operand | undefined {
  const [name = "", list] = written.split(/[()]/, 2);
  const subscripts = list?.split(",", 16).map(Number) ?? [];
  const elements = variables.get(name);
  if (elements?.bounds.length !== subscripts.length) return undefined;
  let index = 0;
  for (const [axis, { low, high }] of elements.bounds.entries()) {
    const subscript = subscripts[axis] ?? NaN;
    if (!Number.isInteger(subscript) || subscript < low || subscript > high) return undefined;
    index = index * (high - low + 1) + subscript - low;
  }
  return elements.operand(index);
}

export async function transferData(args: Arguments): Promise<void> {
  const { process } = args;
  const statement = await statementOf(args);
  const { stream } = statement;
  const variables = new Map<string, Elements>();
  for (let index = 1; index + 1 < args.count; index += 2) {
    variables.set((await text.read(args, index)).slice(0, MAX_ITEM_LENGTH), await args.elements(index + 1));
    await process.checkpoint();
  }

  if (stream instanceof InputStream) {
    return statement.step(async () => {
      for (let read = await stream.readAssignment(); read; read = await stream.readAssignment()) {
        const target = elementNamed(variables, read.name);
        await (target
          ? statement.store(target, read.item, valueOfListed)
          : statement.unknownName(`${read.name}=${read.item}`));
        await process.checkpoint();
      }
    });
  }
  for (const [name, elements] of variables) {
    for (let index = 0; index < elements.count; index++) {
      const value = listedField(await readValue(process, elements.operand(index)), true);
      await statement.step(() => statement.writeData(`${name}${subscriptsOf(elements, index)}=${value}`));
    }
  }
}

export async function end(args: Arguments): Promise<void> {
  const statement = await statementOf(args);
  await statement.step(() => statement.finish());
  statementsOf(args.process).delete(await keyOf(args));
}

/** One get or put statement while it runs. */
class Statement {
  readonly stream: InputStream | OutputStream;
  private readonly process: ProcessView;
  private readonly opening: Opening;
  private readonly file: StreamFile | undefined;
  /** The newest item of `put data` waits here, since the last one ends with a semicolon. */
  private heldData: string | undefined;
  private cursor: FormatCursor | undefined;
  /** An on-unit has returned from endfile or the like, so the rest of the statement does nothing. */
  private abandoned = false;

  constructor(process: ProcessView, opening: Opening, file?: StreamFile) {
    this.process = process;
    this.opening = opening;
    this.stream = opening.stream;
    this.file = file;
  }

  /** Does a part of the statement, raises whatever condition it meets, and sends on what it wrote. */
  async step(work: () => Promise<void>): Promise<void> {
    if (this.abandoned) return;
    try {
      await work();
      await this.opening.flush();
    } catch (error) {
      if (!(error instanceof StreamFault)) throw error;
      this.abandoned = true;
      await raiseOnFile(this.process, this.file, this.file ? error.condition : "error", error.message);
    }
  }

  async control(name: string, count = 1): Promise<void> {
    const { stream } = this;
    if (name === "skip") return stream.skip(count);
    if (name === "col" || name === "column") return stream.toColumn(count);
    if (name === "x") return stream.space(count);
    if (stream instanceof InputStream) throw new StreamFault(`The ${name} option is for output only.`);
    return name === "page" ? stream.newPage() : stream.toLine(count);
  }

  async listed(item: Operand): Promise<void> {
    const { stream, process } = this;
    if (!(stream instanceof InputStream))
      return stream.writeListed(listedField(await readValue(process, item), !stream.layout.print));
    const text = await stream.readListed();
    if (text !== undefined) await this.store(item, text, valueOfListed);
  }

  async edited(item: Operand, format: string, expressions: number[]): Promise<void> {
    const { stream, process } = this;
    const field = await this.nextField(format, expressions);
    if (stream instanceof InputStream) {
      const width = field.picture?.length ?? field.sizes[0];
      return this.store(item, await (width === undefined ? stream.readLine() : stream.read(width)), (text) =>
        valueOfField(text, field),
      );
    }
    const { text, fits } = await converting(process, await readValue(process, item), (value) =>
      editedField(value, field),
    );
    if (!fits) await raiseLoss(process, "size");
    await stream.write(text);
  }

  async store(target: Operand, text: string, interpret: (text: string) => Value): Promise<void> {
    const { process } = this;
    const attempt = (source: Value): ReturnType<typeof assignValue> =>
      assignValue(process, target, interpret(toCharacters(source)));
    const loss = await converting(process, charValue(text), attempt, { fileName: this.file?.name });
    if (loss) await raiseLoss(process, loss);
  }

  async writeData(item: string | undefined): Promise<void> {
    const { stream, heldData } = this;
    this.heldData = item;
    if (heldData !== undefined && !(stream instanceof InputStream))
      await stream.writeListed(heldData, item ? " " : ";");
  }

  async finish(): Promise<void> {
    await this.writeData(undefined);
    await this.opening.flush();
    await this.opening.finish?.();
  }

  unknownName(field: string): Promise<void> {
    return raiseOnFile(this.process, this.file, "name", `${field} names nothing in the data list.`, field);
  }

  /** Obeys the control items that come before the next data item. */
  private async nextField(format: string, expressions: number[]): Promise<Field> {
    const cursor = (this.cursor = this.cursor?.text === format ? this.cursor : new FormatCursor(format));
    cursor.expressions = expressions;
    for (;;) {
      const item = cursor.next();
      if ("picture" in item) return { ...item, sizes: [] };
      const field = { name: item.name, sizes: item.terms.map((term) => cursor.evaluate(term)) };
      if (!isControlItem(item)) {
        checkSizes(field);
        return field;
      }
      await this.control(field.name, field.sizes[0]);
      await this.opening.flush();
      await this.process.checkpoint();
    }
  }
}
