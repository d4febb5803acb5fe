// What every way in hands to the site: a link to a client, and what the client asks for.
import type { Connection, TerminalSettings } from "../../shell/terminal/connection.ts";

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

export interface ShellRequest {
  /** The one command line to run, in place of reading lines until the input ends. */
  line?: string;
  /** For a client that is a program, and has no terminal: see prompting-console.ts. */
  prompt?: string;
}

/** `software` is what the client calls itself. */
export type ChannelPurpose = ({ kind: "shell" } & ShellRequest) | { kind: "sftp"; software: string };
