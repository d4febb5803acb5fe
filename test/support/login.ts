// A login without a terminal that stays open, so that several users can take turns.
// The server marks each time that the process wants a line, and that is all that a test ever waits for.
import type ssh2 from "ssh2";
import { exitStatus, openShell } from "./client.ts";
import { contains, Watcher } from "./watcher.ts";

const PROMPT = "\x1e\x06\x1e";

export class Login {
  readonly status: Promise<number | undefined>;
  private readonly client: ssh2.Client;
  private readonly channel: ssh2.ClientChannel;
  private readonly watcher = new Watcher();
  private readonly received = { output: "", errors: "" };
  private readonly prompts = { output: 0, errors: 0 };
  private ended = false;

  static async open(client: ssh2.Client) {
    const login = new Login(client, await openShell(client, false, { TREWA_PROMPT: PROMPT }));
    await login.untilPrompt(1);
    return login;
  }

  private constructor(client: ssh2.Client, channel: ssh2.ClientChannel) {
    this.client = client;
    this.channel = channel;
    for (const [name, stream] of Object.entries({ output: channel, errors: channel.stderr })) {
      stream.setEncoding("utf8").on("data", (text) => {
        const parts = text.split(PROMPT);
        this.received[name] += parts.join("");
        this.prompts[name] += parts.length - 1;
        this.watcher.changed();
      });
    }
    this.status = exitStatus(channel).finally(() => {
      this.ended = true;
      client.end();
      this.watcher.changed();
    });
  }

  /** Types each line when the process wants one. Gives all that it wrote until it wanted the next, or ended. */
  async run(...lines: string[]) {
    for (const line of lines) await this.provoke(() => this.type(line));
    return this.take();
  }

  /** Types a line and does not wait, for a command that goes on until it is interrupted. */
  type(line: string) {
    this.channel.write(`${line}\n`);
  }

  /** Quit, as Ctrl-C would. Gives all that the process wrote until it wanted a line. */
  async interrupt() {
    await this.provoke(() => this.channel.signal("INT"));
    return this.take();
  }

  /** Waits for text on either stream, and gives all that has come so far. */
  async waitFor(wanted: string | RegExp) {
    const isThere = () => Object.values(this.received).some((text) => contains(text, wanted));
    await this.watcher.until(isThere, () => `${wanted} never came: ${JSON.stringify(this.received)}`);
    return this.take();
  }

  /** Ends the input. The process is gone when this resolves. */
  async logout() {
    this.channel.end();
    const status = await this.status;
    return { ...this.take(), status };
  }

  /** Drops the link. `site.untilProcesses` tells when the server has noticed. */
  hangUp() {
    this.client.destroy();
  }

  private provoke(action: () => void) {
    const next = Math.max(this.prompts.output, this.prompts.errors) + 1;
    action();
    return this.untilPrompt(next);
  }

  private untilPrompt(count: number) {
    return this.watcher.until(
      () => this.ended || Math.min(this.prompts.output, this.prompts.errors) >= count,
      () => `The process never asked for a line: ${JSON.stringify(this.received)}`,
    );
  }

  private take() {
    const taken = { ...this.received };
    this.received.output = this.received.errors = "";
    return taken;
  }
}
