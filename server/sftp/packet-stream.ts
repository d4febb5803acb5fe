// Cuts a link's input into packets. Input is paused while requests are waiting, which holds the client back.
import type { Link } from "../link.ts";
import { MalformedPacket, MAX_PACKET_BYTES } from "./packets.ts";

const MAX_WAITING_BYTES = 2 * MAX_PACKET_BYTES;

/** A chunk costs far more memory than one byte, and a client may send no more at a time. */
const CHUNKS_PER_JOIN = 64;

export class PacketStream {
  private readonly link: Link;
  private readonly chunks: Uint8Array[] = [];
  private waitingBytes = 0;
  /** How many of the last chunks are as they came. */
  private unjoined = 0;
  private ended = false;
  private wake: (() => void) | undefined;

  constructor(link: Link) {
    this.link = link;
    link.listen({
      data: (bytes) => {
        this.unjoined = Math.min(this.unjoined + 1, this.chunks.push(bytes));
        if (this.unjoined === CHUNKS_PER_JOIN) {
          this.chunks.push(Buffer.concat(this.chunks.splice(-CHUNKS_PER_JOIN)));
          this.unjoined = 0;
        }
        this.waitingBytes += bytes.length;
        if (this.waitingBytes > MAX_WAITING_BYTES) link.setInputPaused(true);
        this.wake?.();
      },
      end: () => this.end(),
      resize: () => undefined,
      interrupt: () => undefined,
    });
  }

  end(): void {
    this.ended = true;
    this.wake?.();
  }

  /** Whether `next` would give a packet without waiting. */
  get hasNext(): boolean {
    return this.waitingBytes >= 4 && this.waitingBytes - 4 >= Buffer.concat(this.chunks.slice(0, 4), 4).readUInt32BE();
  }

  /** The next packet, or undefined at the end of input. */
  async next(): Promise<Buffer | undefined> {
    const length = (await this.take(4))?.readUInt32BE();
    if (length === undefined) return undefined;
    if (length > MAX_PACKET_BYTES) throw new MalformedPacket(`A packet may have ${MAX_PACKET_BYTES} bytes at most.`);
    return this.take(length);
  }

  private async take(length: number): Promise<Buffer | undefined> {
    while (this.waitingBytes < length) {
      if (this.ended) return undefined;
      this.link.setInputPaused(false);
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    const taken = Buffer.allocUnsafe(length);
    let finished = 0;
    for (let filled = 0; filled < length;) {
      const chunk = this.chunks[finished]!;
      const part = chunk.subarray(0, length - filled);
      taken.set(part, filled);
      filled += part.length;
      if (part.length === chunk.length) finished++;
      else this.chunks[finished] = chunk.subarray(part.length);
    }
    this.chunks.splice(0, finished);
    this.waitingBytes -= length;
    return taken;
  }
}
