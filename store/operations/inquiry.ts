// Finding out about entries without changing them.
import { grantedMode, hasAnyMode, permits } from "../hierarchy/access.ts";
import { componentBitCount, componentCount, type Entry, pathOf, revisionOf, targetOf } from "../hierarchy/entries.ts";
import { isDamaged } from "../hierarchy/entry-records.ts";
import { entryLimit, quotaHolder } from "../hierarchy/quota.ts";
import type { EntryStatus, QuotaStatus, SegmentStatus } from "../vocabulary/entry-status.ts";
import { STATUS } from "../vocabulary/modes.ts";
import { joinPath } from "../vocabulary/pathnames.ts";
import { starMatcher } from "../vocabulary/star-names.ts";
import { StatusError } from "../vocabulary/status.ts";
import { PAGES_PER_SEGMENT } from "../vocabulary/words.ts";
import { type Caller, findDirectory, findEntryOrComponent, type Found, refuse, requireOnEntry } from "./lookup.ts";

/** Entries looked at by one call of `listSome`, so that a huge directory is listed in short steps. */
const ENTRIES_PER_STEP = 250;

function describe(caller: Caller, entry: Entry, withNames: boolean, path = pathOf(entry)): EntryStatus {
  const { uid, author, createdAt, entryModifiedAt } = entry;
  const names = withNames ? [...entry.names] : [];
  const common = { uid, revision: revisionOf(entry), path, names, author, createdAt, entryModifiedAt };
  if (isDamaged(entry)) Object.assign(common, { damaged: true });
  if (entry.kind === "link") {
    return Object.assign(common, { kind: entry.kind, target: targetOf(entry), spelling: entry.spelling });
  }
  const { brackets, safetySwitch, usedAt, contentsModifiedAt } = entry;
  const mode = grantedMode(caller.user, caller.ring, entry);
  const trap = withNames ? entry.trap : undefined;
  const branch = Object.assign(common, { mode, brackets, safetySwitch, trap, usedAt, contentsModifiedAt });
  if (entry.kind === "directory") return Object.assign(branch, { kind: entry.kind });
  return Object.assign(branch, {
    kind: entry.kind,
    bitCount: entry.bitCount,
    currentLength: entry.contents.stored.end,
    recordsUsed: entry.contents.stored.size,
    maxLength: entry.maxLength,
    components: componentCount(entry),
    pagesInCore: entry.contents.pageTable?.size ?? 0,
    edition: `${entry.contents.id}.${entry.contents.truncations}`,
  });
}

/** The status of an entry, or of one component of it, for a caller who has been allowed to ask. */
export function describeFound(caller: Caller, { entry, component }: Found<Entry>, withNames: boolean): EntryStatus {
  const whole = describe(caller, entry, withNames);
  if (component === undefined || entry.kind !== "segment") return whole;
  const { stored, pageTable } = entry.contents;
  const first = component * PAGES_PER_SEGMENT;
  const pages = Array.from({ length: PAGES_PER_SEGMENT }, (_, page) => first + page);
  return {
    ...(whole as SegmentStatus),
    path: joinPath(whole.path, String(component)),
    names: [String(component)],
    bitCount: componentBitCount(entry, component),
    currentLength: pages.findLastIndex((page) => stored.has(page)) + 1,
    recordsUsed: pages.filter((page) => stored.has(page)).length,
    pagesInCore: pages.filter((page) => pageTable?.has(page)).length,
    components: 1,
  };
}

/** Needs status permission on the directory, or else any mode on the entry, which does not show its names. */
export function status(caller: Caller, path: string, chase = false): EntryStatus {
  const found = findEntryOrComponent(caller, path, chase);
  const withNames = permits(caller, found.directory, STATUS);
  if (!withNames && (found.entry.kind === "link" || !hasAnyMode(caller, found.entry))) {
    refuse(caller, found, "incorrect_access");
  }
  return describeFound(caller, found, withNames);
}

export interface ListStep {
  entries: EntryStatus[];
  /** What to pass as `after` for the next step; undefined at the end. */
  next: number | undefined;
}

/** The next entries, oldest first, that have a name matching `starName`. */
export function listSome(caller: Caller, path: string, starName: string, after = 0): ListStep {
  const found = findDirectory(caller, path);
  requireOnEntry(caller, found, STATUS);
  const matches = starMatcher(starName);
  const directory = pathOf(found.entry);
  const step = caller.hierarchy.childrenOf(found.entry).after(after, ENTRIES_PER_STEP);
  return {
    entries: step
      .filter((entry) => entry.names.some(matches))
      .map((entry) => describe(caller, entry, true, joinPath(directory, entry.names[0] ?? ""))),
    next: step[ENTRIES_PER_STEP - 1]?.uid,
  };
}

/** The pathname by primary names of a directory, for a caller who may know that it exists. */
export function directoryPath(caller: Caller, path: string): string {
  const found = findDirectory(caller, path);
  if (!hasAnyMode(caller, found.entry) && !hasAnyMode(caller, found.directory)) refuse(caller, found, "no_info");
  return pathOf(found.entry);
}

export function quotaStatus(caller: Caller, path: string): QuotaStatus {
  const found = findDirectory(caller, path);
  if (!permits(caller, found.directory, STATUS)) requireOnEntry(caller, found, STATUS);
  const holder = quotaHolder(found.entry);
  if (isDamaged(holder)) throw new StatusError("seg_busted", pathOf(holder));
  const { limit, used, entries } = holder.quota;
  return { path: pathOf(holder), limit, used, entries, entryLimit: entryLimit(holder.quota) };
}
