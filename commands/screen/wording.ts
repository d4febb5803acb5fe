// Numbers, times and text as the full-screen tools show them.
import { DateTime } from "luxon";
import { clusters, visible, widthOf } from "../../shell/terminal/characters.ts";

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
