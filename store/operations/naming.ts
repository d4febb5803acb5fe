// Changing where an entry is and what it is called, and deleting it. None of these chases a final link.
import { depthOf, type Directory, type Entry } from "../hierarchy/entries.ts";
import { checkRoomForEntry, checkRoomForRecords, quotaHolder, weightOf } from "../hierarchy/quota.ts";
import { APPEND } from "../vocabulary/modes.ts";
import { checkEntryName } from "../vocabulary/pathnames.ts";
import { ANY_REVISION, type Basis, NO_ENTRY } from "../vocabulary/revisions.ts";
import { StatusError } from "../vocabulary/status.ts";
import { MAX_DIRECTORY_DEPTH } from "./creation.ts";
import {
  type Caller,
  findEntry,
  type Found,
  locate,
  type Place,
  refuse,
  requireBasis,
  requireControl,
  requireOnDirectory,
} from "./lookup.ts";
import { isUnfinished, stillArriving } from "./unfinished.ts";
import { detachUploads } from "./upload.ts";

const MAX_NAMES = 64;

/**
 * Removes one name, adds one, or both at once. A name that replaces the primary name becomes primary;
 * any other goes last.
 */
export function changeName(caller: Caller, path: string, remove?: string, add?: string): void {
  const found = findEntry(caller, path, false);
  requireControl(caller, found);
  const { entry, directory } = found;
  const children = caller.hierarchy.childrenOf(directory);
  if (remove !== undefined && !entry.names.includes(remove)) throw new StatusError("noentry");
  const names = entry.names.filter((name) => name !== remove);
  if (add !== undefined) {
    checkEntryName(add);
    if (names.length >= MAX_NAMES) throw new StatusError("too_many_names");
    const holder = children.named(add);
    if (holder) throw new StatusError(holder === entry ? "segnamedup" : "namedup");
    if (remove === entry.names[0]) names.unshift(add);
    else names.push(add);
  }
  if (names.length === 0) throw new StatusError("nonamerr");
  caller.hierarchy.reweigh(entry, { names });
  children.rename(entry, names);
  caller.hierarchy.attributesChanged(entry);
}

export function requireDeletable(caller: Caller, found: Found<Entry>): void {
  requireControl(caller, found);
  const { entry } = found;
  if (entry.kind !== "link" && entry.safetySwitch) throw new StatusError("safety_sw_on");
  if (entry.kind === "directory" && caller.hierarchy.childrenOf(entry).size > 0) {
    throw new StatusError("fulldir");
  }
}

/** A directory must be empty. With `kind`, an entry of another kind is left alone. */
export function deleteEntry(caller: Caller, path: string, kind: Entry["kind"] | undefined, basis: Basis): void {
  const found = findEntry(caller, path, false);
  if (typeof basis === "number" && found.entry.uid !== basis) refuse(caller, found, "noentry");
  if (kind && found.entry.kind !== kind) {
    const wrongKind = { segment: "nondirseg", directory: "dirseg", link: "not_a_branch" } as const;
    refuse(caller, found, wrongKind[found.entry.kind]);
  }
  requireControl(caller, found);
  requireBasis(found.entry, basis);
  requireDeletable(caller, found);
  caller.hierarchy.destroy(found.entry);
  if (basis === ANY_REVISION || typeof basis === "number") detachUploads(found.entry);
}

/**
 * Gives an entry a new pathname in one step, keeping its id, ACL and contents. In another directory it has only the
 * new name. Whatever had that name, which `replacing` must allow, is deleted in the same step.
 * With `keepName`, an entry that stays in its directory keeps the old name too, so that it never lacks it.
 */
export function moveEntry(
  caller: Caller,
  from: string,
  to: string,
  replacing: Basis = NO_ENTRY,
  keepName = false,
): void {
  const source = findEntry(caller, from, false);
  const target = locate(caller, to, false);
  checkMove(caller, source, target, replacing);
  if (target.entry && isUnfinished(source.entry)) throw stillArriving(source.entry);
  completeMove(caller, source, target, keepName);
}

/** For a caller who has passed `checkMove`. */
export function completeMove({ hierarchy }: Caller, source: Found<Entry>, target: Place, keepName = false): void {
  const { entry } = source;
  const staying = source.directory === target.directory;
  const names = staying ? entry.names.map((name) => (name === source.name ? target.name : name)) : [target.name];
  if (staying && keepName) {
    if (names.push(source.name) > MAX_NAMES) throw new StatusError("too_many_names");
    checkRoomForEntry(quotaHolder(target.directory).quota, weightOf({ ...entry, names }) - weightOf(entry));
  }
  if (target.entry) hierarchy.destroy(target.entry);
  hierarchy.detach(entry);
  entry.names = names;
  hierarchy.attach(entry, target.directory);
}

export function checkMove(caller: Caller, source: Found<Entry>, target: Place, replacing: Basis): void {
  const { entry } = source;
  const staying = source.directory === target.directory;
  requireControl(caller, source);
  if (!staying) requireOnDirectory(caller, target, APPEND);
  if (target.component !== undefined) throw new StatusError("msf");
  if (target.entry === entry) throw new StatusError("segnamedup");
  if (target.entry) {
    if (replacing === NO_ENTRY) throw new StatusError("namedup");
    if (target.entry.kind === "directory" && entry.kind !== "directory") throw new StatusError("dirseg");
    requireDeletable(caller, target as Found<Entry>);
    requireBasis(target.entry, replacing);
  }
  checkEntryName(target.name);
  if (!staying) checkDestination(caller, entry, target.directory);
  caller.hierarchy.requireRoomToChange(entry);
}

function checkDestination(caller: Caller, entry: Entry, destination: Directory): void {
  const from = quotaHolder(entry.parent as Directory);
  const to = quotaHolder(destination);
  if (from !== to) {
    if (entry.kind === "directory" || from.temporary || destination.temporary) {
      throw new StatusError("action_not_performed", "The new place is under another quota: copy, then delete.");
    }
    checkRoomForEntry(to.quota, weightOf(entry));
    if (entry.kind === "segment") checkRoomForRecords(to.quota, entry.contents.stored.size);
  }
  if (entry.kind !== "directory") return;
  for (let above: Directory | undefined = destination; above; above = above.parent) {
    if (above === entry) throw new StatusError("action_not_performed", "A directory cannot be moved into itself.");
  }
  const deeper = depthOf(destination) >= depthOf(entry);
  if (deeper && depthOf(destination) + caller.hierarchy.heights.of(entry) > MAX_DIRECTORY_DEPTH) {
    throw new StatusError("max_depth_exceeded");
  }
}
