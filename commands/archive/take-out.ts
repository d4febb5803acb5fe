// The operations that list components or take them out of an archive: table, extract and delete.
import { deleteEntry } from "../../library/entries/deletion.ts";
import { withFreeName } from "../../library/entries/name-duplication.ts";
import { type Component, modeOfHeader, paddedLength } from "../../library/files/archive-format.ts";
import { writeText } from "../../process/io/files.ts";
import { checkEntryName, joinPath } from "../../store/vocabulary/pathnames.ts";
import { NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { complainOfMissing, isChosen, type ArchiveContext, save } from "./context.ts";
import type { OpenArchive } from "./open-archive.ts";

const SHORT_HEADING = "  updated           name";
const LONG_HEADING = `${" name".padEnd(36)}updated      mode     modified      length`;

export async function table(context: ArchiveContext, archive: OpenArchive): Promise<void> {
  const { key, print } = context;
  const chosen = archive.components.filter(({ name }) => isChosen(context, name));
  if (!key.brief && chosen.length > 0)
    await print(`\n${" ".repeat(10)}${archive.path}\n\n${key.long ? LONG_HEADING : SHORT_HEADING}\n`);
  for (const { name, updated, mode, modified, bitCount } of chosen) {
    const long = `${name.padEnd(32)} ${updated} ${mode} ${modified} ${String(bitCount).padStart(8)}`;
    await print(key.long ? long : updated.padEnd(20) + name);
  }
  await print();
  await complainOfMissing(context, archive);
}

export async function extract(context: ArchiveContext, archive: OpenArchive): Promise<void> {
  const extracted = new Set<Component>();
  for (const component of archive.components) {
    if (isChosen(context, component.name) && (await context.attempt(() => extractOne(context, archive, component))))
      extracted.add(component);
  }
  if (context.key.thenDelete) await drop(context, archive, (component) => extracted.has(component));
  await complainOfMissing(context, archive);
}

async function extractOne(context: ArchiveContext, { file }: OpenArchive, component: Component): Promise<boolean> {
  const { gates, process, named, key } = context;
  const { name, start, bitCount } = component;
  // The archive may have come from anywhere, and a name with `>` in it would lead out of the directory.
  checkEntryName(name);
  const path = named.get(name) ?? joinPath(process.workingDirectory, name);
  const present = await unlessStatus(gates.status(path));
  if (present?.uid === file.status.uid)
    throw new WordedError("sameseg", `Extracting ${name} would replace the archive itself.`);
  const options = { basis: NO_ENTRY, mode: modeOfHeader(component.mode), bitCount } as const;
  const make = (): Promise<unknown> =>
    writeText(gates, path, file.pieces(start, start + paddedLength(bitCount)), options);
  // Forcing is silent, so it does not extend to a whole directory.
  if (key.force && present && present.kind !== "directory")
    await deleteEntry(context, present, true, path, present.uid);
  return withFreeName(context, path, make);
}

export async function deleteComponents(context: ArchiveContext, archive: OpenArchive): Promise<void> {
  await drop(context, archive, ({ name }) => context.named.has(name));
  await complainOfMissing(context, archive);
}

async function drop(
  context: ArchiveContext,
  archive: OpenArchive,
  isDropped: (component: Component) => boolean,
): Promise<void> {
  const kept = archive.components.filter((component) => !isDropped(component));
  if (kept.length === archive.components.length && !context.key.copy) return;
  if ((await save(context, archive, kept)) && kept.length === 0)
    await context.print(`archive: All components of ${archive.path} have been deleted.`);
}
