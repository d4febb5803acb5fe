// A login with a terminal, whose output is rendered, so that a test sees what a person would.
import type { Terminal } from "@xterm/headless";
import type ssh2 from "ssh2";
import { Emulator } from "../shell/terminal/rendered-terminal.ts";
import { exitStatus, openShell } from "./client.ts";
import { contains, Watcher } from "./watcher.ts";

export const READY = /^r \d\d:\d\d .*$/m;

export class TerminalLogin {
  readonly terminal: Terminal;
  readonly status: Promise<number | undefined>;
  /** All the bytes received, one character each. */
  raw = "";
  private readonly client: ssh2.Client;
  private readonly channel: ssh2.ClientChannel;
  private readonly watcher = new Watcher();

  static async open(client: ssh2.Client, { columns = 80, rows = 24, type = "xterm-256color" } = {}) {
    return new TerminalLogin(client, await openShell(client, { term: type, cols: columns, rows }), columns, rows);
  }

  private constructor(client: ssh2.Client, channel: ssh2.ClientChannel, cols: number, rows: number) {
    this.client = client;
    this.channel = channel;
    this.terminal = new Emulator(cols, rows).xterm;
    for (const stream of [channel, channel.stderr]) {
      stream.on("data", (bytes) => {
        this.raw += bytes.toString("latin1");
        this.terminal.write(bytes, this.watcher.changed);
      });
    }
    this.status = exitStatus(channel).then(async (status) => {
      client.end();
      await new Promise<void>((resolve) => this.terminal.write("", resolve));
      return status;
    });
  }

  /** The rows on show, without trailing blanks. */
  get screen() {
    return this.linesFrom(this.terminal.buffer.active.baseY);
  }

  /** The scrollback and the screen. */
  get transcript() {
    return this.linesFrom(0);
  }

  get cursor() {
    const { cursorX: column, cursorY: row } = this.terminal.buffer.active;
    return { column, row };
  }

  /** Sends keys as they are: `\r` is Enter, `\x03` is Ctrl-C. */
  type(keys: string) {
    this.channel.write(keys);
  }

  /** Waits until the screen shows the text, or satisfies the function, and gives the screen. */
  async waitFor(wanted: string | RegExp | ((screen: string) => unknown)) {
    await this.watcher.until(
      () => (typeof wanted === "function" ? wanted(this.screen) : contains(this.screen, wanted)),
      () => `The screen never showed ${String(wanted)}:\n${this.screen}`,
    );
    return this.screen;
  }

  /** Types a command line at a ready message, and gives the rows between it and the next ready message. */
  async run(line: string) {
    const { baseY, cursorY } = this.terminal.buffer.active;
    const answer = () => this.linesFrom(baseY + cursorY + 1);
    this.type(`${line}\r`);
    await this.waitFor(() => READY.test(answer()));
    return answer().split(READY)[0].trimEnd();
  }

  resize(columns: number, rows: number) {
    this.terminal.resize(columns, rows);
    this.channel.setWindow(rows, columns, 0, 0);
  }

  /** Drops the link. `site.untilProcesses` tells when the server has noticed. */
  hangUp() {
    this.client.destroy();
  }

  private linesFrom(first: number) {
    const buffer = this.terminal.buffer.active;
    const lines: string[] = [];
    for (let row = first; row < buffer.length; row++)
      lines.push(buffer.getLine(row)!.translateToString(true).trimEnd());
    return lines.join("\n").trimEnd();
  }
}
