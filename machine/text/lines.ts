// Lines within a text. A line includes its newline, which only the last may lack.

/** From `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Just past the line that holds `position`. */
export function endOfLine(text: string, position: number): number {
  return text.indexOf("\n", position) + 1 || text.length;
}

export function lineAt(text: string, position: number): Span {
  return { start: position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1, end: endOfLine(text, position) };
}

export function* linesIn(text: string): Generator<string> {
  for (let start = 0, end; start < text.length; start = end) {
    end = endOfLine(text, start);
    yield text.slice(start, end);
  }
}

/** What long work needs in order to give way to others. A process will do. */
export interface Pausable {
  /** Where work that keeps much more than the text it has read says so. */
  readonly holdings?: { take(bytes: number): void };
  checkpoint(): Promise<void> | undefined;
}

const LINES_PER_CHECKPOINT = 4096;

/** Passes up to `most` lines from `position`. Gives how many there were, and where the last of them ends. */
export async function passLines(
  text: string,
  process: Pausable,
  position = 0,
  most = Infinity,
): Promise<{ count: number; end: number }> {
  let count = 0;
  for (; count < most && position < text.length; position = endOfLine(text, position)) {
    if (++count % LINES_PER_CHECKPOINT === 0) await process.checkpoint();
  }
  return { count, end: position };
}

export async function countLines(text: string, process: Pausable): Promise<number> {
  return (await passLines(text, process)).count;
}

const PIECE_LENGTH = 32_768;

/** Converts a long text a piece at a time. `convert` is also told where its piece begins. */
export async function convertPatiently(
  text: string,
  process: Pausable,
  convert: (piece: string, start: number) => string,
): Promise<string> {
  let converted = convert(text.slice(0, PIECE_LENGTH), 0);
  for (let start = PIECE_LENGTH; start < text.length; start += PIECE_LENGTH) {
    await process.checkpoint();
    converted += convert(text.slice(start, start + PIECE_LENGTH), start);
  }
  return converted;
}

const BATCH_LENGTH = 4096;

/** Joins short pieces of output into fewer, since each write is a call through a gate or a switch. */
export function* batched(pieces: Iterable<string>): Generator<string> {
  let batch = "";
  for (const piece of pieces) {
    if ((batch += piece).length < BATCH_LENGTH) continue;
    yield batch;
    batch = "";
  }
  if (batch !== "") yield batch;
}
