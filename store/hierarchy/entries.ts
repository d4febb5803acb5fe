// Directory entries as they are held in memory: branches (segments and directories) and links.
// They are built up with Object.assign. A literal that starts with a spread gives each one a hidden class of its own
// in the engine, which triples its memory.
import type { Contents } from "../paging/contents.ts";
import type { Acl } from "../vocabulary/acl.ts";
import type { RingBrackets, Trap } from "../vocabulary/entry-status.ts";
import { directoryOf, joinPath, ROOT } from "../vocabulary/pathnames.ts";
import type { Revision } from "../vocabulary/revisions.ts";
import { BITS_PER_SEGMENT, PAGES_PER_SEGMENT } from "../vocabulary/words.ts";
import type { Protection } from "./access.ts";
import type { Children } from "./children.ts";
import type { Quota } from "./quota.ts";

export interface CommonEntry {
  readonly uid: number;
  /** Never written to the volume: true within process directories and the libraries that come with the system. */
  readonly temporary: boolean;
  /** Undefined for the root. */
  parent: Directory | undefined;
  names: string[];
  author: string;
  createdAt: number;
  entryModifiedAt: number;
  deleted: boolean;
}

export interface CommonBranch extends CommonEntry, Omit<Protection, "kind"> {
  acl: Acl;
  brackets: RingBrackets;
  safetySwitch: boolean;
  trap: Trap | undefined;
  usedAt: number;
  contentsModifiedAt: number;
}

export interface Segment extends CommonBranch {
  readonly kind: "segment";
  contents: Contents;
  bitCount: number;
  /** In words. Only at the largest value can the file grow into a multisegment file. */
  maxLength: number;
}

export interface Directory extends CommonBranch {
  readonly kind: "directory";
  /** By kind of branch and ring of its creator, as "segment 4". */
  initialAcls: Record<string, Acl>;
  quota: Quota | undefined;
  /** Undefined while they are not in memory. Reach them by `Hierarchy.childrenOf`, and never keep them across a wait. */
  children: Children | undefined;
}

export interface Link extends CommonEntry {
  readonly kind: "link";
  target: string;
  /** The target as an SFTP client wrote it. If that is relative, the link leads there from wherever it now is. */
  spelling: string | undefined;
}

export type Branch = Segment | Directory;
export type Entry = Branch | Link;

export function pathOf(entry: Entry): string {
  return entry.parent ? joinPath(pathOf(entry.parent), entry.names[0] ?? "") : ROOT;
}

export function targetOf({ target, spelling, parent }: Link): string {
  if (spelling === undefined || spelling.startsWith("/") || !parent) return target;
  const steps = spelling.split("/").filter((step) => step !== "" && step !== ".");
  return steps.reduce((path, step) => (step === ".." ? directoryOf(path) : joinPath(path, step)), pathOf(parent));
}

/** The id of a segment's contents is never that of another segment's, nor that of an entry. */
export function revisionOf(entry: Entry): Revision {
  if (entry.kind !== "segment") return String(entry.uid) as Revision;
  return `${entry.contents.id}.${entry.contents.version}.${entry.bitCount}` as Revision;
}

export function depthOf(entry: Entry): number {
  return entry.parent ? depthOf(entry.parent) + 1 : 0;
}

/** Zero for `top` itself, and undefined for an entry that is not in its tree. */
export function levelsBelow(top: Directory, entry: Entry): number | undefined {
  let levels = 0;
  for (let above: Entry | undefined = entry; above; above = above.parent, levels++) if (above === top) return levels;
  return undefined;
}

/** A multisegment file is one branch. Its component N is the window of its pages that starts at page 255 N. */
export function componentCount({ bitCount, contents }: Segment): number {
  return Math.max(1, Math.ceil(bitCount / BITS_PER_SEGMENT), Math.ceil(contents.stored.end / PAGES_PER_SEGMENT));
}

export function componentBitCount(segment: Segment, component: number): number {
  return Math.max(0, Math.min(BITS_PER_SEGMENT, segment.bitCount - component * BITS_PER_SEGMENT));
}
