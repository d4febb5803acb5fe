// What each SFTP request means. All of them go through the gates of the channel's own process.
import type { Gates } from "../../process/gates/gates.ts";
import { MAX_OPEN_FILES } from "../../process/gates/open-files.ts";
import { directoryOf, entryNameOf, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { attributesOf } from "./attributes.ts";
import { Handles, MAX_TRANSFER_BYTES } from "./handles.ts";
import {
  attributesReply,
  MAX_PACKET_BYTES,
  type PacketReader,
  pathReply,
  REPLY,
  type Reply,
  REQUEST,
  UNSUPPORTED,
} from "./packets.ts";
import { Paths, spellingOf, targetFrom } from "./paths.ts";

/** A handler that gives nothing has succeeded. */
type Handler = (request: PacketReader) => Promise<Reply | void> | Reply;

/**
 * OpenSSH swapped the two paths of a symlink request. Most clients always follow it, but these do so only for a server
 * that calls itself OpenSSH. libssh2 is another library than libssh, and leaves the order to its caller.
 */
const LINK_COMES_FIRST = /^(AsyncSSH|ssh2js|libssh[-_])/;

const figures = (...values: number[]): Reply => ({ type: REPLY.extended, fields: values.map(BigInt) });

export class RequestHandlers {
  private readonly gates: Gates;
  private readonly paths: Paths;
  private readonly linkComesFirst: boolean;
  private readonly handles: Handles;

  private readonly standard = new Map<number, Handler>([
    [REQUEST.open, async (request) => this.handles.openFile(await this.pathname(request), request.uint32())],
    [REQUEST.close, (request) => this.handles.close(request.text())],
    [REQUEST.read, (request) => this.handles.read(request.text(), request.uint64(), request.uint32())],
    [REQUEST.write, (request) => this.handles.write(request.text(), request.uint64(), request.text())],
    [REQUEST.opendir, async (request) => this.handles.openDirectory(await this.pathname(request))],
    [REQUEST.readdir, (request) => this.handles.readDirectory(request.text())],
    [REQUEST.stat, (request) => this.stat(request, true)],
    [REQUEST.lstat, (request) => this.stat(request, false)],
    [REQUEST.fstat, async (request) => attributesReply(await this.handles.attributesOfHandle(request.text()))],
    [
      REQUEST.setstat,
      async (request) => this.handles.setAttributes(await this.pathname(request), request.attributes()),
    ],
    [REQUEST.fsetstat, (request) => this.handles.setAttributesOfHandle(request.text(), request.attributes())],
    [REQUEST.mkdir, async (request) => this.gates.createDirectory(await this.pathname(request))],
    [REQUEST.rmdir, async (request) => this.gates.delete(await this.pathname(request), "directory", ANY_REVISION)],
    [REQUEST.remove, async (request) => this.gates.unlink(await this.pathname(request))],
    [REQUEST.rename, async (request) => this.rename(await this.pathname(request), await this.pathname(request))],
    [REQUEST.realpath, async (request) => pathReply(await this.paths.real(request.text()))],
    [REQUEST.readlink, async (request) => this.readLink(await this.pathname(request))],
    [REQUEST.symlink, (request) => this.makeLink(request.text(), request.text())],
    [REQUEST.extended, (request) => this.extensions.get(request.text())?.handle(request) ?? UNSUPPORTED],
  ]);

  /** As PROTOCOL in OpenSSH's sources defines them. */
  readonly extensions = new Map<string, { version: string; handle: Handler }>(
    Object.entries<{ version: string; handle: Handler }>({
      "posix-rename@openssh.com": {
        version: "1",
        handle: async (request) => this.gates.rename(await this.pathname(request), await this.pathname(request), true),
      },
      "hardlink@openssh.com": {
        version: "1",
        handle: async (request) => this.addName(await this.pathname(request), await this.pathname(request)),
      },
      "statvfs@openssh.com": { version: "2", handle: async (request) => this.quota(await this.pathname(request)) },
      "fsync@openssh.com": { version: "1", handle: (request) => this.handles.publish(request.text()) },
      "expand-path@openssh.com": {
        version: "1",
        handle: async (request) => pathReply(await this.paths.real(request.text().replace(/^~(?=\/|$)/, "."))),
      },
      "limits@openssh.com": {
        version: "1",
        handle: () => figures(MAX_PACKET_BYTES, MAX_TRANSFER_BYTES, MAX_TRANSFER_BYTES, MAX_OPEN_FILES),
      },
    }),
  );

  constructor(gates: Gates, homeDirectory: string, software: string) {
    this.gates = gates;
    this.paths = new Paths(gates, homeDirectory);
    this.linkComesFirst = LINK_COMES_FIRST.test(software);
    this.handles = new Handles(gates);
  }

  handle(type: number, request: PacketReader): ReturnType<Handler> {
    return this.standard.get(type)?.(request) ?? UNSUPPORTED;
  }

  private pathname(request: PacketReader): Promise<string> {
    return this.paths.pathname(request.text());
  }

  /** Clients ask first whether a file exists. One that cannot is missing; the reason comes if they try to make it. */
  private async stat(request: PacketReader, chase: boolean): Promise<Reply> {
    try {
      return attributesReply(attributesOf(await this.gates.statusWithUploads(await this.pathname(request), chase)));
    } catch (error) {
      throw isStatus(error, "bad_file_name", "entlong") ? new StatusError("noentry", error.detail) : error;
    }
  }

  /** The plain request replaces nothing, except that OpenSSH lets a link replace one that leads nowhere. */
  private async rename(from: string, to: string): Promise<void> {
    try {
      await this.gates.rename(from, to, false);
    } catch (error) {
      if (!isStatus(error, "namedup", "segnamedup")) throw error;
      const [source, target] = [await this.gates.status(from), await unlessStatus(this.gates.status(to))];
      if (source.kind !== "link" || target?.kind !== "link") throw error;
      if (await unlessStatus(this.gates.status(to, true), "noentry", "no_dir", "notadir", "toomanylinks")) throw error;
      if (source.uid !== target.uid) await this.gates.move(from, to, target.revision);
    }
  }

  private async readLink(path: string): Promise<Reply> {
    const entry = await this.gates.status(path);
    if (entry.kind !== "link") throw new StatusError("not_link", path);
    return pathReply(spellingOf(entry));
  }

  private async makeLink(first: string, second: string): Promise<void> {
    const [link, spelling] = this.linkComesFirst ? [first, second] : [second, first];
    const path = await this.paths.pathname(link);
    await this.gates.createLink(path, targetFrom(path, spelling), spelling);
  }

  private async addName(path: string, other: string): Promise<void> {
    const entry = await this.gates.status(path);
    if (entry.kind === "directory") throw new StatusError("dirseg", path);
    if (directoryOf(entry.path) !== (await this.gates.directoryPath(directoryOf(other)))) {
      fail("bad_arg", "An entry can have several names only in one directory. Use a link: ln -s.");
    }
    await this.gates.changeName(path, undefined, entryNameOf(other));
  }

  /** Where there is no quota, the room left is given as none, since none is promised. */
  private async quota(path: string): Promise<Reply> {
    const { limit, used, entries, entryLimit } = await this.gates.quota(path);
    const [records, names] = Number.isFinite(limit) ? [limit, entryLimit] : [used, entries];
    const [freeRecords, freeNames] = [Math.max(0, records - used), Math.max(0, names - entries)];
    const room = [records, freeRecords, freeRecords, names, freeNames, freeNames];
    return figures(CHARACTERS_PER_PAGE, CHARACTERS_PER_PAGE, ...room, 0, 0, MAX_NAME_LENGTH);
  }
}
