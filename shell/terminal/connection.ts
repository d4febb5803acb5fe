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
