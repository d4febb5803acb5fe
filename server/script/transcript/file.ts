// A transcript on the host's disk, however an editor saved it. It is written back in the same form.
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

export interface TranscriptFile {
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
