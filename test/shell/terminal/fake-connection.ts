// The far end of a Connection, driven by a test.
import type { ConsoleStream } from "../../../process/io/console.ts";
import type { Connection, ConnectionListener } from "../../../shell/terminal/connection.ts";

export class FakeConnection implements Connection {
  client!: ConnectionListener;
  sent: { bytes: Buffer; stream: ConsoleStream }[] = [];
  paused = false;
  onSend: ((bytes: Uint8Array) => void) | undefined;
  private stalled: Promise<void> | undefined;

  listen(listener: ConnectionListener) {
    this.client = listener;
  }

  send(bytes: Uint8Array, stream: ConsoleStream) {
    this.sent.push({ bytes: Buffer.from(bytes), stream });
    this.onSend?.(bytes);
    return this.stalled;
  }

  async flush() {}

  setInputPaused(paused: boolean) {
    this.paused = paused;
  }

  type(text: string | Uint8Array) {
    this.client.data(typeof text === "string" ? Buffer.from(text) : text);
  }

  /** Acts as a client that has stopped reading, until the returned function is called. */
  stall() {
    let release!: () => void;
    this.stalled = new Promise((resolve) => (release = resolve));
    return () => {
      this.stalled = undefined;
      release();
    };
  }

  received(stream: ConsoleStream = "output") {
    return Buffer.concat(this.sent.filter((packet) => packet.stream === stream).map((packet) => packet.bytes));
  }
}
