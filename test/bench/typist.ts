// One user at a terminal, who times each answer. It keeps no screen, so that it takes little from the server's cores.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { readyToSign } from "../../server/host/host-key.ts";
import { connect, openShell } from "../../server/script/driver/ssh.ts";
import { TEST_KEY } from "../support/client.ts";
import { timed } from "./measure.ts";
import type { Server } from "./servers/server.ts";

export const CIPHER = "aes128-gcm@openssh.com";
const TERMINAL = { term: "xterm", cols: 80, rows: 24 };
const KEY = readyToSign(TEST_KEY.private);
const PATIENCE_MS = 60_000;
const KEY_GAP_MS = 5;
const KEYS_PER_LINE = 50;
const ERASE_LINE = "\x15";

export class Typist {
  private readonly server: Server;
  private readonly client;
  private readonly channel;
  private readonly closed: Promise<unknown>;
  private tail = "";
  private heard = () => {};

  private constructor(server, client, channel) {
    this.server = server;
    this.client = client;
    this.channel = channel;
    this.closed = once(client, "close").catch(() => undefined);
    channel.on("data", (bytes) => {
      this.tail = (this.tail + bytes.toString("latin1")).slice(-2000);
      this.heard();
    });
  }

  /** Resolves at the first prompt. */
  static async logIn(server: Server) {
    const { port, user: username } = server;
    const authHandler = [{ type: "publickey", username, key: KEY }];
    const client = await connect({ host: "127.0.0.1", port, username, authHandler, algorithms: { cipher: [CIPHER] } });
    const typist = new Typist(server, client, await openShell(client, TERMINAL));
    await typist.answer("", server.prompt);
    return typist;
  }

  get isAtPrompt() {
    return this.server.prompt.test(this.tail);
  }

  /** Types `keys`, and gives the milliseconds until what comes back matches `expected`. */
  answer(keys: string, expected: RegExp) {
    return timed(
      () =>
        new Promise<void>((resolve, reject) => {
          const giveUp = () => reject(new Error(`No ${expected} came, only ${JSON.stringify(this.tail)}.`));
          const limit = setTimeout(giveUp, PATIENCE_MS);
          this.tail = "";
          this.heard = () => {
            if (!expected.test(this.tail)) return;
            clearTimeout(limit);
            resolve();
          };
          if (keys !== "") this.channel.write(keys);
        }),
    );
  }

  run(line: string) {
    return this.answer(`${line}\r`, this.server.prompt);
  }

  /** Fails unless the listing is the one that was meant. */
  async list() {
    const time = await this.run(this.server.list);
    if (!this.tail.includes("file29")) throw new Error(`The listing was ${JSON.stringify(this.tail)}.`);
    return time;
  }

  /** The time that each key takes to echo, typing for as long as `goOn` says. */
  async echoes(goOn: (typed: number) => boolean, gap = KEY_GAP_MS) {
    const times: number[] = [];
    while (goOn(times.length)) {
      if (gap > 0) await sleep(gap);
      if (times.push(await this.answer("x", /x/)) % KEYS_PER_LINE === 0) await this.run(ERASE_LINE);
    }
    await this.run(ERASE_LINE);
    return times;
  }

  /** The echoes of keys typed while `work` goes on. */
  async echoesDuring(work: Promise<unknown>) {
    let working = true;
    const [times] = await Promise.all([this.echoes(() => working), work.finally(() => (working = false))]);
    return times;
  }

  async hangUp() {
    this.client.end();
    await this.closed;
  }
}
