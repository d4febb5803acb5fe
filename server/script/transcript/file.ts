// A transcript on the host's disk: all of a plain file, or the `trewa-script` blocks of a Markdown one.
// It is read however an editor saved it, and written back in the same form.
import { isUtf8 } from "node:buffer";
import { readFileSync, realpathSync, renameSync, statSync, writeFileSync, chmodSync } from "node:fs";
import { decodeSourceText } from "../../../store/vocabulary/source-text.ts";

/** Far more than anyone would read. */
const MAX_TRANSCRIPT_BYTES = 8 * 1024 * 1024;

/** A fault of the transcript itself. Lines count from 1. */
export class ScriptError extends Error {
  readonly line: number | undefined;

  constructor(line: number | undefined, message: string) {
    super(message);
    this.line = line;
  }
}

interface TranscriptFile {
  lines: string[];
  save(lines: string[]): void;
}

export function readHostFile(path: string, line?: number, most = Infinity): Buffer {
  try {
    if (statSync(path).size <= most) return readFileSync(path);
  } catch (error) {
    throw new ScriptError(line, `Cannot read ${path} (${(error as NodeJS.ErrnoException).code}).`);
  }
  throw new ScriptError(line, `${path} is longer than ${most} bytes.`);
}

export function decodeLines(saved: Buffer): string[] {
  return decodeSourceText(saved.toString("latin1"))
    .split("\n")
    .map((text, index) => {
      const bytes = Buffer.from(text, "latin1");
      if (isUtf8(bytes) && !text.includes("\0")) return bytes.toString();
      throw new ScriptError(index + 1, "This line is not text in UTF-8 or UTF-16. Save the file as UTF-8.");
    });
}

function encodeLike(saved: Buffer, lines: string[]): Buffer {
  const old = saved.toString("latin1");
  const ending = /\r\0?\n/.test(old) ? "\r\n" : old.includes("\n") ? "\n" : old.includes("\r") ? "\r" : "\n";
  const mark = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/.test(old) ? "\ufeff" : "";
  const text = mark + lines.join(ending);
  if (/^(\xff\xfe|[^\0]\0)/.test(old)) return Buffer.from(text, "utf16le");
  return /^(\xfe\xff|\0)/.test(old) ? Buffer.from(text, "utf16le").swap16() : Buffer.from(text);
}

export function openTranscript(path: string): TranscriptFile {
  const saved = readHostFile(path, undefined, MAX_TRANSCRIPT_BYTES);
  return {
    lines: decodeLines(saved),
    save(lines) {
      if (!readHostFile(path).equals(saved)) throw new ScriptError(undefined, "It changed while it was running.");
      const target = realpathSync(path);
      const draft = `${target}.${process.pid}.new`;
      writeFileSync(draft, encodeLike(saved, lines));
      chmodSync(draft, statSync(target).mode);
      renameSync(draft, target);
    },
  };
}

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
