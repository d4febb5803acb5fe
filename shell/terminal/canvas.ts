// A rectangle of a full screen to paint on. Whatever is painted is clipped to it, and made safe to send.
import type { CellRow } from "./blessed.ts";
import { clusters, glyphsOf, widthOf } from "./characters.ts";

/** Colours are numbers in the 256-colour palette; the terminal's own are used where none is given. */
export interface Style {
  foreground?: number;
  background?: number;
  bold?: boolean;
  inverse?: boolean;
}

export interface Surface {
  readonly rows: CellRow[];
  cursor: { column: number; row: number } | undefined;
}

const DEFAULT_COLOUR = 0x1ff;
const [BOLD, INVERSE] = [1, 8];

function attributesOf({ foreground = DEFAULT_COLOUR, background = DEFAULT_COLOUR, bold, inverse }: Style): number {
  return (((bold ? BOLD : 0) | (inverse ? INVERSE : 0)) << 18) | (foreground << 9) | background;
}

export class Canvas {
  readonly width: number;
  readonly height: number;
  private readonly surface: Surface;
  private readonly left: number;
  private readonly top: number;

  constructor(surface: Surface, left: number, top: number, width: number, height: number) {
    this.surface = surface;
    this.left = left;
    this.top = top;
    this.width = Math.max(0, width);
    this.height = Math.max(0, height);
  }

  /** A part of this canvas, reaching to its right and bottom edges unless a size is given. */
  part(column: number, row: number, width = Infinity, height = Infinity): Canvas {
    const [left, top] = [Math.max(0, column), Math.max(0, row)];
    const size = [Math.min(width, this.width - left), Math.min(height, this.height - top)] as const;
    return new Canvas(this.surface, this.left + left, this.top + top, ...size);
  }

  row(row: number): Canvas {
    return this.part(0, row, Infinity, 1);
  }

  fill(style: Style = {}, glyph = " "): this {
    const attributes = attributesOf(style);
    for (let row = 0; row < this.height; row++) {
      for (let column = 0; column < this.width; column++) this.put(column, row, attributes, glyph);
    }
    return this;
  }

  /**
   * Paints one line of Unicode text, which may start left of the canvas. Tab stops count from `tabOrigin`.
   * Returns the column after the text, which is past the width if it was cut.
   */
  text(column: number, row: number, unicode: string, style: Style = {}, tabOrigin: number = column): number {
    const attributes = attributesOf(style);
    // Half of a wide character cannot be painted over: the rest of it has to go.
    const before = this.surface.rows[this.top + row]?.[this.left + column - 1];
    if (before && unicode !== "" && widthOf(before[1]) === 2) before[1] = " ";
    let at = column;
    let last: [number, string] | undefined;
    for (const cluster of clusters(unicode)) {
      if (at > this.width) break;
      for (const character of glyphsOf(cluster, at - tabOrigin).join("")) {
        const width = widthOf(character);
        if (width === 0) {
          if (last) last[1] += character;
          continue;
        }
        last = at + width <= this.width ? this.put(at, row, attributes, character) : undefined;
        if (width === 2) this.put(at + 1, row, attributes, " ");
        at += width;
      }
    }
    return at;
  }

  placeCursor(column: number, row: number): void {
    this.surface.cursor = { column: this.left + Math.min(column, this.width - 1), row: this.top + row };
  }

  private put(column: number, row: number, attributes: number, glyph: string): [number, string] | undefined {
    if (column < 0 || column >= this.width || row < 0 || row >= this.height) return undefined;
    const cells = this.surface.rows[this.top + row]!;
    const cell = cells[this.left + column]!;
    cell[0] = attributes;
    cell[1] = glyph;
    cells.dirty = true;
    return cell;
  }
}
