// Every kind of client, caught in every kind of work, leaves in every way. The server must be as if it had never come.
import { randomBytes } from "node:crypto";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { request } from "node:http";
import type { Socket } from "node:net";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { WebSocket } from "ws";
import { HEARTBEAT_MILLISECONDS } from "../../server/web/browser/messages.ts";
import { locate } from "../../store/operations/lookup.ts";
import { openExec, openSftp, openShell } from "../support/client.ts";
import { compileAll } from "../support/pl1.ts";
import { useSite } from "../support/site.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

const PAT = "Pat.Demo";
/** Larger than SSH's window, and than the buffers of a socket. */
const BIG = Buffer.from(randomBytes(2_500_000).toString("hex").replace(/.{79}/g, "$&\n"));
const SILENCE_MILLISECONDS = 1000;

const CLOSE = { Connection: "close" };

const PROGRAMS = {
  spin: `spin: proc; % dcl cells (100000) fixed bin (35), i fixed bin (35); call ioa_ ("going");
    do while ("1"b); do i = 1 to 100000 by 1000; cells (i) = i; end; end; end spin;`,
  stubborn: `stubborn: proc; % dcl (cleanup, any_other) condition; on any_other;
    on cleanup begin; do while ("1"b); end; end; call ioa_ ("going"); do while ("1"b); end; end stubborn;`,
  chatter: `chatter: proc; % do while ("1"b); call ioa_ ("going^1000x."); end; end chatter;`,
};

/** Each prints "going" once it is under way. */
const LINES = {
  "doing nothing": "string going",
  "asked a question": "string [response going]",
  "in an editor": "qedx\nr big\ne string going\na\nhalf a text",
  pausing: "string going; pause 1000",
  "running a program that pages": "spin",
  "running a program that resists": "stubborn",
  "printing without end": "chatter",
  "printing a large file": "string going; print big",
  "filling a pipe": "string going; chatter ;| print",
};

/** Reads until `text` has come, and then stops reading. */
function readUntil(stream, text: string) {
  let received = "";
  return new Promise<void>((resolve) => {
    stream.on("data", function look(bytes) {
      if (!(received += bytes).includes(text)) return;
      stream.off("data", look).pause();
      resolve();
    });
  });
}

/** The server's ends of the connections that `work` makes. */
async function acceptedDuring(work: () => Promise<unknown>) {
  const accepted: WeakRef<Socket>[] = [];
  const note = ({ socket }) => accepted.push(new WeakRef(socket));
  subscribe("net.server.socket", note);
  await work().finally(() => unsubscribe("net.server.socket", note));
  return accepted;
}

const DEPARTURES = {
  resets: (socket: Socket) => socket.resetAndDestroy(),
  closes: (socket: Socket) => socket.end(),
  "goes silent": (socket: Socket) => {
    socket.write = () => true;
    socket.resume = () => socket;
    socket.pause();
  },
};

