// Lays out the manual's Markdown as plain text for a terminal. It knows the subset that the manual uses: headings,
// paragraphs, lists, tables, code blocks, comments, and within a line code spans, links, pictures and emphasis.
import { fill } from "../../machine/text/filling.ts";
import { textFromUnicode, unicodeFromText } from "../../store/vocabulary/text.ts";

/** A comment, a fenced block, or else the lines up to an empty one. */
const BLOCK = /^<!--[^]*?-->|^ *(`{3,})[^]*?^ *\1$|^.+(?:\n(?! *```|<!--).+)*/gm;
const INLINE = new RegExp(
  [
    /(?<ticks>`+)(?<code>.+?)(?<!`)\k<ticks>(?!`)/,
    /\\(?<escaped>[^a-zA-Z\d\s])/,
    /(?<picture>!?)\[(?<linked>(?:[^\]`]|`[^`]*`)+)\]\([^)]+\)/,
    /<(?<address>https?:[^>]+)>/,
    /(?<![\w$])_(?<stressed>\S.*?)_(?!\w)/,
    /\*\*/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gs",
);
/** The indentation of a paragraph, with its marker if it is an item of a list. */
const MARGIN = /^ *(?:- |\d+\. |> )?/;
/** A table's last column is wrapped only if it can be this wide. */
const LEAST_WRAPPED_COLUMN = 30;
const GUTTER = "  ";

/** Code is put in quotes, unless it has quotes of its own: then it keeps its backquotes. */
const quoted = (code: string): string => (code.includes('"') ? `\`${code}\`` : `"${code}"`);

function withoutMarkup(markdown: string, showCode = quoted): string {
  return markdown.replace(INLINE, (...match) => {
    const { code, escaped, picture, linked, address, stressed } = match.at(-1) as Record<string, string | undefined>;
    if (code !== undefined) return showCode(code.replace(/^ (.+) $/, "$1"));
    return picture ? "" : (escaped ?? address ?? withoutMarkup(linked ?? stressed ?? "", showCode));
  });
}

/** Fills text after a margin, and indents its later lines further. */
export function hanging(text: string, width: number, margin: string): string[] {
  return fill(text, width - 2, margin).map((line, index) => (index === 0 ? line : `  ${line}`));
}

function prose(block: string, width: number): string[] {
  return block.split(/\n(?= *(?:- |\d+\. ))/).flatMap((item) => {
    const [margin = ""] = MARGIN.exec(item) ?? [];
    const [first = "", ...others] = withoutMarkup(item.slice(margin.length).replace(/^> /gm, "")).split("<br>");
    return [...fill(first, width, margin), ...others.flatMap((line) => fill(line, width, " ".repeat(margin.length)))];
  });
}

/** A transcript marks an error message with "!", which a terminal would not show. */
function fenced(block: string): string[] {
  const [fence = "", ...lines] = block.split("\n").slice(0, -1);
  return lines.map((line) => `  ${fence.endsWith("trewa-script") ? line.replace(/^! /, "  ") : line}`);
}

function cellsOf(row: string): string[] {
  const cells = row.split(/(?<!\\)\|/).slice(1, -1);
  return cells.map((cell) => {
    const text = cell.trim().replaceAll("\\|", "|").replaceAll("<br>", " ");
    // Quotes set code apart from words, so a cell that has no words needs none.
    return withoutMarkup(text, /^(`[^`]+`[, ]*)+$/.test(text) ? String : quoted);
  });
}

/** A table keeps its columns if they fit. Otherwise each row's first cell heads the others, which are labelled. */
function table(block: string, width: number): string[] {
  const [heads = [], , ...rows] = block.split("\n").map(cellsOf);
  const widths = heads.map((_, column) => Math.max(...[heads, ...rows].map((row) => row[column]?.length ?? 0)));
  const beforeLast = (row: string[]): string =>
    GUTTER + widths.slice(0, -1).reduce((line, size, column) => line + (row[column] ?? "").padEnd(size) + GUTTER, "");
  const room = width - beforeLast(heads).length;
  if (room >= Math.min(LEAST_WRAPPED_COLUMN, widths.at(-1) ?? 0)) {
    const rules = widths.map((size, column) => "-".repeat(column === widths.length - 1 ? Math.min(size, room) : size));
    return [heads, rules, ...rows].flatMap((row) => fill(row.at(-1) ?? "", width, beforeLast(row)));
  }
  return rows.flatMap(([first = "", ...others], index) => {
    const labelled = others.flatMap((cell, column) => {
      const label = heads[column + 1] ? `${heads[column + 1]}: ` : "";
      return cell === "" ? [] : hanging(label + cell, width, "    ");
    });
    // A row that has only its first cell is a heading within the table.
    return [...(index > 0 ? [""] : []), ...fill(first, width, labelled.length > 0 ? "  " : ""), ...labelled];
  });
}

function linesOf(block: string, width: number): string[] {
  if (block.startsWith("<!--")) return [];
  if (/^ *```/.test(block)) return fenced(block);
  if (block.startsWith("    ")) return block.split("\n");
  if (block.startsWith("|")) return table(block, width);
  const [, level, heading = ""] = /^(#+) (.*)/.exec(block) ?? [];
  if (level === undefined) return prose(block, width);
  // Code keeps its letters as they must be typed.
  const capitals = heading.replace(/(`[^`]*`)|[^`]+/g, (words, code) => (code ? words : words.toUpperCase()));
  return fill(withoutMarkup(level === "#" ? heading : capitals), width);
}

/** Gives a block at a time, so that the caller can let others run. Both sides are Multics text, which holds UTF-8. */
export function* plainBlocks(markdown: string, width: number): Generator<string> {
  for (const [block] of unicodeFromText(markdown).matchAll(BLOCK)) {
    const lines = linesOf(block, width).map((line) => line.trimEnd());
    if (lines.some(Boolean)) yield textFromUnicode(lines.join("\n"));
  }
}

export const plainText = (markdown: string, width: number): string => [...plainBlocks(markdown, width)].join("\n\n");

/** The headings of a page, as Markdown. */
export function outlineOf(markdown: string): string {
  return (markdown.match(BLOCK) ?? []).filter((block) => block.startsWith("#")).join("\n\n");
}
