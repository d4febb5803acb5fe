// A login without a terminal: two streams of text, and a mark on both when the process wants a line.
import { randomUUID } from "node:crypto";
import type { Answer } from "../api.ts";
import { Dialogue, type OpenShell, spanOf } from "./dialogue.ts";

/** New for each run, so that nothing a site holds or a user sends can be taken for it. */
export const LINE_MARK = `\x1e${randomUUID()}\x1e`;
/** With this much untaken the server is made to wait, so that a program that prints for ever fills no memory. */
const MAX_UNTAKEN_CHARACTERS = 16 * 1024 * 1024;

export class LineSession extends Dialogue {
  private readonly received: Answer = { output: "", errors: "" };
  private readonly counted = { output: 0, errors: 0 };

  constructor(shell: OpenShell) {
    super(shell);
    for (const name of ["output", "errors"] as const) {
      const stream = name === "output" ? this.channel : this.channel.stderr;
      let held = "";
      stream.setEncoding("utf8").on("data", (text: string) => {
        const parts = (held + text).split(LINE_MARK);
        // A packet may end in the middle of a mark.
        const last = parts.at(-1)!;
        const tail = last.slice(last.lastIndexOf("\x1e"));
        held = LINE_MARK.startsWith(tail) ? tail : "";
        const whole = parts.join("");
        this.received[name] += whole.slice(0, whole.length - held.length);
        this.counted[name] += parts.length - 1;
        if (this.received[name].length > MAX_UNTAKEN_CHARACTERS) stream.pause();
        this.watcher.changed();
      });
    }
  }

  peek(): Answer {
    return { ...this.received };
  }

  take(lines?: Record<keyof Answer, number>): Answer {
    const taken = this.peek();
    for (const name of ["output", "errors"] as const) {
      if (lines) {
        const all = taken[name].split(/(?<=\n)/);
        taken[name] = all.slice(0, spanOf(all, lines[name])).join("");
      }
      this.received[name] = this.received[name].slice(taken[name].length);
    }
    this.channel.resume().stderr.resume();
    return taken;
  }

  protected get marks(): number {
    return Math.min(this.counted.output, this.counted.errors);
  }

  protected sendLine(line: string): void {
    this.channel.write(`${line}\n`);
  }

  protected sendQuit(): void {
    this.channel.signal("INT");
  }

  protected drained(): Promise<void> {
    return Promise.resolve();
  }
}
