// A page's web socket, as a Link. Both directions are held to a window by reports of what was dealt with,
// because a browser reads everything that it is sent, and pausing our own reading would hold up those reports.
import type { WebSocket } from "ws";
import type { ConnectionListener, Link, TerminalSettings } from "../../shell/terminal/connection.ts";
import { Waiters } from "../../shell/terminal/waiting.ts";
import {
  CLOSE,
  HEARTBEAT_MILLISECONDS,
  INPUT_WINDOW_BYTES,
  OUTPUT_WINDOW_BYTES,
  type PageMessage,
  type ServerMessage,
} from "./browser/messages.ts";
import { parsePageMessage } from "./page-messages.ts";

/** The window keeps a page far below this. Only one that reports what it has not read can reach it. */
const MAX_UNSENT_BYTES = 4 * 1024 * 1024;
const MAX_MISSED_HEARTBEATS = 3;

export class SocketLink implements Link {
  readonly address: string;
  readonly closed: Promise<void>;
  readonly terminal: TerminalSettings = { type: "xterm-256color", columns: 0, rows: 0 };
  /** Gets the messages that are not about the terminal itself. */
  onMessage: (message: PageMessage) => void = () => undefined;
  private readonly socket: WebSocket;
  private listener: ConnectionListener | undefined;
  private paused = false;
  private readonly input: Buffer[] = [];
  private inputBytes = 0;
  private output: Uint8Array[] = [];
  private unshownBytes = 0;
  private readonly senders = new Waiters();
  private markClosed!: () => void;

  constructor(socket: WebSocket, address: string) {
    this.socket = socket;
    this.address = address;
    this.closed = new Promise((resolve) => (this.markClosed = () => resolve()));

    let missed = 0;
    const heartbeat = setInterval(() => {
      if (++missed > MAX_MISSED_HEARTBEATS) return socket.terminate();
      socket.ping();
      this.tell({ type: "heartbeat" });
    }, HEARTBEAT_MILLISECONDS);
    void this.closed.then(() => {
      clearInterval(heartbeat);
      this.senders.wake();
    });

    socket.on("pong", () => (missed = 0));
    socket.on("ping", () => this.dropIfFlooded());
    // Without a listener, one invalid frame would end the server. ws closes the socket itself.
    socket.on("error", this.markClosed).on("close", this.markClosed);
    socket.on("message", (data: Buffer, isBinary) => {
      if (!this.isOpen) return;
      if (isBinary) this.receiveInput(data);
      else this.receiveMessage(parsePageMessage(data.toString()));
    });
  }

  /** Whether the network is behind, so that news which will soon be stale is better left unsent. */
  get isCongested(): boolean {
    return this.socket.bufferedAmount > 0;
  }

  private get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  listen(listener: ConnectionListener): void {
    this.listener = listener;
    queueMicrotask(() => this.deliverInput());
  }

  setInputPaused(paused: boolean): void {
    this.paused = paused;
    if (!paused) queueMicrotask(() => this.deliverInput());
  }

  send(bytes: Uint8Array): Promise<void> | undefined {
    if (!this.isOpen || bytes.length === 0) return undefined;
    if (this.output.push(bytes) === 1) process.nextTick(() => this.transmit());
    this.unshownBytes += bytes.length;
    if (this.unshownBytes <= OUTPUT_WINDOW_BYTES) return undefined;
    return this.senders.wait();
  }

  flush(): Promise<void> {
    this.transmit();
    return Promise.resolve();
  }

  finish(_exitStatus: number, reason = "You are logged out."): Promise<void> {
    this.close(CLOSE.ended, reason);
    return Promise.resolve();
  }

  tell(message: ServerMessage): void {
    this.socket.send(JSON.stringify(message));
    this.dropIfFlooded();
  }

  /** The page shows `reason`, of which the protocol carries 123 bytes. */
  close(code: number, reason: string): void {
    this.transmit();
    this.socket.close(code, Buffer.from(reason).subarray(0, 123));
    this.markClosed();
  }

  private transmit(): void {
    if (this.output.length > 0) this.socket.send(Buffer.concat(this.output));
    this.output = [];
    this.dropIfFlooded();
  }

  private dropIfFlooded(): void {
    if (this.socket.bufferedAmount > MAX_UNSENT_BYTES) this.socket.terminate();
  }

  private receiveInput(bytes: Buffer): void {
    this.inputBytes += bytes.length;
    if (this.inputBytes > INPUT_WINDOW_BYTES) return this.close(CLOSE.badMessage, "The page sent too much input.");
    // A copy, so that a few waiting bytes do not keep the whole of what was read with them.
    if (bytes.length > 0) this.input.push(Buffer.from(bytes));
    this.deliverInput();
  }

  private deliverInput(): void {
    if (!this.listener || this.paused || this.inputBytes === 0) return;
    const bytes = Buffer.concat(this.input.splice(0));
    this.inputBytes = 0;
    this.listener.data(bytes);
    this.tell({ type: "taken", bytes: bytes.length });
  }

  private receiveMessage(message: PageMessage | undefined): void {
    if (!message) return this.close(CLOSE.badMessage, "The page sent a message that was not understood.");
    if (message.type === "attach" || message.type === "resize") {
      Object.assign(this.terminal, { columns: message.columns, rows: message.rows });
    }
    if (message.type === "resize") this.listener?.resize(message.columns, message.rows);
    else if (message.type === "shown") {
      this.unshownBytes = Math.max(0, this.unshownBytes - message.bytes);
      if (this.unshownBytes <= OUTPUT_WINDOW_BYTES / 2) this.senders.wake();
    } else this.onMessage(message);
  }
}
