import type { Console } from "./console.ts";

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
