// The bytes between a console and its client. SSH channels and web sockets each provide one.
import type { ConsoleStream } from "../../process/io/console.ts";

/** As the client reported them, so not to be trusted: consoles clamp the size and map the type to a fixed list. */
export interface TerminalSettings {
  type: string;
  columns: number;
  rows: number;
  /** For a client that is a program: sent as it is, whenever a line or an answer to the pager is wanted. */
  prompt?: string;
}

export interface ConnectionListener {
  data(bytes: Uint8Array): void;
  /** The client has no more input, but still reads. */
  end(): void;
  resize(columns: number, rows: number): void;
  /** An interrupt sent outside the data, such as SSH's INT signal. */
  interrupt(): void;
}

export interface Connection {
  listen(listener: ConnectionListener): void;
  /** Always takes the bytes. Returns a promise when so much is unsent that the sender must wait for it. */
  send(bytes: Uint8Array, stream: ConsoleStream): Promise<void> | undefined;
  /** Resolves when everything sent has left, or the client has gone. */
  flush(): Promise<void>;
  /** Back-pressure: no `data` arrives while input is paused. */
  setInputPaused(paused: boolean): void;
}

/** One SSH channel or web socket: a connection that also knows its client, and can be closed. */
export interface Link extends Connection {
  /** The client's network address, for the log. */
  readonly address: string;
  /** Kept up to date as the client resizes it. Undefined if the client has none. */
  readonly terminal: TerminalSettings | undefined;
  /** Resolves when the link is gone, whichever side ended it. */
  readonly closed: Promise<void>;
  /** Sends what is still waiting, then the exit status, and closes. `reason` tells the user why, if it is news. */
  finish(exitStatus: number, reason?: string): Promise<void>;
}
