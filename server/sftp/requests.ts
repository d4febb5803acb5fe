// What each SFTP request means. All of them go through the gates of the channel's own process.
import { posix } from "node:path";
import type { Gates } from "../../process/gates/gates.ts";
import { MAX_OPEN_FILES } from "../../process/gates/open-files.ts";
import { directoryOf, entryNameOf, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { Handles, MAX_TRANSFER_BYTES } from "./handles.ts";
import { MAX_PACKET_BYTES, type PacketReader, REPLY, REQUEST } from "./packets.ts";
import { pathnameFrom, resolvePath, sftpPathFrom } from "./paths.ts";
import { attributesReply, pathReply, type Reply, UNSUPPORTED } from "./replies.ts";

/** A handler that gives nothing has succeeded. */
type Handler = (request: PacketReader) => Promise<Reply | void> | Reply;

/** OpenSSH swapped the two paths of a symlink request, and every client followed it but these. */
const LINK_COMES_FIRST = /^(AsyncSSH|ssh2js)/;

const figures = (...values: number[]): Reply => ({ type: REPLY.extended, fields: values.map(BigInt) });

export class Requests {
  private readonly gates: Gates;
  private readonly home: string;
  private readonly linkComesFirst: boolean;
  private readonly handles: Handles;

  private readonly standard = new Map<number, Handler>([
    [REQUEST.open, (request) => this.handles.openFile(this.pathname(request), request.uint32())],
    [REQUEST.close, (request) => this.handles.close(request.text())],
    [REQUEST.read, (request) => this.handles.read(request.text(), request.uint64(), request.uint32())],
    [REQUEST.write, (request) => this.handles.write(request.text(), request.uint64(), request.text())],
    [REQUEST.opendir, (request) => this.handles.openDirectory(this.pathname(request))],
    [REQUEST.readdir, (request) => this.handles.readDirectory(request.text())],
    [REQUEST.stat, (request) => this.stat(request, true)],
    [REQUEST.lstat, (request) => this.stat(request, false)],
    [REQUEST.fstat, async (request) => attributesReply(await this.handles.attributesOfHandle(request.text()))],
    [REQUEST.setstat, (request) => this.handles.setAttributes(this.pathname(request), request.attributes())],
    [REQUEST.fsetstat, (request) => this.handles.setAttributesOfHandle(request.text(), request.attributes())],
    [REQUEST.mkdir, (request) => this.gates.createDirectory(this.pathname(request))],
    [REQUEST.rmdir, (request) => this.gates.delete(this.pathname(request), "directory", ANY_REVISION)],
    [REQUEST.remove, (request) => this.remove(this.pathname(request))],
    [REQUEST.rename, (request) => this.gates.move(this.pathname(request), this.pathname(request))],
    [REQUEST.realpath, (request) => pathReply(resolvePath(this.home, request.text()))],
    [REQUEST.readlink, (request) => this.readLink(this.pathname(request))],
    [REQUEST.symlink, (request) => this.makeLink(request.text(), request.text())],
    [REQUEST.extended, (request) => this.extensions.get(request.text())?.handle(request) ?? UNSUPPORTED],
  ]);

  /** As PROTOCOL in OpenSSH's sources defines them. */
  readonly extensions = new Map<string, { version: string; handle: Handler }>(
    Object.entries<{ version: string; handle: Handler }>({
      "posix-rename@openssh.com": {
        version: "1",
        handle: (request) => this.gates.move(this.pathname(request), this.pathname(request), ANY_REVISION),
      },
      "hardlink@openssh.com": {
        version: "1",
        handle: (request) => this.addName(this.pathname(request), this.pathname(request)),
      },
      "statvfs@openssh.com": { version: "2", handle: (request) => this.quota(this.pathname(request)) },
      "expand-path@openssh.com": {
        version: "1",
        handle: (request) => pathReply(resolvePath(this.home, request.text().replace(/^~(?=\/|$)/, "."))),
      },
      "limits@openssh.com": {
        version: "1",
        handle: () => figures(MAX_PACKET_BYTES, MAX_TRANSFER_BYTES, MAX_TRANSFER_BYTES, MAX_OPEN_FILES),
      },
    }),
  );

  constructor(gates: Gates, homeDirectory: string, software: string) {
    this.gates = gates;
    this.home = sftpPathFrom(homeDirectory);
    this.linkComesFirst = LINK_COMES_FIRST.test(software);
    this.handles = new Handles(gates);
  }

  handle(type: number, request: PacketReader): ReturnType<Handler> {
    return this.standard.get(type)?.(request) ?? UNSUPPORTED;
  }

  private pathname(request: PacketReader): string {
    return pathnameFrom(resolvePath(this.home, request.text()));
  }

  /** Clients ask first whether a file exists. One that cannot is missing; the reason comes if they try to make it. */
  private async stat(request: PacketReader, chase: boolean): Promise<Reply> {
    try {
      return attributesReply(await this.handles.attributesAt(this.pathname(request), chase));
    } catch (error) {
      throw isStatus(error, "bad_file_name", "entlong") ? new StatusError("noentry", error.detail) : error;
    }
  }

  /** As on Unix, removing one of several names leaves the entry under the others. */
  private async remove(path: string): Promise<void> {
    const { kind, names } = await this.gates.status(path);
    if (kind === "directory") throw new StatusError("dirseg", path);
    await (names.length > 1
      ? this.gates.changeName(path, entryNameOf(path))
      : this.gates.delete(path, kind, ANY_REVISION));
  }

  private async readLink(path: string): Promise<Reply> {
    const entry = await this.gates.status(path);
    if (entry.kind !== "link") throw new StatusError("not_link", path);
    return pathReply(sftpPathFrom(entry.target));
  }

  private makeLink(first: string, second: string): Promise<void> {
    const link = resolvePath(this.home, this.linkComesFirst ? first : second);
    const target = resolvePath(posix.dirname(link), this.linkComesFirst ? second : first);
    return this.gates.createLink(pathnameFrom(link), pathnameFrom(target));
  }

  private async addName(path: string, other: string): Promise<void> {
    if (directoryOf(path) !== directoryOf(other)) {
      throw new StatusError(undefined, "An entry can have several names only in one directory. Use a link: ln -s.");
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
