// The line display for terminals that cannot move the cursor. It rubs out with backspaces as far as the start of
// the row, and beyond that types the line again on a fresh one.
import { clusters, visible, widthOf } from "./characters.ts";
import type { LineDisplay } from "./line-display.ts";
import type { Terminal } from "./terminal.ts";

export class PlainLineDisplay implements LineDisplay {
  private readonly terminal: Terminal;
  private readonly prompt: string;
  private drawn: string;

  constructor(terminal: Terminal, prompt: string) {
    this.terminal = terminal;
    this.prompt = this.drawn = prompt;
  }

  draw(text: string): void {
    this.show(visible(this.prompt + text));
  }

  finish(text: string): void {
    this.draw(text);
    this.terminal.send("\r\n");
    this.drawn = "";
  }

  erase(): void {
    this.show("");
  }

  resized(): boolean {
    return true;
  }

  settle(): boolean {
    return false;
  }

  private show(line: string): void {
    let same = 0;
    for (const cluster of clusters(this.drawn)) {
      if (!line.startsWith(cluster, same)) break;
      same += cluster.length;
    }
    const surplus = widthOf(this.drawn.slice(same));
    const reachable = surplus <= widthOf(this.drawn) % this.terminal.columns;
    this.terminal.send(reachable ? "\b \b".repeat(surplus) + line.slice(same) : `\r\n${line}`);
    this.drawn = line;
  }
}
