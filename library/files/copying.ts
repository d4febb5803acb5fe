// Copying and moving one file. The copy is a draft until it is whole, and the old target goes only as the draft is
// installed, so a copy that fails or is cut off loses nothing. It holds only a few pages at a time.
import type { Gates } from "../../process/gates/gates.ts";
import { type DraftOptions, retryingIfChanged, writeAt } from "../../process/io/files.ts";
import type { EntryStatus, SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import { REWA } from "../../store/vocabulary/modes.ts";
import { directoryOf, isWithin, PROCESS_DIRECTORIES } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION, type Basis, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { concerning, isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import {
  BITS_PER_CHARACTER,
  BITS_PER_PAGE,
  BITS_PER_SEGMENT,
  CHARACTERS_PER_PAGE,
} from "../../store/vocabulary/words.ts";
import { addNames, type Attributes, copyAttributes, copyNames } from "../entries/attributes.ts";
import { deleteEntry } from "../entries/deletion.ts";
import { makeWay, mayTakeName } from "../entries/name-duplication.ts";
import { requireModify } from "../entries/selection.ts";
import type { Context } from "../framework/context.ts";
import { withOwnMode } from "./rewriting.ts";
import { type Source, sourceNameOf, withSource } from "./sources.ts";

export interface CopyOptions extends Attributes {
  names?: boolean | undefined;
  /** By default the target is a new segment. These two keep the one that is there, and its attributes. */
  manner?: "replace" | "update" | "extend" | undefined;
  force?: boolean | undefined;
  brief?: boolean | undefined;
}

/** Writes everything that is stored, also beyond the bit count. Pages of zeros are not written. */
async function writeContents(
  gates: Gates,
  handle: number,
  source: Source,
  start: number,
  length: number,
): Promise<void> {
  let position = start;
  for await (const piece of source.pieces(0, length)) {
    for (let at = 0; at < piece.length; at += CHARACTERS_PER_PAGE) {
      const page = piece.slice(at, at + CHARACTERS_PER_PAGE);
      if (start > 0 || /[^\0]/.test(page)) await writeAt(gates, handle, position + at, page);
    }
    position += piece.length;
  }
}

/** `makeBasis` is called once the copy is whole. */
async function draftCopy(
  gates: Gates,
  source: Source,
  target: string,
  options: DraftOptions,
  makeBasis: () => Basis | Promise<Basis>,
): Promise<void> {
  const handle = await gates.openDraft(target, options);
  try {
    while (await gates.copyIntoDraft(handle));
    const start = await gates.draftLength(handle);
    const stored = source.status.currentLength * CHARACTERS_PER_PAGE;
    await writeContents(gates, handle, source, start, source.component || options.extend ? source.length : stored);
    await gates.install(handle, start * BITS_PER_CHARACTER + source.status.bitCount, await makeBasis());
  } finally {
    await gates.close(handle);
  }
}

/** Text that fits in a segment is added in one step, however busy the target. Anything else needs a copy of the target. */
async function extend(gates: Gates, source: Source, target: string): Promise<void> {
  const { bitCount } = source.status;
  if (bitCount % BITS_PER_CHARACTER === 0 && bitCount <= BITS_PER_SEGMENT) {
    await gates.append(target, await source.read(0, source.length));
  } else await retryingIfChanged(() => draftCopy(gates, source, target, { extend: true }, () => ANY_REVISION));
}

/** The entry that must give up its name, if any; false if the user will not have that. */
async function askAboutTarget(
  context: Context,
  source: SegmentStatus,
  target: string,
  force?: boolean,
): Promise<EntryStatus | undefined | false> {
  const old = await unlessStatus(context.gates.status(target), "noentry", "incorrect_access", "no_info");
  if (!old) return undefined;
  if (old.uid === source.uid) throw new StatusError("sameseg", target);
  if (old.names.length === 1 && isWithin(source.path, old.path)) {
    throw new StatusError("nonamerr", `${target}. Source will be deleted before copy completed.`);
  }
  return (await mayTakeName(context, target, old, force)) && old;
}

/** `path` may be an archive component. Gives false if the user declined to replace the target. */
export function copyFile(context: Context, path: string, target: string, options: CopyOptions): Promise<boolean> {
  const { gates } = context;
  return withSource(gates, path, async (source) => {
    const { status } = source;
    if (
      !options.brief &&
      !source.component &&
      status.components === 1 &&
      Math.ceil(status.bitCount / BITS_PER_PAGE) !== status.currentLength
    ) {
      await context.notice(`Bit count is inconsistent with current length for ${path}.`);
    }
    if (options.manner === "update" || options.manner === "extend") {
      if ((await gates.status(target, true)).uid === status.uid) throw new StatusError("sameseg", target);
      const write = (): Promise<void> =>
        options.manner === "extend"
          ? extend(gates, source, target)
          : draftCopy(gates, source, target, { only: "existing" }, () => ANY_REVISION);
      await write().catch((error: unknown) => {
        if (!options.force || !isStatus(error, "moderr", "no_w_permission")) throw error;
        return withOwnMode(context, target, REWA, write);
      });
      return true;
    }
    // What the attributes need is checked first, so that the old target is not lost to half a copy.
    if (options.acl) {
      await gates.listAcl(status.path);
      await requireModify(gates, target);
    }
    const old = await askAboutTarget(context, status, target, options.force);
    if (old === false) return false;
    const brackets = options.brackets ? status.brackets : undefined;
    await draftCopy(gates, source, target, { supersede: true, mode: REWA, brackets }, () =>
      old ? makeWay(context, target, old, options.force) : NO_ENTRY,
    );
    await copyAttributes(gates, status, target, { ...options, brackets: false });
    if (options.names && !source.component)
      await copyNames(context, await gates.status(status.path), sourceNameOf(path), target, !options.brief);
    return true;
  });
}

/**
 * The entry itself goes to its new place, in one step, where that gives what was asked for. Otherwise it is copied
 * and then deleted: to or from a process directory, over a directory, without an attribute, or under a safety switch.
 */
export async function moveFile(context: Context, path: string, target: string, options: CopyOptions): Promise<void> {
  const { gates } = context;
  await withSource(gates, path, () => Promise.resolve());
  const source = (await gates.status(path, true)) as SegmentStatus;
  await requireModify(gates, source.path);
  const [from, to] = [directoryOf(source.path), await concerning(target, gates.directoryPath(directoryOf(target)))];
  const holder = await unlessStatus(gates.status(target));
  const wholly = options.acl && options.brackets && options.maxLength && !source.safetySwitch;
  if (wholly && holder?.kind !== "directory" && (from === to || ![from, to].some(isTemporary))) {
    const old = await askAboutTarget(context, source, target, options.force);
    if (old === false) return;
    const replacing = old ? await makeWay(context, target, old, options.force) : NO_ENTRY;
    await gates.move(source.path, target, replacing, options.names ?? false).catch((error: unknown) => {
      // Access to the source's directory was checked above.
      throw isStatus(error, "incorrect_access") ? error.withDetail(target) : error;
    });
    if (!options.names && from === to) for (const name of source.names.slice(1)) await gates.changeName(target, name);
  } else {
    if (!(await copyFile(context, path, target, { ...options, names: false }))) return;
    if (!(await deleteEntry(context, source, options.force ?? false)) && from === to) return;
  }
  if (options.names) await context.attempt(() => addNames(context, target, source.names));
}

function isTemporary(directory: string): boolean {
  return isWithin(directory, PROCESS_DIRECTORIES);
}
