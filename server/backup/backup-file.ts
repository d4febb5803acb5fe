// A backup is one file: a volume, a manifest in JSON, and a trailer of fixed length.
//
//   volume | manifest | manifest's length (8 hex digits) | SHA-256 of all before it (64 hex digits) | "TREWA BACKUP\n"
//
// The volume comes first so that SQLite can write it in place. The trailer is the same in every format.
import { createHash } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import { VOLUME_FORMAT } from "../../store/volume/format.ts";
import { OperatorError } from "../host/operator-error.ts";
import type { Progress } from "./progress.ts";

export const BACKUP_FORMAT = 1;
const MARK = "TREWA BACKUP\n";
const LENGTH_DIGITS = 8;
const SUM_DIGITS = 64;
const TRAILER_BYTES = LENGTH_DIGITS + SUM_DIGITS + MARK.length;
const PIECE_BYTES = 2 ** 20;

export interface Manifest {
  format: number;
  volumeFormat: number;
  /** The version of Trewa that made it. */
  trewa: string;
  createdAt: string;
  hostKey: string;
}

/** The first `length` bytes of a file. */
export async function* piecesOf(
  file: FileHandle,
  length: number,
  progress: Progress,
  task: string,
): AsyncGenerator<Buffer> {
  let position = 0;
  progress.begin(task, () => position / length);
  while (position < length) {
    const piece = await readAt(file, position, Math.min(PIECE_BYTES, length - position));
    if (piece.length === 0) throw new OperatorError("The backup was cut short while it was being read.");
    position += piece.length;
    yield piece;
  }
}

async function readAt(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function checksumOf(file: FileHandle, length: number, progress: Progress): Promise<string> {
  const hash = createHash("sha256");
  for await (const piece of piecesOf(file, length, progress, "Computing the checksum")) hash.update(piece);
  return hash.digest("hex");
}

/** Turns a copy of a volume, which is open for appending, into a backup. */
export async function seal(file: FileHandle, manifest: Manifest, progress: Progress): Promise<void> {
  const json = JSON.stringify(manifest);
  await file.appendFile(json + Buffer.byteLength(json).toString(16).padStart(LENGTH_DIGITS, "0"));
  await file.appendFile((await checksumOf(file, (await file.stat()).size, progress)) + MARK);
  await file.sync();
}

/** Reads the whole backup, and refuses one that is damaged or too new. */
export async function unseal(
  file: FileHandle,
  path: string,
  progress: Progress,
): Promise<{ manifest: Manifest; volumeBytes: number }> {
  const { size } = await file.stat();
  const trailer = (await readAt(file, Math.max(0, size - TRAILER_BYTES), TRAILER_BYTES)).toString("latin1");
  if (trailer.length < TRAILER_BYTES || !trailer.endsWith(MARK)) {
    throw new OperatorError(`${path} is not a Trewa backup, or has been cut short.`);
  }
  const checksum = await checksumOf(file, size - TRAILER_BYTES + LENGTH_DIGITS, progress);
  if (!trailer.startsWith(checksum, LENGTH_DIGITS))
    throw new OperatorError(`${path} is damaged: its checksum is wrong.`);

  const manifestBytes = parseInt(trailer.slice(0, LENGTH_DIGITS), 16);
  const volumeBytes = size - TRAILER_BYTES - manifestBytes;
  const manifest = JSON.parse((await readAt(file, volumeBytes, manifestBytes)).toString()) as Manifest;
  if (manifest.format > BACKUP_FORMAT || manifest.volumeFormat > VOLUME_FORMAT) {
    throw new OperatorError(`${path} was made by Trewa ${manifest.trewa}, in a newer format. Upgrade Trewa.`);
  }
  return { manifest, volumeBytes };
}
