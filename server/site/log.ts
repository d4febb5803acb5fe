// The server's log: one JSON object a line, on stderr, so that stdout holds only the start-up lines.
import { destination, pino, stdTimeFunctions, type Logger } from "pino";

export type { Logger };

/** If nobody reads the log, lines past this are dropped rather than stall the site. */
const MAX_UNWRITTEN_BYTES = 4 * 1024 * 1024;

export function openLog(level: string): Logger {
  const stream = destination({ fd: 2, sync: false, maxLength: MAX_UNWRITTEN_BYTES });
  // A log with no room must not end the site. Its lines wait for the next attempt, but not at exit, where the stream
  // would retry for ever.
  stream.on("error", () => (stream.flushSync = () => undefined));
  return pino(
    { level, base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    stream,
  );
}
