// The source lines that an object's code came from, read from the files that lie beside the object.
import { readText } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import { directoryOf, entryNameProblem, joinPath } from "../../store/vocabulary/pathnames.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";

/** Files are kept for the length of one command, but only this many at once. */
const MAX_FILES_KEPT = 4;
const MAX_LINE_SHOWN = 200;

export class SourceLines {
  private readonly process: ProcessView;
  private readonly files = new Map<string, string[]>();

  constructor(process: ProcessView) {
    this.process = process;
  }

  /** Undefined if the file cannot be read, or has changed since the object was made and so might mislead. */
  async line(objectPath: string, file: string | undefined, line: number): Promise<string | undefined> {
    if (file === undefined || entryNameProblem(file)) return undefined;
    const key = `${objectPath} ${file}`;
    if (!this.files.has(key)) {
      if (this.files.size >= MAX_FILES_KEPT) this.files.clear();
      this.files.set(key, (await unlessStatus(this.read(objectPath, joinPath(directoryOf(objectPath), file)))) ?? []);
    }
    return this.files.get(key)?.[line - 1]?.trim().slice(0, MAX_LINE_SHOWN);
  }

  private async read(objectPath: string, path: string): Promise<string[]> {
    const { gates } = this.process;
    const [object, source] = [await gates.status(objectPath, true), await gates.status(path, true)];
    if (source.kind === "link" || object.kind === "link" || source.contentsModifiedAt > object.contentsModifiedAt)
      return [];
    return decodeSourceText(await readText(gates, path, CHARACTERS_PER_SEGMENT)).split("\n");
  }
}
