// The keys of a `sends:` step, such as `hello<Enter><Ctrl-S>`.
import { ScriptError } from "./file.ts";

const NAMED_KEYS = new Map(
  Object.entries({
    Enter: "\r",
    Space: " ",
    Tab: "\t",
    Backspace: "\x7f",
    Delete: "\x1b[3~",
    Escape: "\x1b",
    Up: "\x1b[A",
    Down: "\x1b[B",
    Right: "\x1b[C",
    Left: "\x1b[D",
    Home: "\x1b[H",
    End: "\x1b[F",
    PageUp: "\x1b[5~",
    PageDown: "\x1b[6~",
    Less: "<",
  }),
);

export function keysOf(text: string, line: number): string {
  return text.replace(/<([\w-]+)>/g, (written, name: string) => {
    const key = /^Ctrl-[A-Z]$/.test(name) ? String.fromCharCode(name.charCodeAt(5) & 31) : NAMED_KEYS.get(name);
    if (key !== undefined) return key;
    const known = [...NAMED_KEYS.keys()].join(", ");
    throw new ScriptError(line, `${written} is not a key. The keys are Ctrl-A to Ctrl-Z, ${known}.`);
  });
}
