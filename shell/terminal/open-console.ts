// Chooses the console that suits a connection.
import type { Console } from "../../process/io/console.ts";
import type { Connection, TerminalSettings } from "./connection.ts";
import { StreamConsole } from "./stream-console.ts";
import { TerminalConsole } from "./terminal-console.ts";

/** `terminal` is undefined when the client asked for none. */
export function openConsole(connection: Connection, terminal: TerminalSettings | undefined): Console {
  return terminal ? new TerminalConsole(connection, terminal) : new StreamConsole(connection);
}
