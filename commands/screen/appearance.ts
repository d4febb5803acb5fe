// How the full-screen tools look: colours, a title bar above and the keys below, and the form of numbers and times.
// Bars set both of their colours, and other text only a mid-tone, so all of it reads on dark and light terminals.
import { DateTime } from "luxon";
import type { Canvas, Style } from "../../shell/terminal/canvas.ts";
import { clusters, visible, widthOf } from "../../shell/terminal/characters.ts";

export const STYLES = {
  plain: {},
  strong: { bold: true },
  faint: { foreground: 244 },
  heading: { foreground: 37, bold: true },
  directory: { foreground: 33, bold: true },
  link: { foreground: 170 },
  good: { foreground: 35 },
  busy: { foreground: 172 },
  bad: { foreground: 167 },
  title: { foreground: 255, background: 24 },
  toolName: { foreground: 16, background: 80, bold: true },
  selected: { foreground: 231, background: 31, bold: true },
  keyBar: { foreground: 250, background: 236 },
  key: { foreground: 80, background: 236, bold: true },
  warning: { foreground: 16, background: 221 },
} satisfies Record<string, Style>;

export type KeyHint = readonly [key: string, meaning: string];

/**
 * Paints the bars and returns the canvas between them. The keys take a second row if they need it and there is room.
 * During a question, `keysNow` are shown in their place, in the same rows.
 */
export function paintBars(
  canvas: Canvas,
  tool: string,
  subject: string,
  state: string,
  keys: KeyHint[],
  keysNow: KeyHint[] = keys,
): Canvas {
  const title = canvas.row(0).fill(STYLES.title);
  const start = title.text(0, 0, ` ${tool} `, STYLES.toolName) + 1;
  const stateStart = Math.max(start, canvas.width - widthOf(state) - 1);
  title.text(start, 0, keepEnd(subject, stateStart - start - 2), { ...STYLES.title, bold: true });
  title.text(stateStart, 0, state, STYLES.title);

  const keyRows = Math.min(wrapHints(keys, canvas.width).length, canvas.height < 10 ? 1 : 2);
  const bars = canvas.part(0, canvas.height - keyRows).fill(STYLES.keyBar);
  wrapHints(keysNow, canvas.width).forEach((hints, index) => {
    const bar = bars.row(index);
    let column = 1;
    for (const [key, meaning] of hints) {
      column = bar.text(bar.text(column, 0, key, STYLES.key) + 1, 0, meaning, STYLES.keyBar) + 2;
    }
  });
  return canvas.part(0, 1, Infinity, canvas.height - 1 - keyRows);
}

function wrapHints(keys: KeyHint[], width: number): KeyHint[][] {
  const rows: KeyHint[][] = [];
  let column = Infinity;
  for (const hint of keys) {
    const hintWidth = widthOf(hint.join(" "));
    if (column + hintWidth > width) {
      rows.push([]);
      column = 1;
    }
    rows.at(-1)!.push(hint);
    column += hintWidth + 2;
  }
  return rows;
}

/** Paints `── heading ─────` across a row, and returns the canvas below it. */
export function paintHeading(canvas: Canvas, heading: string, row = 0): Canvas {
  canvas.row(row).fill(STYLES.faint, "─").text(1, 0, ` ${heading} `, STYLES.heading);
  return canvas.part(0, row + 1);
}

/** Shortens from the left, as suits a pathname. */
export function keepEnd(text: string, width: number): string {
  const shown = [...clusters(visible(text))];
  if (widthOf(shown.join("")) <= width) return shown.join("");
  let kept = "";
  while (widthOf(shown.at(-1) + kept) < width) kept = shown.pop() + kept;
  return width > 0 ? `…${kept}` : "";
}

/** Rounded, with commas between the thousands. */
export function grouped(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}

export function groupedCount(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function clockTime(time: number): string {
  return DateTime.fromMillis(time).toFormat("yyyy-MM-dd HH:mm");
}

/** Breaks text at blanks where it can. */
export function wrapWords(text: string, width: number): string[] {
  const lines: string[] = [];
  for (let rest = text.replaceAll("\n", " "); rest !== "";) {
    const blank = rest.length <= width ? rest.length : rest.lastIndexOf(" ", width);
    const end = blank > 0 ? blank : Math.max(1, width);
    lines.push(rest.slice(0, end));
    rest = rest.slice(end).trimStart();
  }
  return lines;
}
