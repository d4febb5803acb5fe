// The start of a segment's contents, as lines of text or as words in octal, and the view that scrolls through it.
import type { Gates } from "../../../process/gates/gates.ts";
import { withFile } from "../../../process/io/files.ts";
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { decodeText } from "../../../shell/terminal/characters.ts";
import { CHARACTERS_PER_PAGE, CHARACTERS_PER_WORD, octal, wordsFromText } from "../../../store/vocabulary/words.ts";
import { type KeyHint, paintBars, STYLES } from "../appearance.ts";
import { moveInList } from "../scrolling.ts";

const OFFSET_WIDTH = 8;
const WORD_WIDTH = 13;

export class Contents {
  private readonly text: string;
  private readonly lines: string[];
  /** Whether the segment has more than was read. */
  readonly isCut: boolean;
  inOctal: boolean;

  private constructor(text: string, isCut: boolean) {
    this.text = text;
    this.lines = text === "" ? [] : decodeText(text).replace(/\n$/, "").split("\n");
    this.isCut = isCut;
    this.inOctal = /[\0\u0100-\u01ff]/.test(text);
  }

  /** A segment that keeps no bit count, such as a stack, is read as far as its length. */
  static read(gates: Gates, path: string, limit: number): Promise<Contents> {
    return withFile(gates, path, async (file) => {
      const size = file.length || file.status.currentLength * CHARACTERS_PER_PAGE;
      return new Contents(await file.read(0, Math.min(size, limit)), size > limit);
    });
  }

  rowCount(width: number): number {
    return this.inOctal ? Math.ceil(this.text.length / CHARACTERS_PER_WORD / wordsAcross(width)) : this.lines.length;
  }

  paint(canvas: Canvas, top: number, left: number): void {
    const rows = Math.min(canvas.height, this.rowCount(canvas.width) - top);
    if (this.text === "") canvas.text(0, 0, "(empty)", STYLES.faint);
    for (let row = 0; row < rows; row++) {
      if (this.inOctal) this.paintWords(canvas.row(row), top + row);
      else if (canvas.text(-left, row, this.lines[top + row]!) > canvas.width) {
        canvas.text(canvas.width - 1, row, "›", STYLES.busy);
      }
    }
  }

  private paintWords(row: Canvas, index: number): void {
    const across = wordsAcross(row.width);
    const text = this.text.slice(index * across * CHARACTERS_PER_WORD, (index + 1) * across * CHARACTERS_PER_WORD);
    row.text(0, 0, octal(index * across, 6), STYLES.faint);
    wordsFromText(text).forEach((word, place) => {
      row.text(OFFSET_WIDTH + place * WORD_WIDTH, 0, octal(word, 12), word === 0 ? STYLES.faint : STYLES.plain);
    });
    row.text(OFFSET_WIDTH + across * WORD_WIDTH + 1, 0, text.replace(/[^ -~]/g, "."), STYLES.good);
  }
}

function wordsAcross(width: number): number {
  return [8, 4, 2].find((count) => OFFSET_WIDTH + 1 + count * (WORD_WIDTH + CHARACTERS_PER_WORD) <= width) ?? 1;
}

/** In characters: 64 pages. `print` and `dump_segment` reach the rest. */
export const MAX_VIEWED = 262_144;
const SIDEWAYS_STEP = 20;
/** Painting a line costs as much as has been scrolled out of sight. */
const MAX_SIDEWAYS = 400;

export class ContentsView {
  private readonly path: string;
  private readonly contents: Contents;
  private top = 0;
  private left = 0;
  private size = { width: 80, height: 1 };

  constructor(path: string, contents: Contents) {
    this.path = path;
    this.contents = contents;
  }

  press(key: string): void {
    const { width, height } = this.size;
    const tops = this.contents.rowCount(width) - height + 1;
    this.top = moveInList(key === " " ? "pagedown" : key, this.top, tops, height) ?? this.top;
    if (key === "right") this.left = Math.min(MAX_SIDEWAYS, this.left + SIDEWAYS_STEP);
    if (key === "left") this.left = Math.max(0, this.left - SIDEWAYS_STEP);
    if (key !== "o") return;
    this.contents.inOctal = !this.contents.inOctal;
    this.top = 0;
  }

  get isScrolledSideways(): boolean {
    return this.left > 0;
  }

  paint(canvas: Canvas): void {
    const contents = this.contents;
    const count = contents.rowCount(canvas.width - 1);
    this.top = Math.max(0, Math.min(this.top, count - 1));
    const hints: KeyHint[] = [
      ["↑↓←→", "Scroll"],
      ["Space", "Page"],
      ["O", contents.inOctal ? "Text" : "Octal"],
      ["Q", "Back"],
    ];
    const extent = contents.isCut ? " in the first 64 pages" : "";
    const state = `${contents.inOctal ? "row" : "line"} ${Math.min(count, this.top + 1)} of ${count}${extent}`;
    const body = paintBars(canvas, "browse", this.path, state, hints).part(1, 0);
    this.size = { width: body.width, height: body.height };
    contents.paint(body, this.top, this.left);
  }
}
