// The server's log: one JSON object a line, on stderr, so that stdout holds only the start-up lines.
import { destination, pino, stdTimeFunctions, type Logger } from "pino";

export type { Logger };

/** If nobody reads the log, lines past this are dropped rather than stall the site. */
const MAX_UNWRITTEN_BYTES = 4 * 1024 * 1024;

export function openLog(level: string): Logger {
  return pino(
    { level, base: null, timestamp: stdTimeFunctions.isoTime, formatters: { level: (label) => ({ level: label }) } },
    destination({ fd: 2, sync: false, maxLength: MAX_UNWRITTEN_BYTES }),
  );
}
