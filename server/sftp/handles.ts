// The requests on open files and directories.
import type { Gates } from "../../process/gates/gates.ts";
import { MAX_OPEN_FILES } from "../../process/gates/open-files.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { attributesOf, listedAttributesOf, longName } from "./attributes.ts";
import { OpenFile } from "./open-file.ts";
import { AT_END, attributeFields, type Attributes, type Field, OPEN, REPLY, type Reply } from "./packets.ts";

/** Of one read or write, as told to clients that ask. Larger ones are slower, as V8 maps memory for each. */
export const MAX_TRANSFER_BYTES = 64 * 1024;
const MAX_READ_BYTES = 255 * 1024;
/** This many fill about a quarter of a packet. */
const MAX_NAMES_PER_REPLY = 400;

interface OpenDirectory {
  readonly handle: number;
  readonly path: string;
}

export class Handles {
  private readonly gates: Gates;
  private readonly open = new Map<string, OpenFile | OpenDirectory>();
  private lastHandle = 0;

  constructor(gates: Gates) {
    this.gates = gates;
  }

  openFile(path: string, flags: number): Promise<Reply> {
    return this.add(async () => {
      const writer = flags === OPEN.read ? await this.writerOf(path) : undefined;
      return writer?.reader() ?? OpenFile.open(this.gates, path, flags);
    });
  }

  openDirectory(path: string): Promise<Reply> {
    return this.add(async () => ({ path, handle: await this.gates.openDirectory(path) }));
  }

  /** Each name of a file is listed, as a hard link is. A directory is listed once, or a tree would be copied twice. */
  async readDirectory(handle: string): Promise<Reply> {
    const open = this.find(handle);
    if (open instanceof OpenFile) throw new StatusError("notadir");
    const listed = (await this.gates.readDirectory(open.handle, MAX_NAMES_PER_REPLY)).flatMap((entry) => {
      const names = entry.kind === "directory" ? entry.names.slice(0, 1) : entry.names;
      return names.map((name): Field[] => [name, longName(entry, name), ...attributeFields(listedAttributesOf(entry))]);
    });
    return listed.length === 0 ? AT_END : { type: REPLY.name, fields: [listed.length, ...listed.flat()] };
  }

  async read(handle: string, position: number, count: number): Promise<Reply> {
    const bytes = await this.file(handle).read(position, Math.min(count, MAX_READ_BYTES));
    return bytes ? { type: REPLY.data, fields: [bytes] } : AT_END;
  }

  write(handle: string, position: number, text: string): Promise<void> {
    return this.file(handle).write(position, text);
  }

  publish(handle: string): Promise<void> {
    return this.file(handle).publish();
  }

  close(handle: string): Promise<void> {
    const open = this.find(handle);
    this.open.delete(handle);
    return open instanceof OpenFile ? open.close() : this.gates.close(open.handle);
  }

  async attributesOfHandle(handle: string): Promise<Attributes> {
    return attributesOf(await this.gates.statusOfOpen(this.find(handle).handle));
  }

  /** Owners and permissions are accepted and ignored, as only an ACL gives access. */
  async setAttributesOfHandle(handle: string, { size, times }: Attributes): Promise<void> {
    const open = this.find(handle);
    if (size !== undefined) await this.file(handle).resize(size);
    if (times) await this.gates.setDatesOfOpen(open.handle, times.modified * 1000, times.used * 1000);
  }

  /** A change to a file that this session is writing is one more of that writer's changes. */
  async setAttributes(path: string, { size, times }: Attributes): Promise<void> {
    const writer = await this.writerOf(path);
    if (size !== undefined) await (writer ? writer.resize(size) : this.resize(path, size));
    if (times) {
      const dates = [times.modified * 1000, times.used * 1000] as const;
      await (writer ? this.gates.setDatesOfOpen(writer.handle, ...dates) : this.gates.setDates(path, ...dates));
    } else if (size === undefined) await this.gates.status(path, true);
  }

  private async resize(path: string, size: number): Promise<void> {
    const file = await OpenFile.open(this.gates, path, OPEN.write);
    await file.resize(size);
    await file.close();
  }

  /** The latest handle on which this session is writing the file. */
  private async writerOf(path: string): Promise<OpenFile | undefined> {
    const writers = [...this.open.values()].filter((open) => open instanceof OpenFile).filter((file) => file.isWriting);
    const status = writers.length > 0 ? await unlessStatus(this.gates.status(path, true)) : undefined;
    const writer = status && writers.findLast((file) => file.uid === status.uid);
    // A component of a multisegment file has that file's id, but not its pathname.
    return writer && (await this.gates.statusOfOpen(writer.handle)).path === status.path ? writer : undefined;
  }

  private find(handle: string): OpenFile | OpenDirectory {
    const open = this.open.get(handle);
    if (!open) throw new StatusError("not_open");
    return open;
  }

  private file(handle: string): OpenFile {
    const open = this.find(handle);
    if (!(open instanceof OpenFile)) throw new StatusError("dirseg", open.path);
    return open;
  }

  private async add(open: () => Promise<OpenFile | OpenDirectory>): Promise<Reply> {
    if (this.open.size >= MAX_OPEN_FILES) {
      throw new StatusError("action_not_performed", `At most ${MAX_OPEN_FILES} files and directories can be open.`);
    }
    const handle = String(++this.lastHandle);
    this.open.set(handle, await open());
    return { type: REPLY.handle, fields: [handle] };
  }
}
