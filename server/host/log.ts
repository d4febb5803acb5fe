// The server's log: one JSON object a line, on stderr, so that stdout holds only the start-up lines.
import { destination, pino, stdTimeFunctions, type Logger } from "pino";

export type { Logger };

/** If nobody reads the log, lines past this are dropped rather than stall the site. */
const MAX_UNWRITTEN_BYTES = 4 * 1024 * 1024;
/** How long they may keep a stopped site from exiting. */
const LAST_LINES_MILLISECONDS = 2000;

export function openLog(level: string, stopped: Promise<unknown>): Logger {
  let giveUpAt = Infinity;
  void stopped.then(() => (giveUpAt = Date.now() + LAST_LINES_MILLISECONDS));
  const stream = destination({
    // Asking Node for its stream makes a pipe non-blocking, so a write to a full one returns and can be given up.
    fd: process.stderr.fd,
    sync: false,
    maxLength: MAX_UNWRITTEN_BYTES,
    retryEAGAIN: () => Date.now() < giveUpAt,
  });
  // A log with no room must not end the site. Its lines wait for the next attempt, but not at exit, where the stream
  // would retry for ever.
  stream.on("error", () => (stream.flushSync = () => undefined));
  return pino(
    { level, base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    stream,
  );
}
