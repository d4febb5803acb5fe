// The types that the package exports. They are released: add to them, and change nothing.
// They name nothing inside the project, so that the driver behind them is free to change.

export interface Answer {
  /** What was written to user_output, and questions. */
  output: string;
  /** What was written to error_output. At a terminal it is part of `output`, and this is empty. */
  errors: string;
}

/** One login. Each answer holds what has come since the last one, so unprompted output is never missed. */
export interface Session {
  /** Types each line when the process wants one. Resolves when it wants the next, or has ended. */
  run(...lines: string[]): Promise<Answer>;
  /** Types a line and does not wait for the answer. */
  start(line: string): void;
  /** Waits until the process wants a line, or has ended. */
  finish(): Promise<Answer>;
  /** Waits until the text has come, on either stream. */
  waitFor(wanted: string | RegExp): Promise<Answer>;
  /** Presses Ctrl-C, and waits until the process wants a line. */
  interrupt(): Promise<Answer>;
  /** Ends the input, and waits for the exit status. It is undefined if the link closed without one. */
  logout(): Promise<Answer & { status: number | undefined }>;
  /** Closes the link without logging out. */
  hangUp(): Promise<void>;
}

export interface TerminalSession extends Session {
  /** The rows on show, without trailing blanks. */
  readonly screen: string;
  /** Sends keys as they are: `\r` is Enter. */
  press(keys: string): void;
  /** Waits until the screen shows the text, or satisfies the function, and gives the screen. */
  waitForScreen(wanted: string | RegExp | ((screen: string) => unknown)): Promise<string>;
}

export interface Credentials {
  /** The text of a private key file. */
  privateKey?: string;
  password?: string;
  /** The socket of an SSH agent. */
  agent?: string;
}

export interface TerminalSize {
  columns?: number;
  rows?: number;
}

/** A path is relative to the user's home, or absolute, and is spelled with either `>` or `/`. */
export interface Site {
  login(user: string, credentials?: Credentials): Promise<Session>;
  terminal(user: string, size?: TerminalSize, credentials?: Credentials): Promise<TerminalSession>;
  upload(user: string, path: string, contents: string | Uint8Array): Promise<void>;
  download(user: string, path: string): Promise<Uint8Array>;
  /** Drops the logins that are left. A throwaway site also stops, and its data is deleted. */
  close(): Promise<void>;
}

export interface UserOptions {
  password?: string;
  administrator?: boolean;
  /** Of the home directory, in records. */
  quota?: number;
  ring?: number;
}

export interface ThrowawaySite extends Site {
  /** Registers Person.Project, with a key that this site's logins use. */
  addUser(name: string, options?: UserOptions): Promise<unknown>;
  /** Stops and starts, with the same data. Logins that are open are dropped. */
  restart(): Promise<void>;
}

export interface StartOptions {
  /** Page frames of core. */
  frames?: number;
  /** The longest wait for one answer, in milliseconds. */
  timeout?: number;
}

export interface ConnectOptions {
  host: string;
  port: number;
  /** The site's fingerprint, `SHA256:...`. Without it, the key must be in `knownHosts`. */
  hostKey?: string;
  /** The path of an OpenSSH known_hosts file. The default is ~/.ssh/known_hosts. */
  knownHosts?: string;
  credentials(user: string): Credentials;
  /** The longest wait for one answer, in milliseconds. */
  timeout?: number;
}
