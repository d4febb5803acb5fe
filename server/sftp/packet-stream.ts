// Cuts a link's input into packets. Input is paused while requests are waiting, which holds the client back.
import type { Link } from "../host/link.ts";
import { MalformedPacket, MAX_PACKET_BYTES } from "./packets.ts";

const MAX_WAITING_BYTES = 2 * MAX_PACKET_BYTES;

export class PacketStream {
  private readonly link: Link;
  private readonly chunks: Uint8Array[] = [];
  private waitingBytes = 0;
  private ended = false;
  private wake: (() => void) | undefined;

  constructor(link: Link) {
    this.link = link;
    link.listen({
      data: (bytes) => {
        this.chunks.push(bytes);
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
