// What Tab does with the candidates that it is given: add what they all share, or else list them.
import type { Completion } from "../../process/io/console.ts";
import { clusters, decodeText, encodeText, visible, widthOf } from "./characters.ts";
import type { LineBuffer } from "./line-buffer.ts";

const COLUMN_GAP = 2;

/** Extends the word before the cursor. Returns the candidates, as they should be listed, if it cannot. */
export function applyCompletion(buffer: LineBuffer, completion: Completion): string[] {
  const candidates = [...new Set(completion.candidates)].map(decodeText);
  const start = decodeText(encodeText(buffer.text).slice(0, completion.start)).length;
  const shared = sharedPrefix(candidates);
  if (candidates.length === 1 || shared.length > buffer.cursor - start) {
    buffer.set(buffer.text.slice(0, start) + buffer.text.slice(buffer.cursor), start);
    buffer.insert(shared);
    return [];
  }
  const directoryLength = shared.lastIndexOf(">") + 1;
  return candidates.map((candidate) => visible(candidate.slice(directoryLength).trimEnd())).sort();
}

function sharedPrefix(candidates: string[]): string {
  let shared = "";
  for (const cluster of clusters(candidates[0] ?? "")) {
    if (!candidates.every((candidate) => candidate.startsWith(cluster, shared.length))) break;
    shared += cluster;
  }
  return shared;
}

/** Lays names out down the columns, in at most `maxRows` rows, and counts those that find no room. */
export function tabulate(names: string[], columns: number, maxRows: number): string {
  const width = names.reduce((widest, name) => Math.max(widest, widthOf(name)), 0) + COLUMN_GAP;
  const across = Math.max(1, Math.floor(columns / width));
  const shown = names.slice(0, across * maxRows);
  const rows = Array<string>(Math.ceil(shown.length / across)).fill("");
  shown.forEach((name, index) => (rows[index % rows.length] += name + " ".repeat(width - widthOf(name))));
  if (shown.length < names.length) rows.push(`(and ${names.length - shown.length} more)`);
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}
