// Giving one entry the names, ACL or other attributes of another.
import type { Gates } from "../../process/gates/gates.ts";
import type { BranchStatus, EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { directoryOf, entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import type { Context } from "../framework/context.ts";
import { withFreeName } from "./name-duplication.ts";

export interface Attributes {
  acl?: boolean | undefined;
  brackets?: boolean | undefined;
  maxLength?: boolean | undefined;
  safetySwitch?: boolean | undefined;
}

/** Names that the entry has already are passed over. */
export async function addNames(context: Context, path: string, names: readonly string[]): Promise<void> {
  for (const name of names) {
    if (name === entryNameOf(path)) continue;
    const add = (): Promise<unknown> => unlessStatus(context.gates.changeName(path, undefined, name), "segnamedup");
    await withFreeName(context, joinPath(directoryOf(path), name), add);
  }
}

/** Within one directory a name cannot be shared, so the names pass over, all but the one that the source is left. */
export async function copyNames(
  context: Context,
  source: EntryStatus,
  keptName: string,
  target: string,
  warn = false,
): Promise<void> {
  const { gates } = context;
  if (source.names.length === 0) throw new StatusError("no_s_permission", source.path);
  const directory = directoryOf(source.path);
  if (directory !== (await gates.directoryPath(directoryOf(target)))) return addNames(context, target, source.names);
  if (warn) await context.notice("Source and target are in the same directory. Names will be moved instead of copied.");
  const kept = joinPath(directory, source.names.includes(keptName) ? keptName : entryNameOf(source.path));
  for (const name of source.names.filter((each) => each !== entryNameOf(kept))) {
    await gates.changeName(kept, name);
    await gates.changeName(target, undefined, name);
  }
}

/** A trap is not copied: it would run someone else's procedure as whoever made the copy. */
export async function copyAcl(gates: Gates, source: string, target: string): Promise<void> {
  await gates.changeAcl(target, { clear: true, set: await gates.listAcl(source) });
}

export async function copyAttributes(
  gates: Gates,
  source: BranchStatus,
  target: string,
  wanted: Attributes,
): Promise<void> {
  if (wanted.acl) await copyAcl(gates, source.path, target);
  if (wanted.maxLength && source.kind === "segment" && source.maxLength < WORDS_PER_SEGMENT) {
    await gates.setMaxLength(target, source.maxLength);
  }
  if (wanted.safetySwitch && source.safetySwitch) await gates.setSafetySwitch(target, true);
  if (wanted.brackets) await gates.setRingBrackets(target, source.brackets);
}
