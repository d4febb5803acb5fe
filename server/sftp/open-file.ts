// One SFTP handle on a file: what its flags allow, over a reader or an upload of the store.
import type { Gates } from "../../process/gates/gates.ts";
import type { SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import { WRITE } from "../../store/vocabulary/modes.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { charactersIn } from "../../store/vocabulary/words.ts";
import { Download, readBytes } from "../transfer/download.ts";
import { OPEN } from "./packets.ts";

/** What the store has opened. A session that reads a file while writing it does both through one opening. */
interface Opening {
  readonly handle: number;
  readonly path: string;
  readonly status: SegmentStatus;
  users: number;
  /** Clients go on writing after a write has failed, and then close. That must not leave a file with a hole in it. */
  failure?: StatusError;
}

export class OpenFile {
  private readonly gates: Gates;
  private readonly opening: Opening;
  private readonly flags: number;
  /** For a writer who has only append permission but did not ask to append: the position that means the end. */
  private end: number | undefined;

  private constructor(gates: Gates, opening: Opening, flags: number) {
    this.gates = gates;
    this.opening = opening;
    this.flags = flags;
    opening.users++;
  }

  static async open(gates: Gates, path: string, flags: number): Promise<OpenFile> {
    if (!(flags & (OPEN.write | OPEN.append))) {
      // Unix makes a file for a reader too, if asked.
      if (flags & OPEN.create) await OpenFile.create(gates, path, flags);
      const { handle, status } = await Download.open(gates, path, true);
      return new OpenFile(gates, { handle, path, status, users: 0 }, OPEN.read);
    }
    const only = flags & OPEN.exclusive ? "new" : flags & OPEN.create ? undefined : "existing";
    const [truncate, append] = [(flags & OPEN.truncate) !== 0, (flags & OPEN.append) !== 0];
    const opening = { ...(await gates.openUpload(path, { only, truncate, append })), path, users: 0 };
    const file = new OpenFile(gates, opening, flags | OPEN.write);
    const { mode, bitCount } = opening.status;
    if (append && !truncate) await file.publish();
    else if (!(mode & WRITE) && !truncate) file.end = charactersIn(bitCount);
    return file;
  }

  private static async create(gates: Gates, path: string, flags: number): Promise<void> {
    try {
      await gates.createSegment(path);
    } catch (error) {
      if (flags & OPEN.exclusive || !isStatus(error, "namedup", "incorrect_access")) throw error;
    }
  }

  /** The number by which the gates know it. */
  get handle(): number {
    if (this.opening.failure) throw this.opening.failure;
    return this.opening.handle;
  }

  get isWriting(): boolean {
    return (this.flags & OPEN.write) !== 0 && !this.opening.failure;
  }

  get uid(): number {
    return this.opening.status.uid;
  }

  /** A reader who sees what this one has written. */
  reader(): OpenFile {
    return new OpenFile(this.gates, this.opening, OPEN.read);
  }

  /** Undefined at the end of the file. */
  async read(position: number, count: number): Promise<Buffer | undefined> {
    this.require(OPEN.read, "reading");
    const { bitCount } = (await this.gates.statusOfOpen(this.handle)) as SegmentStatus;
    const left = charactersIn(bitCount) - position;
    return left > 0 ? readBytes(this.gates, this.opening, position, Math.min(count, left)) : undefined;
  }

  write(position: number, text: string): Promise<void> {
    return this.change(async (handle) => {
      if (this.end !== undefined && position !== this.end) throw new StatusError("no_w_permission", this.opening.path);
      const appends = this.end !== undefined || this.flags & OPEN.append;
      for (let done = 0; done < text.length;) {
        done += await this.gates.writeUpload(handle, appends ? undefined : position + done, text.slice(done));
      }
      if (this.end !== undefined) this.end += text.length;
    });
  }

  async resize(length: number): Promise<void> {
    await this.change(async (handle) => {
      // scp ends by setting the length that the file already has, which append permission must allow.
      if (length !== this.end) while (!(await this.gates.resizeUpload(handle, length)));
    });
    if (this.flags & OPEN.append && !(this.flags & OPEN.truncate)) await this.publish();
  }

  async publish(): Promise<void> {
    if (!(this.flags & OPEN.write)) return;
    await this.change(async (handle) => {
      while (!(await this.gates.publish(handle)));
    });
  }

  async close(): Promise<void> {
    await this.publish();
    if (--this.opening.users === 0) await this.gates.close(this.opening.handle);
  }

  private require(flag: number, purpose: string): void {
    if (!(this.flags & flag)) throw new StatusError("no_operation", `${this.opening.path} is not open for ${purpose}.`);
  }

  /** After a failure, all that has not been published is discarded. */
  private async change(work: (handle: number) => Promise<void>): Promise<void> {
    this.require(OPEN.write, "writing");
    try {
      await work(this.handle);
    } catch (error) {
      if (isStatus(error)) this.opening.failure = error;
      await this.gates.close(this.opening.handle);
      throw error;
    }
  }
}
