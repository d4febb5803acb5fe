// Contents are retained if they are replaced or deleted while someone is reading them. They are charged to no quota,
// since a reader could then fill someone else's. Instead each quota retains at most as much again as it allows, and the
// whole site only so much. Past either bound, the readers of the oldest are told to start again.
import type { Contents } from "../paging/contents.ts";
import { StatusError } from "../vocabulary/status.ts";
import { CHARACTERS_PER_PAGE, MAX_FILE_CHARACTERS } from "../vocabulary/words.ts";
import type { QuotaHolder } from "./quota.ts";

/** The site retains as much as the largest file. */
const MAX_RETAINED_RECORDS = MAX_FILE_CHARACTERS / CHARACTERS_PER_PAGE;

interface Kept {
  records: number;
  /** The id of the quota's directory or, since a user can make any number of process directories, the user's name. */
  source: number | string;
}

export class RetainedContents {
  limit = MAX_RETAINED_RECORDS;
  /** Oldest first. */
  private readonly kept = new Map<Contents, Kept>();
  private readonly recordsBySource = new Map<Kept["source"], number>();
  private records = 0;

  /** Gives the contents for which there is no longer room. */
  add(contents: Contents, { privateTo, uid, quota }: QuotaHolder): Contents[] {
    const added = { records: contents.stored.size, source: privateTo ?? uid };
    this.kept.set(contents, added);
    this.count(added, 1);
    const displaced: Contents[] = [];
    for (const [oldest, { source }] of this.kept) {
      const isOverQuota = (this.recordsBySource.get(added.source) ?? 0) > quota.limit;
      if (!isOverQuota && this.records <= this.limit) break;
      if (source !== added.source && isOverQuota) continue;
      this.remove(oldest);
      displaced.push(oldest);
    }
    return displaced;
  }

  remove(contents: Contents): void {
    const kept = this.kept.get(contents);
    if (kept) this.count(kept, -1);
    this.kept.delete(contents);
  }

  private count({ records, source }: Kept, sign: 1 | -1): void {
    const total = (this.recordsBySource.get(source) ?? 0) + sign * records;
    if (total > 0) this.recordsBySource.set(source, total);
    else this.recordsBySource.delete(source);
    this.records += sign * records;
  }
}

export function requireRetained({ freed }: Contents): void {
  if (freed) throw new StatusError("action_not_performed", "The file was replaced while it was being read.");
}
