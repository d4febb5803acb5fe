// Text that an editor has not saved, kept in its user's home directory. A copy holds just the text, so that `print`
// and `copy` work on it. Its name says which pathname it belongs to, `memo.3fa2c1.1.unsaved`, and an added name says
// which segment, so that it is still found after a rename.
// A copy is dated when its text was typed, however much later it is written. It is changed or deleted only at the
// revision that its editor knows, so an editor that has been overtaken cannot harm the text of a later one.
import { createHash } from "node:crypto";
import { userId } from "../../store/vocabulary/acl.ts";
import { primaryName, type SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import { READ, WRITE } from "../../store/vocabulary/modes.ts";
import { entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import type { Revision } from "../../store/vocabulary/revisions.ts";
import { isStatus, unlessStatus } from "../../store/vocabulary/status.ts";
import type { Gates } from "../gates/gates.ts";
import type { FileUser } from "./devices.ts";
import { listEntries, writeText } from "./files.ts";

/** For one user. It is more than all the buffers of a qedx. Beyond it, the oldest copies make way. */
export const MAX_RECOVERY_COPIES = 300;
/** A name has room for three digits. */
const MAX_NUMBER = 999;
const COPY_NAME = /^\w+\.[0-9a-f]{6}\.\d+\.unsaved$/;

/** What a text is the text of. */
export interface Origin {
  /** A pathname or, for text that has none, some other title. */
  readonly path: string;
  /** The segment, if there is one yet. */
  readonly uid?: number | undefined;
}

export interface Copy {
  readonly path: string;
  readonly revision: Revision;
}

const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 6);

function prefixOf({ path }: Origin): string {
  return `${entryNameOf(path).replace(/\W/g, "_").slice(0, 13)}.${digest(path)}.`;
}

export function isCopyOf(copy: SegmentStatus, origin: Origin): boolean {
  if (primaryName(copy).startsWith(prefixOf(origin))) return true;
  return origin.uid !== undefined && copy.names.some((name) => name.startsWith(`uid.${origin.uid}.`));
}

/** Names the newest few. */
export function describeCopies(copies: readonly Copy[]): string {
  const named = copies.slice(0, 3).map(({ path }) => path);
  const more = copies.length - named.length;
  return named.join(", ") + (more > 0 ? ` and ${more} more` : "");
}

type CopyOwner = FileUser & { readonly homeDirectory: string };

export class RecoveryCopies {
  private readonly process: CopyOwner;
  /** These work while the process is being hung up, and give no more access than the editor's ring has. */
  private readonly gates: Gates;

  constructor(process: CopyOwner) {
    this.process = process;
    this.gates = process.uninterruptedGates(process.ring);
  }

  /** The user's copies, newest first. One that a crash left empty has nothing to offer. */
  async list(): Promise<SegmentStatus[]> {
    return (await this.all()).filter(({ bitCount }) => bitCount > 0);
  }

  async isIntact({ path, revision }: Copy): Promise<boolean> {
    return (await unlessStatus(this.gates.status(path)))?.revision === revision;
  }

  /** Writes over the editor's `earlier` copy if that is still as it was left, and otherwise makes a new one. */
  async write(origin: Origin, text: string, typedAt: number, earlier: Copy | undefined): Promise<Copy> {
    if (earlier && entryNameOf(earlier.path).startsWith(prefixOf(origin))) {
      const copy = await unlessStatus(this.fill(earlier, text, typedAt), "noentry", "asynch_change");
      if (copy) return copy;
    }
    const empty = await this.create(origin);
    const copy = await this.fill(empty, text, typedAt).catch(async (error: unknown) => {
      await this.delete(empty);
      throw error;
    });
    if (earlier) await this.delete(earlier);
    for (const oldest of (await this.all()).slice(MAX_RECOVERY_COPIES)) {
      if (oldest.path !== copy.path) await this.delete(oldest);
    }
    return copy;
  }

  /** Does nothing if the copy has been changed since. */
  async delete({ path, revision }: Copy): Promise<void> {
    await unlessStatus(this.gates.delete(path, "segment", revision));
  }

  sync(): Promise<void> {
    return this.gates.sync();
  }

  /** What someone else has put in the home directory is no copy of the user's, whatever its name. */
  private async all(): Promise<SegmentStatus[]> {
    const { homeDirectory, user } = this.process;
    const entries = (await unlessStatus(listEntries(this.gates, homeDirectory, "*.*.*.unsaved"))) ?? [];
    return entries
      .filter((entry) => entry.kind === "segment")
      .filter((entry) => COPY_NAME.test(primaryName(entry)) && entry.author.startsWith(`${userId(user)}.`))
      .sort((one, other) => other.contentsModifiedAt - one.contentsModifiedAt);
  }

  private async fill({ path, revision: basis }: Copy, text: string, typedAt: number): Promise<Copy> {
    const revision = await writeText(this.gates, path, text, { basis, only: "existing", overdraw: true });
    await unlessStatus(this.gates.setDates(path, typedAt));
    return { path, revision };
  }

  /** The copy is closed to others before it holds any text, whatever the home's initial ACL gives them. */
  private async create(origin: Origin): Promise<Copy> {
    const { homeDirectory, user } = this.process;
    for (let number = 1; ; number++) {
      const path = joinPath(homeDirectory, `${prefixOf(origin)}${number}.unsaved`);
      try {
        await this.gates.createSegment(path);
      } catch (error) {
        if (isStatus(error, "namedup") && number < MAX_NUMBER) continue;
        throw error;
      }
      await this.gates.changeAcl(path, { clear: true, set: [{ ...user, tag: "*", mode: READ | WRITE }] });
      if (origin.uid !== undefined)
        await unlessStatus(this.gates.changeName(path, undefined, `uid.${origin.uid}.${digest(path)}`));
      return this.gates.status(path);
    }
  }
}
