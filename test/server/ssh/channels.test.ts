import { once } from "node:events";
import { mock } from "node:test";
import { promisify } from "node:util";
import { expect } from "chai";
import { command } from "../../../commands/framework/index.ts";
import { optional, text } from "../../../commands/framework/operands.ts";
import { converse, exitStatus, failureOf, openExec, openShell } from "../../support/client.ts";
import { needsProgram, runProgram } from "../../support/programs.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";
import { Watcher } from "../../support/watcher.ts";

const numbered = (line: number) => `${String(line).padStart(999, ".")}\n`;
const watcher = new Watcher();
let linesWritten = 0;

/** Writes numbered lines of 1000 characters, ten to each stream in turn: that many, or without end. */
const flood = command({
  names: ["flood"],
  summary: "",
  args: { lines: optional(text, "") },
  examples: [],
  async run({ process: { switches }, args }) {
    for (linesWritten = 0; linesWritten < Number(args.lines ?? Infinity); linesWritten++) {
      await (linesWritten % 20 < 10 ? switches.userOutput : switches.errorOutput).write(numbered(linesWritten));
      watcher.changed();
    }
  },
});

describe("SSH channels", () => {
  const site = useSite({ addedProcedures: [flood], maxPerUser: 5, sshLimits: { channelsPerConnection: 8 } });
  afterEach(() => site.untilProcesses(0));

  /** Resolves when the flood has stopped of itself: 200 commands of another user have run without its moving. */
  async function untilFloodStalls() {
    const bob = await site.login(BOB);
    for (let seen = -1; seen !== linesWritten;) {
      seen = linesWritten;
      await bob.run(...Array(200).fill("string tick"));
    }
    await bob.logout();
  }

  it("delivers both streams whole, and then the status, through a window that fills", async () => {
    const lines = Array.from({ length: 6000 }, (_, line) => line);
    const expected = (half) => lines.flatMap((line) => (line % 20 < 10 === half ? numbered(line) : [])).join("");
    const channel = await openExec(await site.connect(ALICE), "flood 6000");
    await untilFloodStalls();
    expect(linesWritten).to.be.below(6000);
    const { output, errors, status } = await converse(channel);
    expect([output === expected(true), errors === expected(false), status]).to.deep.equal([true, true, 0]);
  });

  it("holds a process back when the socket is stalled, however wide the window", async () => {
    const client = await site.connect(ALICE);
    const channel = await openExec(client, "flood");
    client._protocol.channelWindowAdjust(channel.outgoing.id, 2 ** 30);
    client._sock.pause();
    await untilFloodStalls();
    expect(linesWritten).to.be.below(20_000);
    client._sock.resetAndDestroy();
  });

  it("keeps output whole across key exchanges", async () => {
    const { output, errors } = await site.openSsh("ssh", ["-oRekeyLimit=256K", "Alice@127.0.0.1", "flood 3000"]);
    expect(output.length + errors.length).to.equal(3_000_000);
  });

  it("serves a client whose input ends before its shell has started", async () => {
    const result = await site.openSsh("ssh", ["-T", "Alice@127.0.0.1"], "string one\nnone_such\nstring two");
    expect(result).to.include({ output: "one\ntwo\n", status: 1 });
  });

  it("gives each channel of a connection its own process, up to the user's limit", async () => {
    const client = await site.connect(ALICE);
    const channels = await Promise.all(Array.from({ length: 5 }, () => openShell(client)));
    expect(await converse(await openShell(client))).to.deep.include({ output: "", status: 1 });
    expect((await site.run(ALICE)).errors).to.contain("Alice already has 5 processes");
    const results = await Promise.all(channels.map((channel) => converse(channel, "pd\n")));
    expect(new Set(results.map(({ output }) => output)).size).to.equal(5);
  });

  it("limits the channels of a connection, and frees one that is closed unused", async () => {
    const { _protocol: protocol } = await site.connect(ALICE);
    const answers: string[] = [];
    for (const name of ["CHANNEL_OPEN_CONFIRMATION", "CHANNEL_OPEN_FAILURE", "CHANNEL_CLOSE"]) {
      protocol._handlers[name] = () => (answers.push(name), watcher.changed());
    }
    for (let id = 0; id < 9; id++) protocol.session(id, 65_536, 32_768);
    protocol.channelClose(0);
    protocol.session(9, 65_536, 32_768);
    await watcher.until(
      () => answers.length === 11,
      () => answers.join(),
    );
    expect(answers.slice(8)).to.deep.equal(["CHANNEL_OPEN_FAILURE", "CHANNEL_CLOSE", "CHANNEL_OPEN_CONFIRMATION"]);
  });

  it("ends the process when its channel closes, or its socket drops with input unread", async () => {
    const client = await site.connect(ALICE);
    const [closing, busy] = await Promise.all([openShell(client), openExec(client, "flood")]);
    closing.resume().close();
    await Promise.all([exitStatus(closing), site.untilProcesses(1)]);
    await promisify(busy.write.bind(busy))(Buffer.alloc(1_000_000, "x\n"));
    client.destroy();
  });

  it("does not run half a line that a dropped link cut off", async () => {
    const client = await site.connect(ALICE);
    const channel = await openShell(client);
    linesWritten = 0;
    channel.write("string first\nflood 1");
    await once(channel, "data");
    channel.close();
    await site.untilProcesses(0);
    expect(linesWritten).to.equal(0);
  });

  it("takes a break or a signal as quit, also after the end of input, and answers requests", async () => {
    const client = await site.connect(ALICE);
    const channel = await openExec(client, "flood");
    await once(channel, "data");
    const ended = converse(channel);
    const refused = new Promise((resolve) => channel._callbacks.push(resolve));
    client._protocol.env(channel.outgoing.id, "LATE", "1", true);
    expect(await refused).to.equal(true);
    client._protocol.signal(channel.outgoing.id, "INT");
    const { output, errors } = await ended;
    expect(output + errors).to.contain("QUIT");
  });

  it("sends a terminal nothing after the ready message, and marks pastes until logout", async () => {
    const login = await site.terminal(ALICE);
    await login.run("print_wdir");
    expect(login.raw).to.match(/\nr \d\d:\d\d [\d. ]+\r\n\r\n$/);
    expect(login.terminal.modes.bracketedPasteMode).to.equal(true);
    login.type("logout\r");
    await login.status;
    expect(login.raw.match(/\?2004./g)).to.deep.equal(["?2004h", "?2004l"]);
  });

  it("follows the terminal's size, and survives absurd ones", async () => {
    const alice = await site.terminal(ALICE, { columns: 100 });
    const [{ console }] = site.system.processes;
    expect(console.lineLength).to.equal(100);
    alice.resize(60, 20);
    await alice.run("pwd");
    expect(console.lineLength).to.equal(60);
    alice.hangUp();
    for (const size of [0, 2 ** 32 - 1]) {
      const channel = await openShell(await site.connect(ALICE), { cols: size, rows: size, term: "../../x" });
      expect(await converse(channel, "logout\r")).to.include({ status: 0 });
    }
  });

  it("refuses forwarding and other subsystems", async () => {
    const client = await site.connect(ALICE);
    const attempt = (method, ...args) => failureOf(promisify(client[method].bind(client))(...args));
    expect(await attempt("forwardOut", "127.0.0.1", 1, "127.0.0.1", site.server.sshPort)).to.contain("open failure");
    expect(await attempt("forwardIn", "127.0.0.1", 0)).to.contain("Unable to bind");
    expect(await attempt("subsys", "netconf")).to.contain("Unable to start");
  });

  it("drops a client that ignores its window, or takes only empty packets", async () => {
    const greedy = await site.connect(ALICE);
    const channel = await openExec(greedy, "flood");
    for (let sent = 0; sent < 200; sent++)
      greedy._protocol.channelData(channel.outgoing.id, Buffer.alloc(30_000, "x\n"));
    const tiny = await site.connect(ALICE);
    tiny._protocol.session(0, 65_536, 0);
    await site.untilProcesses(0);
    await new Promise((resolve) => (tiny._sock.destroyed ? resolve(undefined) : tiny.once("close", resolve)));
  });
});

