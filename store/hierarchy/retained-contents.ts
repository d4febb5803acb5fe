// Contents that have been replaced or deleted while someone was reading them. No quota pays for them, so the site as a
// whole keeps only so much, and then the readers of the oldest are told to start again.
import type { Contents } from "../paging/contents.ts";
import { StatusError } from "../vocabulary/status.ts";
import { CHARACTERS_PER_PAGE, MAX_FILE_CHARACTERS } from "../vocabulary/words.ts";

/** As much as the largest file. */
const MAX_RETAINED_RECORDS = MAX_FILE_CHARACTERS / CHARACTERS_PER_PAGE;

export class RetainedContents {
  limit = MAX_RETAINED_RECORDS;
  /** Oldest first, with the records of each. */
  private readonly kept = new Map<Contents, number>();
  private records = 0;

  /** Gives the contents for which there is no longer room. */
  add(contents: Contents): Contents[] {
    this.kept.set(contents, contents.stored.size);
    this.records += contents.stored.size;
    const displaced: Contents[] = [];
    for (const oldest of this.kept.keys()) {
      if (this.records <= this.limit) break;
      this.remove(oldest);
      displaced.push(oldest);
    }
    return displaced;
  }

  remove(contents: Contents): void {
    this.records -= this.kept.get(contents) ?? 0;
    this.kept.delete(contents);
  }
}

export function requireRetained({ freed }: Contents): void {
  if (freed) throw new StatusError("action_not_performed", "The file was replaced while it was being read.");
}
