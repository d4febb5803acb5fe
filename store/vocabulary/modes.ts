// The five access attributes, TREWA, as bits of a mode.
// On a segment, write includes append. On a directory, read is printed `s` and write `m`, and search is always allowed.
import { StatusError } from "./status.ts";

export type Mode = number;
export type BranchKind = "segment" | "directory";

export const NULL_MODE = 0;
export const TRAP = 16;
export const READ = 8;
export const EXECUTE = 4;
export const WRITE = 2;
export const APPEND = 1;
export const STATUS = READ;
export const MODIFY = WRITE;
export const REWA = READ | EXECUTE | WRITE | APPEND;

const TREWA = { t: TRAP, r: READ, e: EXECUTE, w: WRITE, a: APPEND };
const PRINTED = { segment: TREWA, directory: { t: TRAP, s: STATUS, m: MODIFY, a: APPEND } };
const ACCEPTED = {
  segment: new Map(Object.entries(TREWA)),
  directory: new Map(Object.entries({ ...TREWA, ...PRINTED.directory })),
};

/** The one form in which a mode is stored. */
export function normalMode(mode: Mode, kind: BranchKind): Mode {
  if (kind === "segment") return mode & WRITE ? mode | APPEND : mode;
  if (mode & MODIFY && !(mode & STATUS)) throw new StatusError("invalid_mode", "Modify permission needs status too.");
  return mode & ~EXECUTE;
}

export function parseMode(text: string, kind: BranchKind): Mode {
  if (text === "null" || text === "n" || text === "") return NULL_MODE;
  let mode = NULL_MODE;
  for (const letter of text) {
    const attribute = ACCEPTED[kind].get(letter);
    if (attribute === undefined) throw new StatusError("bad_acl_mode", text);
    mode |= attribute;
  }
  return normalMode(mode, kind);
}

export function formatMode(mode: Mode, kind: BranchKind): string {
  const shown = kind === "segment" && mode & WRITE ? mode & ~APPEND : mode;
  const letters = Object.entries(PRINTED[kind]).filter(([, attribute]) => shown & attribute);
  return letters.map(([letter]) => letter).join("") || "null";
}
