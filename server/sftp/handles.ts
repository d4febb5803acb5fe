// The requests on open files and directories.
import type { Gates } from "../../process/gates/gates.ts";
import { MAX_OPEN_FILES } from "../../process/gates/open-files.ts";
import type { EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { Download } from "../transfer/download.ts";
import { attributesOf, attributesOfDraft, longName } from "./attributes.ts";
import { attributeFields, type Attributes, OPEN, REPLY } from "./packets.ts";
import { AT_END, type Reply } from "./replies.ts";
import { openUpload, Replacement, type Upload } from "./uploads.ts";

/** Of one read or write, as told to clients that ask. Larger ones are slower, as V8 maps memory for each. */
export const MAX_TRANSFER_BYTES = 64 * 1024;
const MAX_READ_BYTES = 255 * 1024;

interface Writing {
  kind: "upload";
  path: string;
  upload: Upload;
  times?: Attributes["times"];
  /** Clients close a file even after a write has failed, and that must not install a file with a hole in it. */
  failure?: StatusError;
}

type Open =
  | Writing
  | { kind: "download"; path: string; download: Download }
  | { kind: "directory"; path: string; entries: EntryStatus[]; next: number | undefined };

export class Handles {
  private readonly gates: Gates;
  private readonly open = new Map<string, Open>();
  private lastHandle = 0;

  constructor(gates: Gates) {
    this.gates = gates;
  }

  openFile(path: string, flags: number): Promise<Reply> {
    return this.add(async () =>
      flags & (OPEN.write | OPEN.append)
        ? { kind: "upload", path, upload: await openUpload(this.gates, path, flags) }
        : { kind: "download", path, download: await Download.open(this.gates, path) },
    );
  }

  openDirectory(path: string): Promise<Reply> {
    return this.add(async () => ({ kind: "directory", path, ...(await this.gates.list(path, "**")) }));
  }

  async readDirectory(handle: string): Promise<Reply> {
    const open = this.find(handle);
    if (open.kind !== "directory") throw new StatusError("notadir", open.path);
    if (open.entries.length === 0 && open.next !== undefined) {
      Object.assign(open, await this.gates.list(open.path, "**", open.next));
    }
    const entries = open.entries.splice(0);
    if (entries.length === 0) return AT_END;
    const fields = entries.flatMap((one) => [one.names[0] ?? "", longName(one), ...attributeFields(attributesOf(one))]);
    return { type: REPLY.name, fields: [entries.length, ...fields] };
  }

  async read(handle: string, position: number, count: number): Promise<Reply> {
    const open = this.find(handle);
    if (open.kind === "directory") throw new StatusError("dirseg", open.path);
    const file = open.kind === "upload" ? open.upload : open.download;
    if (position >= file.length) return AT_END;
    return { type: REPLY.data, fields: [await file.read(position, Math.min(count, MAX_READ_BYTES))] };
  }

  write(handle: string, position: number, text: string): Promise<void> {
    const open = this.find(handle);
    if (open.kind !== "upload") throw new StatusError("no_operation", `${open.path} is not open for writing.`);
    return this.change(open, () => open.upload.write(position, text));
  }

  async close(handle: string): Promise<void> {
    const open = this.find(handle);
    this.open.delete(handle);
    if (open.kind === "download") await open.download.close();
    if (open.kind !== "upload") return;
    await this.change(open, () => open.upload.install()).finally(() => open.upload.close());
    await this.setTimes(open.path, open.times);
  }

  async attributesOfHandle(handle: string): Promise<Attributes> {
    const open = this.find(handle);
    if (open.kind === "upload") return attributesOfDraft(open.upload.length);
    return attributesOf(open.kind === "download" ? open.download.status : await this.gates.status(open.path, true));
  }

  /** A client that asks by name about a file that it is writing sees what it has written. */
  async attributesAt(path: string, chase: boolean): Promise<Attributes> {
    const open = this.writing(path);
    return open ? attributesOfDraft(open.upload.length) : attributesOf(await this.gates.status(path, chase));
  }

  setAttributesOfHandle(handle: string, attributes: Attributes): Promise<void> {
    const open = this.find(handle);
    return this.setAttributes(open.path, attributes, open.kind === "upload" ? open : undefined);
  }

  /** Owners and permissions are accepted and ignored, as only an ACL gives access. */
  async setAttributes(path: string, { size, times }: Attributes, open = this.writing(path)): Promise<void> {
    if (open) {
      open.times = times ?? open.times;
      if (size !== undefined) await this.change(open, () => open.upload.resize(size));
    } else if (size === undefined && !times) await this.gates.status(path, true);
    else {
      if (size !== undefined) await this.resize(path, size);
      await this.setTimes(path, times);
    }
  }

  private async resize(path: string, size: number): Promise<void> {
    const replacement = await Replacement.open(this.gates, path, { only: "existing", keep: size > 0 });
    try {
      await replacement.resize(size);
      await replacement.install();
    } finally {
      await replacement.close();
    }
  }

  private async setTimes(path: string, times: Attributes["times"]): Promise<void> {
    if (times) await this.gates.setDates(path, times.modified * 1000, times.used * 1000);
  }

  private async change(open: Writing, work: () => Promise<void>): Promise<void> {
    if (open.failure) throw open.failure;
    try {
      await work();
    } catch (error) {
      if (isStatus(error)) open.failure = error;
      throw error;
    }
  }

  private writing(path: string): Writing | undefined {
    return [...this.open.values()].find((open): open is Writing => open.kind === "upload" && open.path === path);
  }

  private find(handle: string): Open {
    const open = this.open.get(handle);
    if (!open) throw new StatusError("not_open");
    return open;
  }

  private async add(open: () => Promise<Open>): Promise<Reply> {
    if (this.open.size >= MAX_OPEN_FILES) {
      throw new StatusError("action_not_performed", `At most ${MAX_OPEN_FILES} files and directories can be open.`);
    }
    const handle = String(++this.lastHandle);
    this.open.set(handle, await open());
    return { type: REPLY.handle, fields: [handle] };
  }
}
