// A segment's contents on the whole screen.
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { type KeyHint, paintFrame } from "../appearance.ts";
import { moveInList } from "../scrolling.ts";
import type { Contents } from "./contents.ts";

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
    const body = paintFrame(canvas, "browse", this.path, state, hints).part(1, 0);
    this.size = { width: body.width, height: body.height };
    contents.paint(body, this.top, this.left);
  }
}
