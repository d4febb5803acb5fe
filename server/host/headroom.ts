// Stops the volume short of filling its disk.
// Every commit, even one that only deletes, first needs room in SQLite's log, and the log can be reused only when the
// file has had room to take its pages. On a disk with no room at all, no user could free any by deleting.
import fs from "node:fs";

/** Holds the log of the largest usual commit. A small disk keeps a tenth of itself instead. */
const RESERVED_BYTES = 64 * 2 ** 20;
/** A limit moves in steps of at most this share of the room, so that most commits need not set it again. */
const STEPS = 16;

/** The size to which the file at `path` may grow in one commit. */
export function maxVolumeBytes(path: string): number {
  try {
    const { bavail, blocks, bsize } = fs.statfsSync(path);
    if (blocks === 0) return Infinity;
    const spare = bavail * bsize - Math.min(RESERVED_BYTES, (blocks * bsize) / 10);
    // A new page takes room twice: in the log, and then in the file.
    const growth = Math.max(1, spare / 2);
    const step = 2 ** Math.floor(Math.log2(growth / STEPS));
    return Math.floor((fs.statSync(path).size + growth) / step) * step;
  } catch {
    // Not every file system can say.
    return Infinity;
  }
}
