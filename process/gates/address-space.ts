// Operations on a process's own known segments, search rules and working directory.
import { hasAnyMode } from "../../store/hierarchy/access.ts";
import { componentBitCount, componentCount, pathOf, type Segment } from "../../store/hierarchy/entries.ts";
import { directoryPath } from "../../store/operations/inquiry.ts";
import { asSegment, findEntryOrComponent, type Found, refuse } from "../../store/operations/lookup.ts";
import { joinPath, MAX_DIRECTORY_PATH_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { MAX_SEARCH_RULES, SEARCH_KEYWORDS } from "../linker/search.ts";
import type { KnownSegment } from "../memory/known-segments.ts";
import type { GateCaller } from "./gate.ts";

export interface KnownSegmentStatus {
  number: number;
  path: string;
  /** In the caller's ring. */
  referenceNames: string[];
  bitCount: number;
  deleted: boolean;
}

function findAddressable(caller: GateCaller, path: string): Found<Segment> {
  const found = asSegment(caller, findEntryOrComponent(caller, path, true));
  if (!hasAnyMode(caller, found.entry)) refuse(caller, found, "moderr");
  if (found.component === undefined && componentCount(found.entry) > 1) throw new StatusError("msf");
  return found;
}

function describeKnown({ process, ring }: GateCaller, known: KnownSegment): KnownSegmentStatus {
  const { number, branch, component } = known;
  return {
    number,
    path: componentCount(branch) > 1 ? joinPath(pathOf(branch), String(component)) : pathOf(branch),
    referenceNames: process.knownSegments.namesOf(known, ring),
    bitCount: componentBitCount(branch, component),
    deleted: branch.deleted,
  };
}

/** What an inner ring has made known is its own affair, unless the caller could have found the segment anyway. */
function mayKnow(caller: GateCaller, known: KnownSegment): boolean {
  return hasAnyMode(caller, known.branch) || (known.branch.temporary && known.branch.privateTo !== undefined);
}

function numbered(caller: GateCaller, number: number): KnownSegment {
  const known = caller.process.knownSegments.get(number);
  if (!known || !(mayKnow(caller, known) || known.uses[caller.ring])) throw new StatusError("invalidsegno");
  return known;
}

/** Gives a segment a number, and either a reference name or one nameless use. */
export function initiate(caller: GateCaller, path: string, referenceName?: string): KnownSegmentStatus {
  const { entry, component = 0 } = findAddressable(caller, path);
  const known = caller.process.knownSegments.initiate(entry, component, caller.ring, referenceName);
  caller.hierarchy.used(entry);
  return describeKnown(caller, known);
}

export function knownByNumber(caller: GateCaller, number: number): KnownSegmentStatus {
  return describeKnown(caller, numbered(caller, number));
}

/** Undefined if the segment exists but is not known. */
export function knownByPath(caller: GateCaller, path: string): KnownSegmentStatus | undefined {
  const { entry, component } = findAddressable(caller, path);
  const known = caller.process.knownSegments.find(entry, component);
  return known && describeKnown(caller, known);
}

export function knownByName(caller: GateCaller, name: string): KnownSegmentStatus | undefined {
  const known = caller.process.knownSegments.named(name, caller.ring);
  return known && describeKnown(caller, known);
}

export function knownSegments(caller: GateCaller): KnownSegmentStatus[] {
  const visible = caller.process.knownSegments.all().filter((known) => mayKnow(caller, known));
  return visible.map((known) => describeKnown(caller, known));
}

/** Removes all of the caller's names and uses of a segment, and unsnaps the links to it. */
export async function terminate(caller: GateCaller, number: number): Promise<void> {
  const known = numbered(caller, number);
  caller.process.knownSegments.terminateAll(known, caller.ring);
  await caller.process.linker.unsnap(known, caller.ring);
}

export async function terminateName({ process, ring }: GateCaller, name: string): Promise<void> {
  const known = process.knownSegments.named(name, ring);
  process.knownSegments.terminateName(name, ring);
  if (known) await process.linker.unsnap(known, ring);
}

export function terminateUse(caller: GateCaller, number: number): void {
  caller.process.knownSegments.terminateUse(numbered(caller, number), caller.ring);
}

/** The pathname that the search rules give for a reference name. Nothing is initiated. */
export function search({ process, ring }: GateCaller, name: string): string {
  return pathOf(process.linker.searchRules.find({ name, wantsProcedure: true }, ring));
}

export function setSearchRules(caller: GateCaller, rules: string[]): void {
  if (rules.length > MAX_SEARCH_RULES) throw new StatusError("too_many_sr");
  const checked = rules.map((rule) => (SEARCH_KEYWORDS.includes(rule) ? rule : directoryPath(caller, rule)));
  // Links are found by reference name first, whatever the rules say, so that rule always leads.
  caller.process.linker.searchRules.set(caller.ring, [...new Set(["initiated_segments", ...checked])]);
}

export function setWorkingDirectory(caller: GateCaller, path: string): void {
  if (path.length > MAX_DIRECTORY_PATH_LENGTH) throw new StatusError("pathlong");
  const directory = directoryPath(caller, path);
  if (directory.length > MAX_DIRECTORY_PATH_LENGTH) throw new StatusError("pathlong");
  caller.process.workingDirectory = directory;
}
