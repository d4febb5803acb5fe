// The web server, as seen by clients that are not its own page.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { request as httpsRequest } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { WebSocket } from "ws";
import { CLOSE } from "../../../server/web/browser/messages.ts";
import { isLoopback } from "../../../server/web/origins.ts";
import { failureOf } from "../../support/client.ts";
import { runProgram, scratchFolder } from "../../support/programs.ts";
import { ALICE, useSite } from "../../support/site.ts";
import { Watcher } from "../../support/watcher.ts";

async function ask(url, { body = "", ...options }: Record<string, unknown> = {}) {
  const request = (url.startsWith("https") ? httpsRequest : httpRequest)(url, { agent: false, ...options });
  const [response] = await once(request.end(body), "response");
  return { code: response.statusCode, headers: response.headers, text: await text(response) };
}

describe("the web server", () => {
  const site = useSite({ webPort: 0, webName: ["trewa.test"], holdingTimes: { web: 500 }, maxPerUser: 3 });
  before(() => site.addUser("Pat.Demo", { password: "right", quota: 100 }));
  afterEach(async () => {
    for (const socket of sockets.splice(0)) socket.terminate();
    await site.untilProcesses(0);
  });
  const sockets: WebSocket[] = [];
  const logIn = (user, password, headers = {}) =>
    ask(`${site.url}/login`, { method: "POST", headers, body: JSON.stringify({ user, password }) });

  async function openSocket(options = {}) {
    const socket = new WebSocket(`${site.url}/terminal`, options);
    await once(socket, "open");
    sockets.push(socket);
    return socket;
  }

  async function attach({ token = "", position = 0, reports = true } = {}) {
    token ||= JSON.parse((await logIn("Pat", "right")).text).token;
    const [socket, watcher] = [await openSocket(), new Watcher()];
    const tell = (message) => socket.send(JSON.stringify(message));
    const waitFor = (wanted) =>
      watcher.until(
        () => wanted.test(page.output + JSON.stringify(page.messages)),
        () => page.output,
      );
    const file = (path, options = {}) =>
      ask(`${site.url}/file?path=${path}`, { headers: { Authorization: `Bearer ${token}` }, ...options });
    const page = { token, socket, tell, waitFor, file, output: "", messages: [], closed: once(socket, "close") };
    socket.on("message", (data: Buffer, isBinary) => {
      if (isBinary) page.output += data.toString("latin1");
      else page.messages.push(JSON.parse(String(data)));
      if (isBinary && reports) tell({ type: "shown", bytes: data.length });
      watcher.changed();
    });
    tell({ type: "attach", token, columns: 80, rows: 1000, position });
    return page;
  }

  async function ready(options = {}) {
    const page = await attach(options);
    await page.waitFor(/r \d\d:\d\d .*\r\n\r\n/);
    return page;
  }

  it("serves its own files under a strict policy, its health, and nothing else", async () => {
    const page = await ask(site.url);
    expect(page.headers["content-security-policy"]).to.match(/^default-src 'none'; script-src 'self' 'sha256-[^']+';/);
    expect((await ask(site.url, { headers: { "If-None-Match": page.headers.etag } })).code).to.equal(304);
    expect(await ask(`${site.url}/health`)).to.include({ code: 200, text: '{"status":"ok"}' });
    for (const path of ["/../server.js", "/%2e%2e/server.js", "/tsconfig.json", "/constructor", "//"]) {
      expect((await ask(site.url, { path })).code, path).to.equal(404);
    }
  });

  it("refuses a foreign Origin or Host", async () => {
    const { port } = new URL(site.url);
    for (const Origin of ["https://other.test", "null", "http://127.0.0.1", `http://localhost:${port}`]) {
      expect((await logIn("Pat", "right", { Origin })).code, Origin).to.equal(403);
      expect(await failureOf(openSocket({ origin: Origin }))).to.contain("403");
    }
    const under = (name) => ({ headers: { Host: `${name}:${port}`, Origin: `http://${name}:${port}` } });
    expect((await ask(site.url, under("rebound.test"))).text).to.contain("--web-name");
    expect(await failureOf(openSocket(under("rebound.test")))).to.contain("403");
    for (const name of ["localhost", "[::1]", "Trewa.test"])
      expect((await ask(site.url, under(name))).code).to.equal(200);
  });

  it("knows which addresses would carry a password across a network", () => {
    const addresses = ["127.0.0.1", "::1", "::ffff:127.0.0.1", "0.0.0.0", "::", "::12", "192.0.2.127"];
    expect(addresses.filter(isLoopback)).to.deep.equal(addresses.slice(0, 3));
  });

  it("answers a wrong password and an unknown name alike, and bounds a login", async () => {
    const [wrong, unknown] = [await logIn("Pat", "wrong"), await logIn("Nobody", "wrong")];
    expect([wrong.code, wrong.text]).to.deep.equal([401, unknown.text]);
    expect((await logIn("Pat", { toString: 1 })).code).to.equal(400);
    expect((await logIn("Pat", "x".repeat(5000))).code).to.equal(413);
  });

  it("gives nothing without a token, and forgets one at logout", async () => {
    expect((await (await attach({ token: "guess" })).closed)[0]).to.equal(CLOSE.unknownLogin);
    const page = await ready();
    expect((await page.file("memo", { headers: {} })).code).to.equal(401);
    page.tell({ type: "logout" });
    expect((await page.closed)[0]).to.equal(CLOSE.ended);
    expect((await page.file("memo")).code).to.equal(401);
    expect((await (await attach({ token: page.token })).closed)[0]).to.equal(CLOSE.unknownLogin);
  });

  it("resumes at the byte where a lost link stopped, but only for a while", async () => {
    const first = await ready();
    await site.untilDisconnected(() => first.socket.terminate());
    [...site.system.processes][0].console.notify("meanwhile\n");
    const second = await attach({ token: first.token, position: first.output.length });
    await second.waitFor(/meanwhile/);
    expect(second.messages[0]).to.deep.equal({ type: "attached", user: "Pat.Demo", position: first.output.length });
    expect(second.output).not.to.contain("logged in");

    const third = await ready({ token: first.token });
    expect((await second.closed)[0]).to.equal(CLOSE.movedElsewhere);
    third.socket.terminate();
    await site.untilProcesses(0);
    expect((await (await attach({ token: first.token })).closed)[0]).to.equal(CLOSE.unknownLogin);
  });

  it("counts its processes with those of SSH", async () => {
    await Promise.all([site.login("Pat"), site.login("Pat"), site.login("Pat")]).then(async (logins) => {
      expect(String((await (await attach()).closed)[1])).to.contain("Pat already has 3 processes");
      for (const login of logins) login.hangUp();
    });
  });

  it("stops a process whose page shows nothing", async () => {
    await site.upload("Pat", "long", `${"x".repeat(70)}\n`.repeat(5000));
    const page = await ready({ reports: false });
    page.socket.send(Buffer.from("print long; string the-end\rpwd\r"));
    await page.waitFor({ test: () => page.output.length > 130_000 });
    await site.output(ALICE, ...Array(300).fill("string tick"));
    expect(page.output.length).to.be.below(250_000);
    page.tell({ type: "shown", bytes: page.output.length });
    await page.waitFor({ test: () => page.output.length > 250_000 });
  });

  it("closes only the socket that sends too much, or nonsense", async () => {
    const [large, unknown, broken] = [await openSocket(), await openSocket(), await openSocket()];
    const flooding = await openSocket();
    large.send(Buffer.alloc(20_000));
    unknown.send('{"type":"resize","columns":"80"}');
    broken._socket.write(Buffer.from([0xff, 0x80, 0, 0, 0, 0]));
    for (let message = 0; message < 5; message++) flooding.send(Buffer.alloc(16_000));
    const codes = await Promise.all(
      [large, unknown, broken, flooding].map(async (one) => (await once(one, "close"))[0]),
    );
    expect(codes).to.deep.equal([1009, CLOSE.badMessage, 1002, CLOSE.badMessage]);
  });

  it("transfers files with the user's own access, all or nothing", async () => {
    const page = await ready();
    const put = (path, body) => page.file(path, { method: "PUT", body });
    expect(await put("memo", "one")).to.include({ code: 200, text: ">user_dir_dir>Demo>Pat>memo" });
    expect((await put("memo", "two")).code).to.equal(409);
    expect((await put("memo&replace", "x".repeat(500_000))).text).to.contain("Record quota overflow.");
    expect((await put("%3CAlice%3Ememo", "x")).text).to.contain("cannot hold < or >");

    const cut = httpRequest(`${site.url}/file?path=memo&replace`, {
      method: "PUT",
      headers: { Authorization: `Bearer ${page.token}`, "Content-Length": 10, Expect: "100-continue" },
    });
    await once(
      cut.on("error", () => undefined),
      "continue",
    );
    await new Promise((resolve) => cut.write("half", resolve));
    cut.destroy();
    expect(await page.file("memo")).to.include({ code: 200, text: "one" });

    await site.upload(ALICE, "secret", "hers");
    expect((await page.file("<Alice>secret")).code).to.equal(403);
    expect((await page.file("absent")).code).to.equal(404);
  });

  it("names no segment of another user in the panel", async () => {
    const alice = await site.login(ALICE);
    await alice.run("print secret");
    const page = await ready();
    page.tell({ type: "watch", on: true });
    await page.waitFor(/"machine"/);
    const { state } = page.messages.find(({ type }) => type === "machine");
    expect(JSON.stringify(state)).to.contain("stack_4").and.not.contain("secret").and.not.contain("Alice");
    expect(state.core.map.replaceAll("0", "")).to.have.length(state.core.frames - state.core.free);
    alice.hangUp();
  });
});

describe("the web server with a certificate", () => {
  const [tlsCert, tlsKey] = ["cert.pem", "key.pem"].map((name) => join(scratchFolder(), name));
  before(async () => {
    const key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=school.test".split(" ");
    await runProgram("openssl", ["req", "-x509", ...key, "-out", tlsCert, "-keyout", tlsKey]);
  });
  const site = useSite({ webPort: 0, tlsCert, tlsKey });

  it("serves HTTPS, under the certificate's name", async () => {
    const options = { ca: readFileSync(tlsCert), servername: "school.test", headers: { Host: "school.test" } };
    expect(site.url).to.match(/^https:/);
    expect((await ask(`${site.url}/health`, options)).code).to.equal(200);
  });
});