describe("a client that leaves in the middle", () => {
  const site = useSite({
    frames: 64,
    webPort: 0,
    maxPerUser: 64,
    holdingTimes: { web: 1 },
  });
  let sockets: Socket[] = [];
  let made: WeakRef<object>[] = [];

  const { setInterval } = globalThis;
  const hastened = (delay: number) => (delay === HEARTBEAT_MILLISECONDS ? SILENCE_MILLISECONDS / 2 : delay);
  before(() => (globalThis.setInterval = (work, delay, ...args) => setInterval(work, hastened(delay), ...args)));
  after(() => (globalThis.setInterval = setInterval));

  before(async () => {
    await site.addUser(PAT, { password: "right" });
    await site.uploadAll(PAT, { big: BIG, memo: "kept\n" });
    await compileAll(site, PROGRAMS, PAT);
    await site.untilProcesses(0);
    const { system } = site;
    const createProcess = system.createProcess.bind(system);
    system.createProcess = (login) => {
      const process = createProcess(login);
      made.push(new WeakRef(process), new WeakRef(process.directory.directory));
      return process;
    };
  });

  async function overSsh(begin: (client) => Promise<unknown>) {
    const client = await site.connect(PAT);
    sockets.push(client._sock);
    await begin(client);
  }

  const SSH_WORK = [
    ...Object.values(LINES).map((line) => async (client) => {
      const channel = await openShell(client);
      channel.write(`${line}\n`);
      await readUntil(channel, "going");
    }),
    async (client) => readUntil(await openExec(client, "chatter"), "going"),
    ...[
      ["print big\r", "More"],
      ["monitor\r", "\x1b[?1049h"],
      ["browse\r", "\x1b[?1049h"],
      ["edit memo\r", "kept"],
      ["spin\r", "going"],
    ].map(([keys, sign]) => async (client) => {
      const channel = await openShell(client, { term: "xterm", cols: 80, rows: 24 });
      channel.write(keys);
      await readUntil(channel, sign);
    }),
    async (client) => {
      const sftp = await openSftp(client);
      await sftp.opendir(".");
      await sftp.write(await sftp.open("memo", "w"), BIG, 0, 500_000, 0);
      await sftp.write(await sftp.open("new", "w"), BIG, 0, 500_000, 0);
    },
    async (client) => {
      const sftp = await openSftp(client);
      const [handle, into] = [await sftp.open("big", "r"), Buffer.alloc(32_768)];
      const reads = Array.from({ length: 200 }, (_, at) => sftp.read(handle, into, 0, into.length, at * into.length));
      await Promise.any(reads);
    },
  ];

  async function openTab(keys: string, sign: string) {
    const body = JSON.stringify({ user: PAT, password: "right" });
    const { token } = await (await fetch(`${site.url}/login`, { method: "POST", body, headers: CLOSE })).json();
    const socket = new WebSocket(`${site.url}/terminal`).on("error", () => undefined);
    await once(socket, "open");
    sockets.push(socket._socket);
    socket.send(JSON.stringify({ type: "attach", token, columns: 80, rows: 24, position: 0 }));
    socket.send(JSON.stringify({ type: "watch", on: true }));
    socket.send(Buffer.from(keys));
    await new Promise<void>((resolve) => socket.on("message", (data: Buffer) => data.includes(sign) && resolve()));
    return token;
  }

  async function startTransfer(token: string, method: string, query: string) {
    const options = { method, agent: false, headers: { Authorization: `Bearer ${token}` } };
    const transfer = request(`${site.url}/file?${query}`, options).on("error", () => undefined);
    sockets.push((await once(transfer, "socket"))[0]);
    if (method === "GET") (await once(transfer.end(), "response"))[0].on("error", () => undefined);
    else await new Promise((resolve) => transfer.write(BIG, resolve));
  }

  const WEB_WORK = [
    () => openTab("spin\r", "going"),
    () => openTab("chatter\r", "going"),
    () => openTab("edit memo\r", "kept"),
    async () => startTransfer(await openTab("", "logged in"), "PUT", "path=memo&replace"),
    async () => startTransfer(await openTab("", "logged in"), "GET", "path=big"),
  ];

  /** A function of its own, so that the test is not itself left holding the sockets, and through them a process. */
  function untilWebConnectionsClose() {
    const closings = Array.from(site.server.web.sockets, (socket: Socket) => {
      if (socket.timeout) socket.setTimeout(SILENCE_MILLISECONDS);
      return new Promise((closed) => socket.on("close", closed));
    });
    return Promise.all(closings);
  }

  /** For what gives no sign of its own, such as a collection. A request lets the server move on. */
  async function eventually(isSo: () => boolean, what: string) {
    for (let tries = 0; !isSo(); tries++) {
      expect(tries, what).to.be.below(20);
      await fetch(`${site.url}/health`, { headers: CLOSE });
    }
  }

  async function expectNothingLeft() {
    await site.untilProcesses(0);
    const { store } = site.system;
    const entryAt = (path: string) => store.asSupervisor((caller) => locate(caller, path, true).entry);
    const home = await entryAt(">udd>Demo>Pat");
    await store.sync();
    expect({
      processDirectories: (await entryAt(">pdd")).children.size,
      frames: store.pager.core.frames.filter(({ pinned, contents }) => pinned || (contents && !contents.owner)).length,
      drafts: store.volume.looseContents.size,
      reserved: home.quota.reserved,
      readers: home.children.named("big").contents.readers,
      temporaryPages: (await store.volume.database.all("SELECT key FROM pages WHERE key < 0")).length,
      halfUploaded: home.children.named("new"),
    }).to.deep.equal({
      processDirectories: 0,
      frames: 0,
      drafts: 0,
      reserved: 0,
      readers: 0,
      temporaryPages: 0,
      halfUploaded: undefined,
    });
    const survivors = made;
    await eventually(() => {
      collectGarbage();
      return survivors.every((reference) => !reference.deref());
    }, "every process is collected");
    expect(String(await site.download(PAT, "memo"))).to.equal("kept\n");
  }

  afterEach(() => {
    for (const socket of sockets) socket.destroy();
    [sockets, made] = [[], []];
  });

  for (const [how, depart] of Object.entries(DEPARTURES)) {
    it(`leaves nothing behind when it ${how} over SSH`, async () => {
      const accepted = await acceptedDuring(() => Promise.all(SSH_WORK.map(overSsh)));
      expect(site.system.processes.size).to.equal(SSH_WORK.length);
      sockets.forEach(depart);
      // A silent client stays for as long as its machine answers. This is how TCP reports that it no longer does.
      if (how === "goes silent") for (const socket of accepted) socket.deref()?.destroy(new Error("ETIMEDOUT"));
      await expectNothingLeft();
    });

    it(`leaves nothing behind when it ${how} in a browser`, async () => {
      await site.untilProcesses(0);
      await Promise.all(WEB_WORK.map((begin) => begin()));
      expect(site.system.processes.size).to.equal(WEB_WORK.length);
      sockets.forEach(depart);
      await untilWebConnectionsClose();
      await expectNothingLeft();
    });
  }
});
