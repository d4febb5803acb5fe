// Text that was not saved, kept in the home directory until it is saved or given up. The copy holds just the text,
// so that `print` and `copy` work on it, and its name says which pathname it belongs to: `memo.3fa2c1.1.unsaved`.
// All of this uses the gates that work while a process is being hung up.
import { createHash } from "node:crypto";
import type { Gates } from "../../../process/gates/gates.ts";
import { listEntries, readText, writeText } from "../../../process/io/files.ts";
import type { Process } from "../../../process/process.ts";
import { decodeText, encodeText } from "../../../shell/terminal/characters.ts";
import { formatAccessName } from "../../../store/vocabulary/acl.ts";
import type { SegmentStatus } from "../../../store/vocabulary/entry-status.ts";
import { READ, WRITE } from "../../../store/vocabulary/modes.ts";
import { entryNameOf, joinPath } from "../../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../../store/vocabulary/revisions.ts";
import { isStatus, unlessStatus } from "../../../store/vocabulary/status.ts";
import { MAX_DOCUMENT } from "./document.ts";

/** Each editor of a pathname has a numbered copy of its own. The name has room for three digits. */
const MAX_COPIES = 999;

function copyName(path: string, number: string): string {
  const stem = entryNameOf(path).replace(/\W/g, "_").slice(0, 13);
  return `${stem}.${createHash("sha256").update(path).digest("hex").slice(0, 6)}.${number}.unsaved`;
}

export class Recovery {
  private readonly process: Process;
  private readonly gates: Gates;
  /** This editor's copy, once it has one. */
  path: string | undefined;

  constructor(process: Process) {
    this.process = process;
    this.gates = process.asideGates;
  }

  /** The newest copy that the user has left of `path`. */
  async find(path: string): Promise<SegmentStatus | undefined> {
    const { homeDirectory, user } = this.process;
    const entries = (await unlessStatus(listEntries(this.gates, homeDirectory, copyName(path, "*")))) ?? [];
    const copies = entries.filter((entry) => entry.kind === "segment");
    const own = copies.filter(({ author }) => author === formatAccessName(user));
    return own.sort((one, other) => one.contentsModifiedAt - other.contentsModifiedAt).at(-1);
  }

  async read(copy: SegmentStatus): Promise<string> {
    return decodeText(await readText(this.gates, copy.path, MAX_DOCUMENT));
  }

  async keep(path: string, unicode: string): Promise<void> {
    const text = encodeText(unicode);
    try {
      await writeText(this.gates, (this.path ??= await this.create(path)), text, {
        basis: ANY_REVISION,
        only: "existing",
      });
    } catch (error) {
      if (!isStatus(error, "noentry")) throw error;
      await writeText(this.gates, (this.path = await this.create(path)), text, { basis: ANY_REVISION });
    }
    await this.process.sync();
  }

  async discard(copy: string | undefined = this.path): Promise<void> {
    if (copy === this.path) this.path = undefined;
    if (copy) await unlessStatus(this.gates.delete(copy, "segment", ANY_REVISION));
  }

  /** The copy is closed to others before it holds any text, whatever the home's initial ACL gives them. */
  private async create(path: string): Promise<string> {
    const { homeDirectory, user } = this.process;
    for (let number = 1; ; number++) {
      const copy = joinPath(homeDirectory, copyName(path, String(number)));
      try {
        await this.gates.createSegment(copy);
        await this.gates.changeAcl(copy, { clear: true, set: [{ ...user, tag: "*", mode: READ | WRITE }] });
        return copy;
      } catch (error) {
        if (!isStatus(error, "namedup") || number === MAX_COPIES) throw error;
      }
    }
  }
}
