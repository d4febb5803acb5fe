// What a process knows of the person or program at the other end of its connection. All strings are Multics text.

export type ConsoleStream = "output" | "error";

/** The candidates for the word that starts at `start` in the text before the cursor. */
export interface Completion {
  start: number;
  /** Whole replacements for the word, each ending with what should follow it (a blank, or `>` for a directory). */
  candidates: string[];
}

export interface ReadOptions {
  /** Aborted on quit: the read then rejects, and input that has not been read stays for the next one. */
  signal?: AbortSignal;
  /** For passwords: nothing is echoed or remembered. */
  hidden?: boolean;
  /** Given for command lines, which are also the only lines kept in the history. */
  complete?: (beforeCursor: string) => Promise<Completion | undefined>;
}

/** What a console tells the process that it serves. */
export interface ConsoleListener {
  /** The user asked to interrupt, with Ctrl-C or a signal. */
  quit(): void;
}

export interface Console {
  /** Whether a person sits at a terminal. Without one there is no banner, echo, ready message or hint. */
  readonly interactive: boolean;
  /** Columns of the terminal; undefined without one. */
  readonly lineLength: number | undefined;
  listen(listener: ConsoleListener): void;
  /**
   * Returns nothing if the text was taken at once. Otherwise the writer must wait for the promise, because the
   * reader is behind or a full page is on show. Output keeps its order; a quit drops what is still waiting.
   */
  write(text: string, stream: ConsoleStream): Promise<void> | undefined;
  /** Has a terminal tell pasted text from typed text, or stop doing so. Calls come in pairs. */
  markPastes?(wanted: boolean): void;
  /** Called before the ready message: output that the user chose to skip at the pager is shown again from here. */
  endCommand?(): void;
  /** Forgets what was typed and has not been read. Only a terminal does: input from a script is never dropped. */
  discardTypeAhead?(): void;
  /** The next line without its line ending, or undefined at the end of input. */
  readLine(options?: ReadOptions): Promise<string | undefined>;
  /** Shows unprompted text at once, without spoiling a line being typed. Never waits. */
  notify(text: string): void;
  /** Resolves when everything written has been handed to the connection. */
  flush(): Promise<void>;
}

/** What could be typed next, after some of a command's arguments. */
export interface Expectation {
  readonly controls: readonly string[];
  /** Pathnames, unless this says otherwise. */
  readonly words?: "commands" | readonly string[] | undefined;
}

/** For a process that nobody types to or reads, such as one that transfers files. */
export const NULL_CONSOLE: Console = {
  interactive: false,
  lineLength: undefined,
  listen: () => undefined,
  write: () => undefined,
  readLine: () => Promise.resolve(undefined),
  notify: () => undefined,
  flush: () => Promise.resolve(),
};

/** Long enough to change trains or networks, and short enough that forgotten processes do not add up. */
export const SAVED_PROCESS_MINUTES = 60;

/** The consoles whose processes should outlive their links. The choice is the login's, so it lasts through new_proc. */
export const savedOnDisconnect = new WeakSet<Console>();