describe("a client that answers nothing", () => {
  const site = useSite();
  afterEach(() => mock.timers.reset());

  it("keeps its process for as long as it is connected", async () => {
    mock.timers.enable({ apis: ["setInterval"] });
    const client = await site.connect(ALICE);
    const channel = await openShell(client);
    client._sock.pause();
    mock.timers.tick(3_600_000);
    client._sock.resume();
    expect(await converse(channel, "string still here\n")).to.include({ output: "still here\n", status: 0 });
  });

  it("can be hung up while its output waits", async () => {
    const client = await site.connect(ALICE);
    const channel = await openExec(client, "string ([index_set 100]) [copy_characters x 900000]");
    await once(channel, "readable");
    client._sock.pause();
    await site.output(BOB, ...Array(200).fill("string tick"));
    for (const process of site.system.processes) process.hangUp();
    await site.untilProcesses(0);
  });

  describe("on Linux", () => {
    needsProgram("ss", "-V");

    it("is asked after by TCP within a minute", async () => {
      const client = await site.connect(ALICE);
      const serverEnd = ["sport", "=", `:${client._sock.remotePort}`, "dport", "=", `:${client._sock.localPort}`];
      let shown;
      // Until our last packet is acknowledged, the timer shown is that for sending it again.
      do shown = (await runProgram("ss", ["-tno", ...serverEnd])).output;
      while (shown.includes("timer:(on"));
      expect(shown).to.match(/timer:\(keepalive,[1-5]?\dsec/);
    });
  });
});
