// From a pathname to an entry, and the checks that follow. No access is needed on the directories passed through.
// A caller with no mode on an entry and none on its directory learns nothing, not even whether the name exists.
import { hasAnyMode, INITIALIZER, permits, type Subject } from "../hierarchy/access.ts";
import {
  type Branch,
  componentCount,
  type Directory,
  type Entry,
  pathOf,
  revisionOf,
  type Segment,
  targetOf,
} from "../hierarchy/entries.ts";
import { isDamaged } from "../hierarchy/entry-records.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { type Mode, MODIFY } from "../vocabulary/modes.ts";
import { namesOf } from "../vocabulary/pathnames.ts";
import { ANY_REVISION, type Basis, NO_ENTRY } from "../vocabulary/revisions.ts";
import { type Status, StatusError } from "../vocabulary/status.ts";

const MAX_LINKS_CHASED = 10;

/** A subject at work on the hierarchy: the first argument of every operation. */
export interface Caller extends Subject {
  readonly hierarchy: Hierarchy;
}

/** Where a pathname leads. The root is its own directory. */
export interface Place {
  directory: Directory;
  name: string;
  entry: Entry | undefined;
  /** Set when the pathname names one component of the multisegment file that is `entry`. */
  component?: number;
}

export function locate(caller: Caller, path: string, chase: boolean): Place {
  const { hierarchy } = caller;
  let directory = hierarchy.root;
  let names = namesOf(path);
  for (let linksChased = 0; ;) {
    const name = names.shift();
    if (name === undefined) return { directory, name: "", entry: directory };
    const entry = hierarchy.childrenOf(directory).named(name);
    const place = { directory, name, entry };
    if (entry && isDamaged(entry)) {
      // What lies under a damaged directory is guarded by its own ACL, and stays within reach.
      const isPassable = entry.kind === "directory" && (names.length > 0 || caller.user === INITIALIZER);
      if (!isPassable) refuse(caller, place, "seg_busted");
    }
    if (entry?.kind === "link" && (chase || names.length > 0)) {
      if (++linksChased > MAX_LINKS_CHASED) refuse(caller, place, "toomanylinks");
      directory = hierarchy.root;
      names = [...namesOf(targetOf(entry)), ...names];
    } else if (names.length === 0) return place;
    else if (entry?.kind === "directory") directory = entry;
    else if (entry?.kind === "segment" && isComponentOf(entry, names)) return { ...place, component: Number(names[0]) };
    else refuse(caller, place, entry ? "notadir" : "no_dir");
  }
}

function isComponentOf(segment: Segment, [name = "", ...rest]: string[]): boolean {
  const components = componentCount(segment);
  return components > 1 && rest.length === 0 && /^(0|[1-9]\d*)$/.test(name) && Number(name) < components;
}

/** Fails with `status`, unless the caller may not know even that much. */
export function refuse(caller: Caller, { directory, entry }: Place, status: Status): never {
  const entitled = hasAnyMode(caller, directory) || (entry && entry.kind !== "link" && hasAnyMode(caller, entry));
  if (!entitled && isDamaged(directory)) throw new StatusError("seg_busted", pathOf(directory));
  if (entitled && entry && status === "seg_busted") throw new StatusError(status, pathOf(entry));
  throw new StatusError(entitled ? status : "no_info");
}

export type Found<Kind extends Entry> = Place & { entry: Kind };

/** Where an entry is now, for a caller who holds it open and so needs no pathname. */
export function placeOf<Kind extends Entry>(entry: Kind, component?: number): Found<Kind> {
  return { directory: entry.parent ?? (entry as Directory), name: entry.names[0] ?? "", entry, component };
}

/** An existing entry, or a component of one. */
export function findEntryOrComponent(caller: Caller, path: string, chase: boolean): Found<Entry> {
  const place = locate(caller, path, chase);
  if (!place.entry) refuse(caller, place, "noentry");
  return place as Found<Entry>;
}

export function findEntry(caller: Caller, path: string, chase: boolean): Found<Entry> {
  const found = findEntryOrComponent(caller, path, chase);
  if (found.component !== undefined) refuse(caller, found, "msf");
  return found;
}

export function findBranch(caller: Caller, path: string): Found<Branch> {
  return findEntry(caller, path, true) as Found<Branch>;
}

export function asSegment(caller: Caller, found: Found<Entry>): Found<Segment> {
  if (found.entry.kind !== "segment") refuse(caller, found, "dirseg");
  return found as Found<Segment>;
}

export function findSegment(caller: Caller, path: string): Found<Segment> {
  return asSegment(caller, findEntry(caller, path, true));
}

export function findDirectory(caller: Caller, path: string): Found<Directory> {
  const place = locate(caller, path, true);
  if (place.entry?.kind !== "directory") refuse(caller, place, place.entry ? "notadir" : "no_dir");
  return place as Found<Directory>;
}

export function requireOnEntry(caller: Caller, found: Found<Branch>, needed: Mode): void {
  if (!permits(caller, found.entry, needed)) refuse(caller, found, "moderr");
}

/** As `requireOnEntry`, for readers and editors, who tell a caller with some other mode which one is missing. */
export function requireForFile(caller: Caller, found: Found<Segment>, needed: Mode, missing: Status): void {
  if (!permits(caller, found.entry, needed))
    refuse(caller, found, hasAnyMode(caller, found.entry) ? missing : "moderr");
}

export function requireOnDirectory(caller: Caller, place: Place, needed: Mode): void {
  if (!permits(caller, place.directory, needed)) refuse(caller, place, "incorrect_access");
}

/** Call this after the checks of access, so that it tells nothing to a caller who may not make the change. */
export function requireBasis(entry: Entry | undefined, basis: Basis): void {
  if (basis === ANY_REVISION) return;
  if (basis === NO_ENTRY) {
    if (entry) throw new StatusError("namedup");
  } else if (!entry || basis !== (typeof basis === "number" ? entry.uid : revisionOf(entry))) {
    throw entry ? changedMeanwhile(entry) : new StatusError("asynch_change");
  }
}

export const changedMeanwhile = (entry: Entry): StatusError =>
  new StatusError("asynch_change", `\n${pathOf(entry)} was changed meanwhile, and is left as it is.`);

/** The right to delete or rename an entry or change its attributes: modify on its directory, from within its r1. */
export function requireControl(caller: Caller, found: Found<Entry>): void {
  if (!found.entry.parent) throw new StatusError("root");
  requireOnDirectory(caller, found, MODIFY);
  if (found.entry.kind !== "link" && caller.ring > found.entry.brackets[0]) throw new StatusError("bad_ring_brackets");
}
