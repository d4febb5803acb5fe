// A console's output on its way to the connection. Many small writes leave as one packet, in the order written.
import type { ConsoleStream } from "../../process/io/console.ts";
import { bytesFromText } from "../../store/vocabulary/text.ts";
import type { Connection } from "./connection.ts";

/** SSH's usual packet size: gathering more would only add delay. */
const PACKET_SIZE = 32 * 1024;
/** Echo and notices cannot wait for a client that has stopped reading, so past this much they are held or dropped. */
const MAX_UNREQUESTED_BACKLOG = 64 * 1024;

export class Sender {
  private readonly connection: Connection;
  private gathered = "";
  private stream: ConsoleStream = "output";
  private scheduled = false;
  private catchingUp: Promise<void> | undefined;
  private sentWhileCongested = 0;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** Set while the client is behind. It resolves, and never rejects, when the client has caught up or gone. */
  get congestion(): Promise<void> | undefined {
    return this.catchingUp;
  }

  /** Whether the client is so far behind that even output which never waits must stop. */
  get overrun(): boolean {
    return this.sentWhileCongested + this.gathered.length > MAX_UNREQUESTED_BACKLOG;
  }

  /** Adds Multics text, which leaves when a packet is full, or else at the end of this turn of the event loop. */
  add(text: string, stream: ConsoleStream = "output"): void {
    if (text === "") return;
    if (stream !== this.stream) this.sendNow();
    this.stream = stream;
    this.gathered += text;
    if (this.gathered.length >= PACKET_SIZE) this.sendNow();
    else if (!this.scheduled) {
      this.scheduled = true;
      setImmediate(() => {
        this.scheduled = false;
        this.sendNow();
      });
    }
  }

  sendNow(): void {
    if (this.gathered === "") return;
    const bytes = bytesFromText(this.gathered);
    this.gathered = "";
    const behind = this.connection.send(bytes, this.stream);
    if (this.catchingUp) this.sentWhileCongested += bytes.length;
    else if (behind) {
      const caughtUp = (): void => {
        this.catchingUp = undefined;
        this.sentWhileCongested = 0;
      };
      this.catchingUp = behind.then(caughtUp, caughtUp);
    }
  }

  flush(): Promise<void> {
    this.sendNow();
    return this.connection.flush();
  }
}
