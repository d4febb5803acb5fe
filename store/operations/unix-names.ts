// Removing and renaming as Unix means them, each in one step. They act on one name, and leave an entry's others alone.
import { type Directory, type Entry, type Link, pathOf, type Segment } from "../hierarchy/entries.ts";
import { checkRoomForEntry, quotaHolder, weightOf } from "../hierarchy/quota.ts";
import { parseAccessName, sameAcl, userId } from "../vocabulary/acl.ts";
import { joinPath } from "../vocabulary/pathnames.ts";
import { ANY_REVISION, NO_ENTRY } from "../vocabulary/revisions.ts";
import { StatusError } from "../vocabulary/status.ts";
import { CHARACTERS_PER_PAGE, charactersIn } from "../vocabulary/words.ts";
import { newLink, usualAcl } from "./creation.ts";
import { checkRoomInFile } from "./lengths.ts";
import { type Caller, findEntry, type Found, locate, type Place, refuse, requireControl } from "./lookup.ts";
import { changeName, checkMove, completeMove, deleteEntry } from "./naming.ts";
import { checkGateAcl } from "./protection.ts";
import { isUnfinished, stillArriving } from "./unfinished.ts";
import { detachUploads, uploadsOf } from "./upload.ts";

/** Removes a name, and deletes the entry if that was its last. */
export function unlink(caller: Caller, path: string): void {
  const found = findEntry(caller, path, false);
  if (found.entry.kind === "directory") refuse(caller, found, "dirseg");
  if (found.entry.names.length > 1) changeName(caller, path, found.name);
  else deleteEntry(caller, path, undefined, ANY_REVISION);
}

/** With `replace`, whatever has the new name loses it. Only a directory replaces a directory, and only an empty one. */
export function rename(caller: Caller, from: string, to: string, replace: boolean): void {
  const source = findEntry(caller, from, false);
  const target = locate(caller, to, false);
  const { entry } = source;
  const old = replace ? target.entry : undefined;
  if (old === entry && target.component === undefined) return requireControl(caller, source);
  checkMove(caller, source, target, old ? ANY_REVISION : NO_ENTRY);
  if (old && entry.kind === "directory" && old.kind !== "directory") throw new StatusError("notadir", to);
  const link = linkForOtherNames(caller, source, target);
  const inherits = old?.kind === "segment" && entry.kind === "segment" && hasUsualProtection(entry);
  const inherit = inherits ? prepareInheritance(caller, entry, old) : undefined;
  if (old && entry.kind === "segment") {
    publishUploads(caller, entry);
    // The segment may have grown too large for its new quota.
    checkMove(caller, source, target, ANY_REVISION);
  }

  const hasOtherNames = old && old.kind !== "directory" && old.names.length > 1;
  if (hasOtherNames) changeName(caller, to, target.name);
  completeMove(caller, source, hasOtherNames ? { ...target, entry: undefined } : target);
  if (old?.deleted) detachUploads(old);
  inherit?.();
  if (link) caller.hierarchy.attach(link, source.directory);
}

/** An entry has names in one directory only, so those that a moved file leaves behind are given to a link to it. */
function linkForOtherNames(caller: Caller, source: Found<Entry>, target: Place): Link | undefined {
  const [name, ...others] = source.entry.names.filter((one) => one !== source.name);
  if (name === undefined || source.directory === target.directory || source.entry.kind === "directory")
    return undefined;
  const path = joinPath(pathOf(target.directory), target.name);
  const link = newLink(caller, { ...source, name }, path, undefined, others);
  checkRoomForEntry(quotaHolder(source.directory).quota, weightOf(link));
  return link;
}

/** Whether a segment has one name, and the protection that it was made with. Only such a segment inherits. */
function hasUsualProtection({ names, author, acl, brackets: [r1, , r3], trap, parent }: Segment): boolean {
  if (names.length > 1 || trap || r1 !== r3) return false;
  return sameAcl(acl, usualAcl(parseAccessName(author), r1, parent as Directory, "segment"));
}

/**
 * Clients upload under another name and then rename, so that must leave the file protected as overwriting it would.
 * The caller controls both entries, and could make each of these changes by hand. This checks them, and gives the
 * step that makes them.
 */
function prepareInheritance(caller: Caller, heir: Segment, old: Segment): () => void {
  const { acl, brackets, trap, maxLength } = old;
  checkGateAcl(caller, brackets, acl);
  const lengths = uploadsOf(heir).map((upload) => upload.length);
  checkRoomInFile(
    old,
    Math.max(charactersIn(heir.bitCount), heir.contents.stored.end * CHARACTERS_PER_PAGE, ...lengths),
  );
  const freed = old.names.length > 1 ? 0 : weightOf(old);
  const growth = weightOf({ names: heir.names, acl, trap }) - weightOf(heir) - freed;
  checkRoomForEntry(quotaHolder(old.parent as Directory).quota, growth);
  return () => {
    caller.hierarchy.reweigh(heir, { acl, trap }, true);
    Object.assign(heir, { acl, brackets, trap, maxLength });
    caller.hierarchy.attributesChanged(heir);
  };
}

/** A file that takes another's place while it is still open must bring what was written, or a drop would lose both. */
function publishUploads(caller: Caller, segment: Segment): void {
  for (const upload of uploadsOf(segment)) {
    if (!upload.isReplacing && !(upload.hasChanges && isUnfinished(segment))) continue;
    if (upload.writer !== userId(caller.user) || !upload.publish(caller)) throw stillArriving(segment);
  }
}
