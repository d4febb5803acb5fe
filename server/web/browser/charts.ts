// The panel's two pictures: the core map, and the page faults of each recent second.
import { styleValue } from "./dom.ts";
import { FRAME, FREE_FRAME, type MachineState } from "./messages.ts";

/** Core fills from its low end, so while most of it is free only that end is shown, in larger cells. */
const FEWEST_FRAMES_SHOWN = 256;
const IDLE_OPACITY = 0.4;

/** Gives the canvas one pixel for each of the screen's, which also clears it. */
function prepare(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
  return canvas.getContext("2d")!;
}

function framesWorthShowing({ map, hand }: MachineState["core"]): number {
  const highest = Math.max(
    hand,
    Array.from(map).findLastIndex((code) => code.charCodeAt(0) !== FREE_FRAME),
  );
  let count = FEWEST_FRAMES_SHOWN;
  while (count <= highest) count *= 2;
  return Math.min(count, map.length);
}

export function drawCoreMap(canvas: HTMLCanvasElement, core: MachineState["core"]): void {
  const context = prepare(canvas);
  const [own, other, free, ground, text] = ["accent", "other", "line", "ground", "text"].map(styleValue);
  const count = framesWorthShowing(core);
  const columns = Math.min(count, 2 ** Math.round(Math.log2((count * canvas.width) / canvas.height) / 2));
  const [width, height] = [canvas.width / columns, canvas.height / Math.ceil(count / columns)];
  const gap = Math.max(1, Math.round(Math.min(width, height) / 8));

  function cell(frame: number): [x: number, y: number, width: number, height: number] {
    const [column, row] = [frame % columns, Math.floor(frame / columns)];
    const [x, y] = [Math.round(column * width), Math.round(row * height)];
    return [x, y, Math.round((column + 1) * width) - x - gap, Math.round((row + 1) * height) - y - gap];
  }

  for (let frame = 0; frame < count; frame++) {
    const marks = core.map.charCodeAt(frame) - FREE_FRAME;
    const [x, y, wide, high] = cell(frame);
    context.globalAlpha = marks & FRAME.used ? 1 : IDLE_OPACITY;
    context.fillStyle = (marks & FRAME.own ? own : marks & FRAME.filled ? other : free)!;
    context.fillRect(x, y, wide, high);
    if (!(marks & FRAME.modified)) continue;
    const dot = Math.ceil(Math.min(wide, high) / 3);
    context.globalAlpha = 1;
    context.fillStyle = ground!;
    context.fillRect(x + ((wide - dot) >> 1), y + ((high - dot) >> 1), dot, dot);
  }

  const [x, y, wide, high] = cell(core.hand);
  context.globalAlpha = 1;
  context.strokeStyle = text!;
  context.lineWidth = Math.max(2 * devicePixelRatio, gap);
  context.strokeRect(x + 1, y + 1, wide - 1, high - 1);
}

export interface FaultCounts {
  site: number;
  own: number;
}

/** `seconds` runs from oldest to newest. Heights go by square root, so that one fault still shows beside thousands. */
export function drawFaultChart(canvas: HTMLCanvasElement, seconds: FaultCounts[]): void {
  const context = prepare(canvas);
  const width = canvas.width / seconds.length;
  const peak = Math.max(16, ...seconds.map(({ site }) => site));
  const heightOf = (faults: number): number => Math.ceil(Math.sqrt(faults / peak) * canvas.height);
  const [own, other, base] = ["accent", "other", "line"].map(styleValue);
  seconds.forEach((faults, index) => {
    const bar = (colour = "", height: number): void => {
      context.fillStyle = colour;
      context.fillRect(Math.round(index * width), canvas.height - height, Math.floor(width * 0.8), height);
    };
    bar(base, 2 * devicePixelRatio);
    bar(other, heightOf(faults.site));
    bar(own, heightOf(Math.min(faults.own, faults.site)));
  });
}
