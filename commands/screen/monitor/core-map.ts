// Core memory as a picture. A small core gets a labelled tile for each frame; a large one, several frames to a mark.
import type { CoreMap, FrameView } from "../../../process/gates/metering.ts";
import type { Canvas, Style } from "../../../shell/terminal/canvas.ts";
import { octal } from "../../../store/vocabulary/words.ts";
import { grouped, groupedCount, paintHeading, STYLES } from "../appearance.ts";

/** Room for the clock hand and a label such as `234|17`. */
const TILE_WIDTH = 9;

/** In order of interest: a mark that stands for several frames shows the first kind among them. */
const KINDS = [
  { meaning: "yours", glyph: "■", colour: 37, has: (frame) => frame?.page !== undefined },
  { meaning: "modified", glyph: "◆", colour: 172, has: (frame) => frame?.modified === true },
  { meaning: "used", glyph: "●", colour: 68, has: (frame) => frame?.used === true },
  { meaning: "idle", glyph: "○", colour: 245, has: (frame) => frame !== null },
  { meaning: "free", glyph: "·", colour: 242, has: () => true },
] satisfies { meaning: string; glyph: string; colour: number; has(frame: FrameView | null): boolean }[];
const HAND = { glyph: "▶", style: { foreground: 196, bold: true } };

/** The rows that the map can put to use at this width, with its heading and legend. */
export function coreMapRows({ frames }: CoreMap, width: number, most: number): number {
  const tileRows = Math.ceil(frames.length / Math.max(1, Math.floor((width - 2) / TILE_WIDTH)));
  if (2 * tileRows + 2 <= most) return 2 * tileRows + 2;
  if (tileRows + 2 <= most) return tileRows + 2;
  const perMark = Math.ceil(frames.length / ((width - 2) * Math.max(1, most - 2)));
  return Math.min(most, 2 + Math.ceil(frames.length / perMark / (width - 2)));
}

export function paintCoreMap(canvas: Canvas, map: CoreMap, frameCount: number, freeCount: number): void {
  const grid = canvas.part(1, 1, canvas.width - 2, canvas.height - 2);
  if (grid.height === 0) return;
  const tiled = map.frames.length <= Math.floor(grid.width / TILE_WIDTH) * grid.height;
  const across = tiled ? Math.floor(grid.width / TILE_WIDTH) : grid.width;
  const perMark = Math.ceil(map.frames.length / (across * grid.height));
  // Tiles get a blank row between them if there is room.
  const pitch = tiled && 2 * Math.ceil(map.frames.length / across) <= grid.height ? 2 : 1;
  const scale = perMark * map.step > 1 ? `, ${perMark * map.step} to a mark` : "";
  paintHeading(canvas, `core (${groupedCount(frameCount, "frame")}, ${grouped(freeCount)} free${scale})`);

  for (let mark = 0; mark * perMark < map.frames.length; mark++) {
    const frames = map.frames.slice(mark * perMark, (mark + 1) * perMark);
    const { glyph, colour } = KINDS.find(({ has }) => frames.some(has))!;
    const [column, row] = [(mark % across) * (tiled ? TILE_WIDTH : 1), Math.floor(mark / across) * pitch];
    if (tiled) paintTile(grid.part(column + 1, row, TILE_WIDTH - 1, 1), frames[0] ?? null, glyph, colour);
    else grid.text(column, row, glyph, { foreground: colour });
    if (mark === Math.floor(map.hand / perMark)) grid.text(column, row, HAND.glyph, HAND.style);
  }

  const legend = canvas.row(canvas.height - 1);
  let column = 1;
  const explain = (glyph: string, style: Style, meaning: string): void => {
    column = legend.text(legend.text(column, 0, glyph, style) + 1, 0, meaning, STYLES.faint) + 2;
  };
  explain(HAND.glyph, HAND.style, "hand");
  for (const { glyph, colour, meaning } of KINDS) {
    const isLabelled = meaning === "yours" && tiled && canvas.width >= 72;
    explain(glyph, { foreground: colour }, isLabelled ? "yours (segment|page)" : meaning);
  }
}

function paintTile(tile: Canvas, frame: FrameView | null, glyph: string, colour: number): void {
  const style = frame ? { foreground: 16, background: colour } : { foreground: colour };
  const label = frame?.page ? `${octal(frame.page.segment)}|${frame.page.page}` : glyph;
  tile.fill(style).text(Math.max(0, Math.floor((tile.width - label.length) / 2)), 0, label, style);
}
