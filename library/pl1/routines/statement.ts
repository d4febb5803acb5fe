// One get or put statement while it runs.
import { charValue, toCharacters, type Value } from "../../../machine/numbers/conversion.ts";
import type { ProcessView } from "../../../process/view.ts";
import type { Operand } from "../../framework/arguments.ts";
import { converting, raiseLoss } from "../../framework/assignment.ts";
import { assignValue, readValue } from "../../framework/values.ts";
import { checkSizes, editedField, type Field, listedField, valueOfField, valueOfListed } from "../stream/fields.ts";
import { FormatCursor, isControlItem, StreamFault } from "../stream/format-list.ts";
import { InputStream } from "../stream/input-stream.ts";
import type { OutputStream } from "../stream/output-stream.ts";
import { type Opening, raiseOnFile, type StreamFile } from "./files.ts";

export class Statement {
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
