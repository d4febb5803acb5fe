import { expect } from "chai";
import { setImmediate as nextTurn } from "node:timers/promises";
import { openConsole } from "../../../shell/terminal/open-console.ts";
import { MAX_STREAM_LINE } from "../../../shell/terminal/stream-console.ts";
import { FakeConnection } from "./fake-connection.ts";

function open() {
  const connection = new FakeConnection();
  return { connection, console: openConsole(connection, undefined) };
}

describe("a console without a terminal", () => {
  it("reads LF and CRLF lines, and a last line without a newline, with no echo", async () => {
    const { connection, console } = open();
    for (const chunk of ["one\ntw", "o\r", "\n\nthree\x03"]) connection.type(chunk);
    connection.client.end();
    const lines = [];
    for (let count = 0; count < 6; count++) lines.push(await console.readLine());
    expect(lines).to.deep.equal(["one", "two", "", "three\x03", undefined, undefined]);
    expect(connection.sent).to.deep.equal([]);
  });

  it("sends bytes unchanged, gathered into few packets, with the two streams in order", async () => {
    const { connection, console } = open();
    for (let count = 0; count < 100; count++) void console.write("\x1b\xff\n", "output");
    void console.write("bad\n", "error");
    void console.write("end", "output");
    await nextTurn();
    expect(connection.sent.map(({ bytes, stream }) => [stream, bytes.toString("latin1")])).to.deep.equal([
      ["output", "\x1b\xff\n".repeat(100)],
      ["error", "bad\n"],
      ["output", "end"],
    ]);
  });

  it("keeps a half-read line for the next read after a quit", async () => {
    const { connection, console } = open();
    const quit = new AbortController();
    const read = console.readLine({ signal: quit.signal }).catch((reason) => reason);
    connection.type("ha");
    quit.abort("quit");
    expect(await read).to.equal("quit");
    connection.type("lf\n");
    expect(await console.readLine()).to.equal("half");
  });

  it("pauses a client that sends far ahead, and loses nothing", async () => {
    const { connection, console } = open();
    connection.type("0123456789\n".repeat(10_000));
    expect(connection.paused).to.equal(true);
    for (let count = 0; count < 10_000; count++) expect(await console.readLine()).to.equal("0123456789");
    expect(connection.paused).to.equal(false);
  });

  it("reports and skips a line that is too long", async () => {
    const { connection, console } = open();
    const read = console.readLine().catch((error) => error.message);
    connection.type("x".repeat(MAX_STREAM_LINE));
    connection.type("xx");
    connection.type("x\nnext\n");
    expect(await read).to.contain("longer than 1044480 characters");
    expect(await console.readLine()).to.equal("next");
  });

  it("makes a writer wait for a slow client, until it catches up or interrupts", async () => {
    const { connection, console } = open();
    let quits = 0;
    console.listen({ quit: () => quits++ });
    const resume = connection.stall();
    const interrupted = console.write("x".repeat(40_000), "output");
    expect(interrupted).to.be.a("promise");
    connection.client.interrupt();
    await interrupted;
    expect(quits).to.equal(1);
    const waiting = console.write("y", "output");
    expect(waiting).to.be.a("promise");
    resume();
    await waiting;
    expect(console.write("z", "output")).to.equal(undefined);
  });
});
