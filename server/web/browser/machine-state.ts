// What the panel shows, as the server sends it. Numbers that Multics prints in octal are still numbers here.

/** A frame is one character of the core map: the digit 0 if it is free, and otherwise 0 plus the sum of these. */
export const FRAME = { filled: 1, own: 2, used: 4, modified: 8 } as const;
export const FREE_FRAME = "0".charCodeAt(0);

export interface Listing<Row> {
  total: number;
  /** The newest, if there are too many to send. */
  rows: Row[];
}

export interface MachineState {
  /** In milliseconds. */
  time: number;
  core: { frames: number; free: number; map: string; hand: number };
  /** Since the site started, and since this process did. */
  faults: { site: number; own: number };
  segments: Listing<{ number: number; path: string; referenceNames: string[]; pagesInCore: number }>;
  /** Oldest first. */
  stack: Listing<{ name: string; segment: number; word: number; words: number }>;
  links: Listing<{ name: string; target?: { segment: number; word: number } }>;
}
