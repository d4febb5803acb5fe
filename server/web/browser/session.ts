// One login's web socket. When the network drops, it connects again and carries on from the last byte received.
import type { IDisposable, Terminal } from "@xterm/xterm";
import {
  CLOSE,
  HEARTBEAT_MILLISECONDS,
  INPUT_WINDOW_BYTES,
  type MachineState,
  MAX_MESSAGE_BYTES,
  type PageMessage,
  type ServerMessage,
} from "./messages.ts";

const RETRY_MILLISECONDS = { first: 250, longest: 4000 };
const SILENCE_MILLISECONDS = 2.5 * HEARTBEAT_MILLISECONDS;

export interface SessionEvents {
  attached(user: string): void;
  lost(): void;
  machine(state: MachineState): void;
  ended(reason: string): void;
}

export class Session {
  private readonly token: string;
  private readonly terminal: Terminal;
  private readonly events: SessionEvents;
  private readonly subscriptions: IDisposable[];
  private socket: WebSocket | undefined;
  private attached = false;
  private watching = false;
  private position = 0;
  private input = new Uint8Array();
  private inputInFlight = 0;
  private retryDelay = RETRY_MILLISECONDS.first;
  private timer = 0;

  constructor(token: string, terminal: Terminal, events: SessionEvents) {
    this.token = token;
    this.terminal = terminal;
    this.events = events;
    this.subscriptions = [
      terminal.onData((typed) => this.type(new TextEncoder().encode(typed))),
      terminal.onBinary((typed) => this.type(Uint8Array.from(typed, (character) => character.charCodeAt(0)))),
      terminal.onResize(({ cols, rows }) => this.tell({ type: "resize", columns: cols, rows })),
    ];
    this.connect();
  }

  /** Whether the server should send the state of the machine. */
  watch(on: boolean): void {
    this.watching = on;
    this.tell({ type: "watch", on });
  }

  logOut(): void {
    if (this.attached) this.tell({ type: "logout" });
    else this.end("You are logged out.");
  }

  private connect(): void {
    const socket = (this.socket = new WebSocket(new URL("terminal", location.href).href.replace(/^http/, "ws")));
    socket.binaryType = "arraybuffer";
    socket.onopen = () => {
      const { cols: columns, rows } = this.terminal;
      this.tell({ type: "attach", token: this.token, columns, rows, position: this.position });
      this.watch(this.watching);
    };
    socket.onmessage = ({ data }: MessageEvent<string | ArrayBuffer>) => {
      this.after(SILENCE_MILLISECONDS, () => this.retry());
      if (typeof data === "string") return this.obey(JSON.parse(data) as ServerMessage);
      this.position += data.byteLength;
      this.terminal.write(new Uint8Array(data), () => {
        if (socket === this.socket) this.tell({ type: "shown", bytes: data.byteLength });
      });
    };
    socket.onclose = ({ code, reason }) => {
      if (Object.values<number>(CLOSE).includes(code)) this.end(reason);
      else this.retry();
    };
    this.after(SILENCE_MILLISECONDS, () => this.retry());
  }

  private obey(message: ServerMessage): void {
    if (message.type === "attached") {
      if (message.position !== this.position) this.terminal.reset();
      this.position = message.position;
      this.attached = true;
      this.retryDelay = RETRY_MILLISECONDS.first;
      this.events.attached(message.user);
    } else if (message.type === "taken") this.inputInFlight -= message.bytes;
    else if (message.type === "machine") this.events.machine(message.state);
    this.sendInput();
  }

  private type(bytes: Uint8Array): void {
    const joined = new Uint8Array(this.input.length + bytes.length);
    joined.set(this.input);
    joined.set(bytes, this.input.length);
    this.input = joined;
    this.sendInput();
  }

  private sendInput(): void {
    while (this.attached && this.input.length > 0 && this.inputInFlight < INPUT_WINDOW_BYTES) {
      const part = this.input.subarray(0, Math.min(MAX_MESSAGE_BYTES, INPUT_WINDOW_BYTES - this.inputInFlight));
      this.socket?.send(part);
      this.inputInFlight += part.length;
      this.input = this.input.subarray(part.length);
    }
  }

  private tell(message: PageMessage): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(message));
  }

  private after(milliseconds: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, milliseconds);
  }

  private abandonSocket(): void {
    clearTimeout(this.timer);
    if (this.socket) Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null }).close();
    this.socket = undefined;
    this.attached = false;
    this.inputInFlight = 0;
  }

  private retry(): void {
    // Part of a paste may have been lost with the link, and the rest would then run out of its context.
    if (this.attached) this.input = new Uint8Array();
    this.abandonSocket();
    this.events.lost();
    this.after(this.retryDelay, () => this.connect());
    this.retryDelay = Math.min(2 * this.retryDelay, RETRY_MILLISECONDS.longest);
  }

  private end(reason: string): void {
    this.abandonSocket();
    for (const subscription of this.subscriptions) subscription.dispose();
    this.events.ended(reason);
  }
}
