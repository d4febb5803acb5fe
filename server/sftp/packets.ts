// The wire format of SFTP version 3 (draft-ietf-secsh-filexfer-02). We read it ourselves, because ssh2's SFTP
// server cannot announce extensions, and has no back-pressure in either direction. Strings are Multics text.
import { bytesFromText, textFromBytes } from "../../store/vocabulary/text.ts";

export const REQUEST = {
  init: 1,
  open: 3,
  close: 4,
  read: 5,
  write: 6,
  lstat: 7,
  fstat: 8,
  setstat: 9,
  fsetstat: 10,
  opendir: 11,
  readdir: 12,
  remove: 13,
  mkdir: 14,
  rmdir: 15,
  realpath: 16,
  stat: 17,
  rename: 18,
  readlink: 19,
  symlink: 20,
  extended: 200,
} as const;

export const REPLY = { version: 2, status: 101, handle: 102, data: 103, name: 104, attrs: 105, extended: 201 } as const;
export const CODE = { ok: 0, end: 1, noSuchFile: 2, denied: 3, failure: 4, badMessage: 5, unsupported: 8 } as const;
export const OPEN = { read: 1, write: 2, append: 4, create: 8, truncate: 16, exclusive: 32 } as const;
const HAS = { size: 1, owner: 2, permissions: 4, times: 8 } as const;

/** OpenSSH's own limit, which clients know. */
export const MAX_PACKET_BYTES = 256 * 1024;

export class MalformedPacket extends Error {}

export interface Attributes {
  size?: number;
  permissions?: number;
  /** In seconds. */
  times?: { used: number; modified: number };
}

export class PacketReader {
  private readonly packet: Buffer;
  private position = 0;

  constructor(packet: Buffer) {
    this.packet = packet;
  }

  byte(): number {
    return this.take(1).readUInt8();
  }

  uint32(): number {
    return this.take(4).readUInt32BE();
  }

  uint64(): number {
    return this.uint32() * 2 ** 32 + this.uint32();
  }

  bytes(): Buffer {
    return this.take(this.uint32());
  }

  text(): string {
    return textFromBytes(this.bytes());
  }

  /** Always the last field of a request, so its extensions can be left unread. */
  attributes(): Attributes {
    const flags = this.uint32();
    const attributes: Attributes = {};
    if (flags & HAS.size) attributes.size = this.uint64();
    if (flags & HAS.owner) this.take(8);
    if (flags & HAS.permissions) attributes.permissions = this.uint32();
    if (flags & HAS.times) attributes.times = { used: this.uint32(), modified: this.uint32() };
    return attributes;
  }

  private take(length: number): Buffer {
    if (this.position + length > this.packet.length) throw new MalformedPacket("The request is cut short.");
    return this.packet.subarray(this.position, (this.position += length));
  }
}

/** A number is 32 bits, a bigint 64, and text or bytes follow their length. */
export type Field = number | bigint | string | Uint8Array;

export function attributeFields({ size, permissions, times }: Attributes): Field[] {
  const flags =
    (size === undefined ? 0 : HAS.size) | (permissions === undefined ? 0 : HAS.permissions) | (times ? HAS.times : 0);
  const fields = [flags, size === undefined ? size : BigInt(size), permissions, times?.used, times?.modified];
  return fields.filter((field) => field !== undefined);
}

export function encodePacket(type: number, fields: Field[]): Buffer {
  const values = fields.map((field) => (typeof field === "string" ? bytesFromText(field) : field));
  let length = 5;
  for (const value of values)
    length += typeof value === "object" ? 4 + value.length : typeof value === "bigint" ? 8 : 4;
  const packet = Buffer.allocUnsafe(length);
  let position = packet.writeUInt8(type, packet.writeUInt32BE(length - 4));
  for (const value of values) {
    if (typeof value === "number") position = packet.writeUInt32BE(value, position);
    else if (typeof value === "bigint") position = packet.writeBigUInt64BE(value, position);
    else {
      packet.set(value, packet.writeUInt32BE(value.length, position));
      position += 4 + value.length;
    }
  }
  return packet;
}

/** What a request is answered with, apart from its id. */
export interface Reply {
  type: number;
  fields: Field[];
}

export const statusReply = (code: number, message: string): Reply => ({
  type: REPLY.status,
  fields: [code, message, "en"],
});

export const DONE = statusReply(CODE.ok, "Done.");
export const AT_END = statusReply(CODE.end, "End of information reached.");
export const UNSUPPORTED = statusReply(CODE.unsupported, "Trewa does not support this request.");

export const attributesReply = (attributes: Attributes): Reply => ({
  type: REPLY.attrs,
  fields: attributeFields(attributes),
});

export const pathReply = (path: string): Reply => ({ type: REPLY.name, fields: [1, path, path, 0] });
