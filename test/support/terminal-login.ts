// The driver's terminal as the tests of the terminal itself want it: it asks for no marks, and keeps every byte.
import type ssh2 from "ssh2";
import { ScreenSession } from "../../server/script/driver/screen-session.ts";
import { openShell } from "./client.ts";

export const READY = /^r \d\d:\d\d .*$/m;

export class TerminalLogin {
  /** All the bytes received, one character each. */
  raw = "";
  private readonly session: ScreenSession;
  private readonly channel: ssh2.ClientChannel;

  static async open(client: ssh2.Client, { columns = 80, rows = 24, type = "xterm-256color" } = {}) {
    return new TerminalLogin(client, await openShell(client, { term: type, cols: columns, rows }), columns, rows);
  }

  private constructor(client: ssh2.Client, channel: ssh2.ClientChannel, columns: number, rows: number) {
    this.channel = channel;
    for (const stream of [channel, channel.stderr])
      stream.on("data", (bytes) => (this.raw += bytes.toString("latin1")));
    this.session = new ScreenSession({ client, channel }, columns, rows);
  }

  get terminal() {
    return this.session.terminal;
  }

  get status() {
    return this.session.status;
  }

  get screen() {
    return this.session.screen;
  }

  /** The scrollback and the screen. */
  get transcript() {
    return this.session.rowsFrom(0);
  }

  get cursor() {
    const { cursorX: column, cursorY: row } = this.terminal.buffer.active;
    return { column, row };
  }

  /** Sends keys as they are: `\r` is Enter, `\x03` is Ctrl-C. */
  type(keys: string) {
    this.channel.write(keys);
  }

  waitFor(wanted: string | RegExp | ((screen: string) => unknown)) {
    return this.session.waitForScreen(wanted);
  }

  /** Types a command line at a ready message, and gives the rows between it and the next ready message. */
  async run(line: string) {
    const { baseY, cursorY } = this.terminal.buffer.active;
    const answer = () => this.session.rowsFrom(baseY + cursorY + 1);
    this.type(`${line}\r`);
    await this.waitFor(() => READY.test(answer()));
    return answer().split(READY)[0].trimEnd();
  }

  resize(columns: number, rows: number) {
    this.terminal.resize(columns, rows);
    this.channel.setWindow(rows, columns, 0, 0);
  }

  /** Cuts the connection. `site.untilProcesses` tells when the server has noticed. */
  hangUp() {
    this.session.drop();
  }
}
