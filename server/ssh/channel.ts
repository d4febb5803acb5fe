// One running SSH channel, as a Link. Output and error output leave through one queue, in the order written,
// and only while both the channel's window and the socket have room: a client that stops reading stops its
// own process, and costs a bounded amount of memory.
import type { Socket } from "node:net";
import type { Connection as Client, ServerChannel, Session } from "ssh2";
import type { ConsoleStream } from "../../process/io/console.ts";
import type { ConnectionListener, Link, TerminalSettings } from "../../shell/terminal/connection.ts";
import { Waiters } from "../../shell/terminal/waiting.ts";
import { bytesFromText } from "../../store/vocabulary/text.ts";
import { awaitWindow, endsOf, isExchangingKeys, type RunningChannel, sendPacket, socketOf } from "./internals.ts";

/** With more than this queued, senders wait. */
const MAX_QUEUED_BYTES = 64 * 1024;
/** With more than this in the socket, we wait. ssh2's own back-pressure looks only at the window. */
const MAX_SOCKET_BYTES = 128 * 1024;
/** Encrypting this much takes about a millisecond; then other users have their turn. */
const BYTES_PER_TURN = 256 * 1024;
const MAX_PACKET_BYTES = 32 * 1024;

interface Piece {
  bytes: Uint8Array;
  stream: ConsoleStream;
}

export class ChannelLink implements Link, RunningChannel {
  readonly address: string;
  readonly closed: Promise<void>;
  readonly ends: RunningChannel["ends"];
  terminal: TerminalSettings | undefined;
  private readonly client: Client;
  private readonly socket: Socket;
  private readonly channel: ServerChannel;
  private listener: ConnectionListener | undefined;
  private queue: Piece[] = [];
  private queuedBytes = 0;
  private scheduled = false;
  private readonly senders = new Waiters();
  private gone = false;
  private markClosed!: () => void;

  constructor(client: Client, session: Session, channel: ServerChannel, terminal: TerminalSettings | undefined) {
    this.terminal = terminal;
    this.client = client;
    this.socket = socketOf(client);
    this.channel = channel;
    this.address = this.socket.remoteAddress ?? "";
    this.ends = endsOf(session);
    this.closed = new Promise((resolve) => (this.markClosed = resolve));
    channel.on("error", () => this.drop());
  }

  listen(listener: ConnectionListener): void {
    if (!this.listener) {
      this.channel.on("data", (bytes: Buffer) => this.listener?.data(bytes));
      // ssh2 also ends the input of a channel that was cut off, where half a line must not be taken for a whole one.
      this.channel.on("end", () => this.gone || this.listener?.end());
    }
    this.listener = listener;
  }

  setInputPaused(paused: boolean): void {
    if (paused) this.channel.pause();
    else this.channel.resume();
  }

  request(type: string, data: unknown): boolean {
    if (type === "window-change") {
      const { cols, rows } = data as { cols: number; rows: number };
      this.terminal &&= { ...this.terminal, columns: cols, rows };
      this.listener?.resize(cols, rows);
      return true;
    }
    const interrupts = type === "break" || (type === "signal" && (data === "INT" || data === "QUIT"));
    if (interrupts) this.listener?.interrupt();
    return interrupts;
  }

  send(bytes: Uint8Array, stream: ConsoleStream): Promise<void> | undefined {
    if (this.gone || bytes.length === 0) return undefined;
    this.queue.push({ bytes, stream });
    this.queuedBytes += bytes.length;
    // Waiting for the end of this tick lets a command's output and its ready message share a packet.
    if (!this.scheduled) process.nextTick(this.transmit);
    this.scheduled = true;
    return this.queuedBytes > MAX_QUEUED_BYTES ? this.flush() : undefined;
  }

  flush(): Promise<void> {
    if (this.queuedBytes === 0) return Promise.resolve();
    return this.senders.wait();
  }

  /** In this order only: ending first loses the status, and closing loses the output. */
  async finish(exitStatus: number, reason?: string): Promise<void> {
    if (reason) void this.send(bytesFromText(this.terminal ? `\r\n${reason}\r\n` : `${reason}\n`), "error");
    await this.flush();
    if (!this.gone && this.socket.writable) {
      this.channel.exit(exitStatus);
      this.channel.end();
    }
    this.drop();
  }

  /** The client has gone, or is owed nothing more. */
  drop(): void {
    this.gone = true;
    this.queue = [];
    this.queuedBytes = 0;
    this.senders.wake();
    this.markClosed();
  }

  /** Sends what there is room for. The connection calls it again whenever the socket may have more. */
  readonly transmit = (): void => {
    const { outgoing } = this.ends;
    if (this.queuedBytes > 0 && (outgoing.state !== "open" || !this.socket.writable)) return this.drop();
    let sent = 0;
    this.socket.cork();
    while (this.queuedBytes > 0 && outgoing.window > 0 && sent < BYTES_PER_TURN && this.socketHasRoom()) {
      const { bytes, stream } = this.take(Math.min(outgoing.window, outgoing.packetSize, MAX_PACKET_BYTES));
      sendPacket(this.client, outgoing, bytes, stream === "error");
      sent += bytes.length;
    }
    this.socket.uncork();

    this.scheduled = sent >= MAX_PACKET_BYTES;
    if (this.scheduled) setImmediate(this.transmit);
    else if (this.queuedBytes > 0 && outgoing.window === 0) awaitWindow(this.channel, this.transmit);
    if (this.queuedBytes === 0) this.senders.wake();
  };

  private socketHasRoom(): boolean {
    return this.socket.writableLength < MAX_SOCKET_BYTES && !isExchangingKeys(this.client);
  }

  /** Joins pieces of one stream from the head of the queue into a packet of at most `room` bytes. */
  private take(room: number): { bytes: Buffer; stream: ConsoleStream } {
    const { stream } = this.queue[0]!;
    const parts: Uint8Array[] = [];
    let length = 0;
    let finished = 0;
    for (const piece of this.queue) {
      if (piece.stream !== stream || length === room) break;
      const part = piece.bytes.subarray(0, room - length);
      parts.push(part);
      length += part.length;
      if (part.length === piece.bytes.length) finished++;
      else piece.bytes = piece.bytes.subarray(part.length);
    }
    this.queue.splice(0, finished);
    this.queuedBytes -= length;
    return { bytes: Buffer.concat(parts, length), stream };
  }
}
