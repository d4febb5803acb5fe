// Finds the lines that are transcript: all of a plain file, or the `trewa-script` blocks of a Markdown one.
import { ScriptError } from "./file.ts";

export const FORMAT_NAME = "trewa-script";

export interface SourceLine {
  /** In the file, from 1. */
  number: number;
  /** What comes before `text` in the file: the indentation of its block. */
  margin: string;
  text: string;
  /** The nearest fenced block above that is not a transcript. */
  above?: string;
}

export function plainSource(lines: string[]): SourceLine[] {
  return lines.map((text, index) => ({ number: index + 1, margin: "", text }));
}

export function markdownSource(lines: string[]): SourceLine[] {
  const source: SourceLine[] = [];
  let above: string | undefined;
  for (let index = 0; index < lines.length; index++) {
    const [, margin = "", fence, label = ""] = /^( *)(`{3,}|~{3,})([^`]*)$/.exec(lines[index]!) ?? [];
    if (!fence) continue;
    const first = index + 1;
    const closes = (line: string): boolean => line.startsWith(fence) && line.replaceAll(fence[0]!, "") === "";
    for (index++; index < lines.length && !closes(lines[index]!.trim());) index++;
    const texts = lines.slice(first, index).map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
    if (label.trim().split(/\s/)[0] !== FORMAT_NAME) above = texts.map((text) => `${text}\n`).join("");
    else if (index === lines.length) throw new ScriptError(first, "This block is never closed.");
    else {
      // The fence stands for the version line, and keeps a block from going on with the last step of the one before.
      source.push({ number: first, margin, text: label.trim() });
      for (const [row, text] of texts.entries()) source.push({ number: first + row + 1, margin, text, above });
    }
  }
  return source;
}
