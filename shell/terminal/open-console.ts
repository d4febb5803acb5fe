// Chooses the console that suits a connection.
import type { Console } from "../../process/io/console.ts";
import type { Connection, TerminalSettings } from "./connection.ts";
import { StreamConsole } from "./stream-console.ts";
import { TerminalConsole } from "./terminal-console.ts";

/** `terminal` is undefined when the client asked for none. */
export function openConsole(connection: Connection, terminal: TerminalSettings | undefined): Console {
  return terminal ? new TerminalConsole(connection, terminal) : new StreamConsole(connection);
}

/**
 * Lets a program hold a dialogue with a process without guessing how long to wait. The program's prompt is written
 * to both streams whenever the process wants a line, so all that comes before it is the answer to the last line.
 */
export function withPrompt(console: Console, prompt: string): Console {
  return {
    interactive: console.interactive,
    lineLength: console.lineLength,
    listen: (listener) => console.listen(listener),
    write: (text, stream) => console.write(text, stream),
    notify: (text) => console.notify(text),
    flush: () => console.flush(),
    async readLine(options) {
      await Promise.all([console.write(prompt, "output"), console.write(prompt, "error")]);
      return console.readLine(options);
    },
  };
}
