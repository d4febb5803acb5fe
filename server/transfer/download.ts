// What SFTP and the browser's transfers share: reading a segment as a host's bytes, and classifying refusals.
// A byte cannot hold a ninth bit, so a segment that uses one is refused rather than silently damaged.
import type { Gates } from "../../process/gates/gates.ts";
import type { SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import { fail, type Status, type StatusError } from "../../store/vocabulary/status.ts";
import { hasNinthBits } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_PAGE, charactersIn } from "../../store/vocabulary/words.ts";

export async function readBytes(
  gates: Gates,
  file: { handle: number; path: string },
  position: number,
  count: number,
): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(Math.max(0, count));
  for (let done = 0; done < count;) {
    const piece = await gates.read(file.handle, position + done, count - done);
    if (hasNinthBits(piece)) {
      const advice = "Use pack_words to make a copy that can be downloaded.";
      fail("improper_data_format", `${file.path} holds 36-bit words that do not fit in 8-bit bytes. ${advice}`);
    }
    done += bytes.write(piece, done, "latin1");
  }
  return bytes;
}

export class Download {
  readonly handle: number;
  readonly path: string;
  readonly status: SegmentStatus;
  readonly length: number;
  private readonly gates: Gates;

  private constructor(gates: Gates, handle: number, status: SegmentStatus) {
    this.gates = gates;
    this.handle = handle;
    this.path = status.path;
    this.status = status;
    this.length = charactersIn(status.bitCount);
  }

  /** Looks at the first page, so that most refusals come before the client has made or emptied its own file. */
  static async open(gates: Gates, path: string, outlastsDeletion = false): Promise<Download> {
    const { handle, status } = await gates.openForReading(path, outlastsDeletion);
    const download = new Download(gates, handle, status);
    try {
      await download.read(0, CHARACTERS_PER_PAGE);
      return download;
    } catch (error) {
      await download.close();
      throw error;
    }
  }

  /** Fewer than `count` bytes only at the end of the file. */
  read(position: number, count: number): Promise<Buffer> {
    return readBytes(this.gates, this, position, Math.min(count, this.length - position));
  }

  close(): Promise<void> {
    return this.gates.close(this.handle);
  }
}

const MISSING: Status[] = ["noentry", "no_dir", "notadir", "seg_deleted", "toomanylinks"];
const FORBIDDEN: Status[] = [
  "moderr",
  "incorrect_access",
  "no_info",
  "no_r_permission",
  "no_w_permission",
  "no_s_permission",
  "bad_ring_brackets",
];

/** The kinds of error that SFTP and HTTP can tell apart. */
export function kindOfRefusal({ status }: StatusError): "missing" | "forbidden" | "other" {
  if (MISSING.includes(status)) return "missing";
  return FORBIDDEN.includes(status) ? "forbidden" : "other";
}
