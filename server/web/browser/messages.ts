// What the page and the server say over the web socket. Binary messages are the terminal's bytes, and text
// messages are these, as JSON. Each side reports what it has dealt with, and the other stays within a window.

export const MAX_MESSAGE_BYTES = 16 * 1024;
/** Input that the page may have sent and the process not yet taken. */
export const INPUT_WINDOW_BYTES = 64 * 1024;
/** Output that the page may have been sent and not yet shown. Little enough that Ctrl-C acts at once. */
export const OUTPUT_WINDOW_BYTES = 128 * 1024;
/** The server says something this often, so that a page can tell a quiet link from a dead one. */
export const HEARTBEAT_MILLISECONDS = 10_000;

/** Why the server closed the socket for good. After any other close, the page tries again. */
export const CLOSE = { ended: 4000, unknownLogin: 4001, movedElsewhere: 4002, badMessage: 4003 } as const;

export type PageMessage =
  /** The first message. `position` is how much of the process's output the page already has. */
  | { type: "attach"; token: string; columns: number; rows: number; position: number }
  | { type: "resize"; columns: number; rows: number }
  | { type: "shown"; bytes: number }
  | { type: "watch"; on: boolean }
  | { type: "logout" };

export type ServerMessage =
  /** The output that follows starts at `position`. If the page is not there, it starts with a clean screen. */
  | { type: "attached"; user: string; position: number }
  | { type: "taken"; bytes: number }
  | { type: "machine"; state: MachineState }
  | { type: "heartbeat" };

// The rest is what the panel shows. Numbers that Multics prints in octal are still numbers here.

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
