// Making entries.
import { Children } from "../hierarchy/children.ts";
import {
  type CommonBranch,
  type CommonEntry,
  depthOf,
  type Directory,
  type Link,
  type Segment,
} from "../hierarchy/entries.ts";
import { checkRoomForEntry, newQuota, quotaHolder } from "../hierarchy/quota.ts";
import type { Contents } from "../paging/contents.ts";
import { type AccessName, type Acl, DAEMONS, formatAccessName, withTerms } from "../vocabulary/acl.ts";
import { type RingBrackets, RINGS } from "../vocabulary/entry-status.ts";
import { APPEND, type BranchKind, type Mode, MODIFY, normalMode, READ, STATUS, WRITE } from "../vocabulary/modes.ts";
import { checkEntryName } from "../vocabulary/pathnames.ts";
import { StatusError } from "../vocabulary/status.ts";
import { WORDS_PER_SEGMENT } from "../vocabulary/words.ts";
import { type Caller, locate, type Place, refuse, requireOnDirectory } from "./lookup.ts";
import { checkBrackets, checkGateAcl, initialAclKey } from "./protection.ts";

/** Levels of directories below the root. */
export const MAX_DIRECTORY_DEPTH = 15;

const USUAL_MODE = { segment: READ | WRITE | APPEND, directory: STATUS | MODIFY | APPEND };
const DAEMON_TERM = {
  segment: { ...DAEMONS, mode: USUAL_MODE.segment },
  directory: { ...DAEMONS, mode: USUAL_MODE.directory },
};

export interface BranchOptions {
  /** For the creator's own ACL term. */
  mode?: Mode;
  brackets?: RingBrackets;
}

/** What only the supervisor may choose. No gate passes these on. */
export interface SupervisorOptions extends BranchOptions {
  /** The whole ACL, in place of the usual one. */
  acl?: Acl;
  addedNames?: string[];
  /** For a directory: a quota of its own, in records. */
  quota?: number;
  /** For a temporary directory with a quota. */
  mostEntries?: number;
  /** For a directory: it and everything in it last only until the server stops. It must have a quota. */
  temporary?: boolean;
  privateTo?: string;
}

/** Checks that the caller may make a new entry at `place`. */
export function requireVacancy(caller: Caller, place: Place): void {
  requireOnDirectory(caller, place, APPEND);
  if (place.component !== undefined) refuse(caller, place, "msf");
  if (place.entry) throw new StatusError("namedup");
  checkEntryName(place.name);
  checkRoomForEntry(quotaHolder(place.directory).quota);
}

function commonEntry(caller: Caller, { directory, name }: Place, options: SupervisorOptions = {}): CommonEntry {
  const now = Date.now();
  const temporary = options.temporary ?? directory.temporary;
  return {
    uid: caller.hierarchy.newUid(temporary),
    temporary,
    parent: directory,
    names: [name, ...(options.addedNames ?? [])],
    author: formatAccessName(caller.user),
    createdAt: now,
    entryModifiedAt: now,
    deleted: false,
  };
}

/** The ACL of a branch that `creator` makes in `directory`. */
export function usualAcl(
  creator: AccessName,
  ring: number,
  directory: Directory,
  kind: BranchKind,
  mode = USUAL_MODE[kind],
): Acl {
  const initial = directory.initialAcls[initialAclKey(kind, ring)] ?? [];
  const own = { person: creator.person, project: creator.project, tag: "*", mode: normalMode(mode, kind) };
  return withTerms([], [DAEMON_TERM[kind], ...initial, own]);
}

function commonBranch(caller: Caller, place: Place, kind: BranchKind, options: SupervisorOptions): CommonBranch {
  const ring = kind === "segment" ? caller.ring : RINGS - 1;
  const brackets = checkBrackets(caller, options.brackets ?? [ring, ring, ring], kind);
  const acl = options.acl
    ? withTerms([], options.acl)
    : usualAcl(caller.user, caller.ring, place.directory, kind, options.mode);
  checkGateAcl(caller, brackets, acl);
  const entry = commonEntry(caller, place, options);
  return Object.assign(entry, {
    acl,
    brackets,
    privateTo: options.privateTo ?? place.directory.privateTo,
    safetySwitch: false,
    trap: undefined,
    usedAt: entry.createdAt,
    contentsModifiedAt: entry.createdAt,
  });
}

/** A segment that is not yet in its directory. It starts empty unless it is given contents. */
export function newSegment(caller: Caller, place: Place, options: SupervisorOptions, contents?: Contents): Segment {
  const branch = commonBranch(caller, place, "segment", options);
  return Object.assign(branch, {
    kind: "segment" as const,
    contents: contents ?? caller.hierarchy.newContents(branch.temporary),
    bitCount: 0,
    maxLength: WORDS_PER_SEGMENT,
  });
}

/** For a caller who has passed `requireVacancy`, or may delete what is at `place`. */
export function addSegment(caller: Caller, place: Place, options: SupervisorOptions, contents?: Contents): Segment {
  const { hierarchy } = caller;
  const segment = newSegment(caller, place, options, contents);
  if (place.entry) hierarchy.destroy(place.entry);
  hierarchy.attach(segment, place.directory);
  hierarchy.adopt(segment);
  return segment;
}

export function createSegment(caller: Caller, path: string, options: SupervisorOptions = {}): Segment {
  const place = locate(caller, path, false);
  requireVacancy(caller, place);
  return addSegment(caller, place, options);
}

export function createDirectory(caller: Caller, path: string, options: SupervisorOptions = {}): Directory {
  const place = locate(caller, path, false);
  // A taken name is reported last, as the caller may answer that by deleting the old entry.
  requireOnDirectory(caller, place, APPEND);
  if (depthOf(place.directory) >= MAX_DIRECTORY_DEPTH) throw new StatusError("max_depth_exceeded");
  requireVacancy(caller, place);
  const directory: Directory = {
    kind: "directory",
    ...commonBranch(caller, place, "directory", options),
    initialAcls: {},
    quota: options.quota === undefined ? undefined : newQuota(options.quota, options.mostEntries),
    children: new Children(),
  };
  caller.hierarchy.attach(directory, place.directory);
  return directory;
}

/** The target is stored as given, and need not exist. */
export function createLink(caller: Caller, path: string, target: string, spelling?: string): void {
  const place = locate(caller, path, false);
  requireVacancy(caller, place);
  caller.hierarchy.attach(newLink(caller, place, target, spelling), place.directory);
}

/** A link that is not yet in its directory. */
export function newLink(caller: Caller, place: Place, target: string, spelling?: string, addedNames?: string[]): Link {
  return { kind: "link", ...commonEntry(caller, place, { addedNames }), target, spelling };
}
