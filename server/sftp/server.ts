// SFTP as the program of one process. Requests are served one at a time in the order sent, in the process's time
// slices, and a change is on disk before its reply. When the link drops, whatever was not closed is discarded.
import { ProcessEnded } from "../../process/execution/unwind.ts";
import type { ProcessView } from "../../process/view.ts";
import type { Link } from "../../shell/terminal/connection.ts";
import { isStatus, WordedError } from "../../store/vocabulary/status.ts";
import { bytesFromText, octalEscape } from "../../store/vocabulary/text.ts";
import { kindOfRefusal } from "../transfer/download.ts";
import {
  CODE,
  DONE,
  encodePacket,
  MalformedPacket,
  MAX_PACKET_BYTES,
  PacketReader,
  REPLY,
  type Reply,
  REQUEST,
  statusReply,
} from "./packets.ts";
import { RequestHandlers } from "./requests.ts";

const VERSION = 3;
const REFUSAL_CODES = { missing: CODE.noSuchFile, forbidden: CODE.denied, other: CODE.failure };

const oneLine = (message: string): string =>
  message
    .replaceAll(".\n", ". ")
    .replaceAll("\n", ": ")
    .replace(/[\0-\x1f\x7f]/g, octalEscape);

const MAX_WAITING_BYTES = 2 * MAX_PACKET_BYTES;

/** Cuts a link's input into packets. Input is paused while requests are waiting, which holds the client back. */
class PacketStream {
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

class SftpServer {
  private readonly process: ProcessView;
  private readonly link: Link;
  private readonly packets: PacketStream;
  private readonly handlers: RequestHandlers;
  private lastExplanation = "";

  constructor(process: ProcessView, link: Link, software: string) {
    this.process = process;
    this.link = link;
    this.packets = new PacketStream(link);
    process.onHangUp(() => this.packets.end());
    this.handlers = new RequestHandlers(process.gates, process.homeDirectory, software);
  }

  async run(): Promise<void> {
    let request = await this.receive();
    if (!request) return;
    if (request.byte() !== REQUEST.init) throw new MalformedPacket("The first packet must be SSH_FXP_INIT.");
    const extensions = [...this.handlers.extensions].flatMap(([name, { version }]) => [name, version]);
    await this.send(encodePacket(REPLY.version, [VERSION, ...extensions]));

    while ((request = await this.receive())) {
      const [type, id] = [request.byte(), request.uint32()];
      const reply = await this.answer(type, request);
      await this.send(encodePacket(reply.type, [id, ...reply.fields]));
    }
  }

  private async answer(type: number, request: PacketReader): Promise<Reply> {
    try {
      const reply = await this.handlers.handle(type, request);
      await this.process.sync();
      return reply ?? DONE;
    } catch (error) {
      if (error instanceof MalformedPacket) return statusReply(CODE.badMessage, error.message);
      if (!isStatus(error)) throw error;
      const [code, message] = [REFUSAL_CODES[kindOfRefusal(error)], oneLine(error.message)];
      // A recursive upload makes each directory whether or not it exists, and expects that to fail quietly.
      if (code === CODE.failure && !(type === REQUEST.mkdir && error.status === "namedup")) this.explain(message);
      return statusReply(code, message);
    }
  }

  /** OpenSSH shows only "Failure" for a reply's message, but does show the channel's error output. */
  private explain(message: string): void {
    if (message !== this.lastExplanation) void this.link.send(bytesFromText(`${message}\n`), "error");
    this.lastExplanation = message;
  }

  private async receive(): Promise<PacketReader | undefined> {
    const packet = await this.process.wait(this.packets.next());
    await this.process.checkpoint();
    return packet && new PacketReader(packet);
  }

  private async send(packet: Buffer): Promise<void> {
    const behind = this.link.send(packet, "output");
    if (behind) await this.process.block(() => behind);
  }
}

/** Gives the exit status, without which scp takes a good copy for a failure. */
export async function serveSftp(process: ProcessView, link: Link, software: string): Promise<number> {
  try {
    await new SftpServer(process, link, software).run();
    return 0;
  } catch (error) {
    if (error instanceof ProcessEnded) return 1;
    throw error instanceof MalformedPacket ? new WordedError("improper_data_format", `SFTP: ${error.message}`) : error;
  }
}
