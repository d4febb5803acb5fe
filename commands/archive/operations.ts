// The operations of the archive command: append, replace, update, table, extract and delete. A segment that cannot
// go in is reported and the others still do. None is deleted until the archive is safe on disk.
import { deleteEntry } from "../../library/entries/deletion.ts";
import { withFreeName } from "../../library/entries/name-duplication.ts";
import {
  type Component,
  headerTime,
  MAX_COMPONENT_BITS,
  modeOfHeader,
  paddedLength,
  timeOfHeader,
} from "../../library/files/archive-format.ts";
import { withFile, writeText } from "../../process/io/files.ts";
import { checkEntryName, entryNameProblem, joinPath } from "../../store/vocabulary/pathnames.ts";
import { NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { BITS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { type ArchiveContext, complainOfMissing, destinationOf, isChosen, save } from "./context.ts";
import { type Addition, type OpenArchive, type Part, writeArchive } from "./open-archive.ts";

/** Works out the parts of the new archive, and the notices that tell the user what has changed. */
class NewContents {
  readonly parts: Part[] = [];
  readonly notices: string[] = [];
  readonly upToDate: string[] = [];
  private readonly context: ArchiveContext;
  private readonly path: string;
  private readonly archive: OpenArchive | undefined;

  constructor(context: ArchiveContext, path: string, archive: OpenArchive | undefined) {
    this.context = context;
    this.path = path;
    this.archive = archive;
  }

  get additions(): Addition[] {
    return this.parts.filter((part) => "path" in part);
  }

  async make(): Promise<this> {
    const { context, path, archive } = this;
    const { operation } = context.key;
    const unplaced = new Map(context.named);
    for (const component of archive?.components ?? []) {
      await context.process.checkpoint();
      this.parts.push((await this.replacementFor(component)) ?? component);
      unplaced.delete(component.name);
    }
    for (const source of operation === "update" ? [] : unplaced.values()) {
      const addition = await this.examine(source);
      if (addition) this.parts.push(addition);
      if (addition && archive && operation === "replace") this.notices.push(`${source} appended to ${path}`);
    }
    return this;
  }

  private async replacementFor({ name, modified }: Component): Promise<Addition | undefined> {
    const { key, named, process, complain } = this.context;
    const beside = named.size === 0 && !entryNameProblem(name) ? joinPath(process.workingDirectory, name) : undefined;
    const source = named.get(name) ?? beside;
    if (source === undefined) return undefined;
    if (key.operation === "append") {
      await complain(`Did not append ${name} because copy found in ${this.path}`);
      return undefined;
    }
    const addition = await this.examine(source);
    if (!addition || key.operation !== "update") return addition;
    if (timeOfHeader(headerTime(addition.status.contentsModifiedAt)) <= timeOfHeader(modified)) {
      this.upToDate.push(name);
      return undefined;
    }
    if (named.size === 0) this.notices.push(`${name} updated in ${destinationOf(this.context, this.path)}`);
    return addition;
  }

  private async examine(source: string): Promise<Addition | undefined> {
    const { gates, key, named, complain } = this.context;
    const refusal =
      key.operation === "append"
        ? `Could not append ${source} to ${this.path}`
        : `Could not replace ${source} in ${this.path}`;
    try {
      const status = await withFile(gates, source, async (file) => file.status);
      if (status.uid === this.archive?.file.status.uid) await complain(`An archive cannot hold itself. ${refusal}`);
      else if (status.bitCount > MAX_COMPONENT_BITS)
        await complain(`A component has at most ${MAX_COMPONENT_BITS} bits. ${refusal}`);
      else if (Math.ceil(status.bitCount / BITS_PER_PAGE) < status.currentLength)
        await complain(`Bit count is inconsistent with current length for ${source}`);
      else return { path: source, status };
    } catch (error) {
      if (!isStatus(error)) throw error;
      if (named.size > 0) await complain(error.withDetail(refusal));
      else if (error.status !== "noentry") await complain(error);
    }
    return undefined;
  }
}

export async function createArchive(context: ArchiveContext, path: string): Promise<void> {
  const { additions } = await new NewContents(context, path, undefined).make();
  if (additions.length === 0) return;
  await writeArchive(context.gates, path, additions).catch((error: unknown) => {
    throw isStatus(error, "namedup") ? new StatusError("asynch_change", `\n${path} was made meanwhile.`) : error;
  });
  await context.print(`archive: Creating ${path}`);
  await deleteOriginals(context, additions);
}

export async function putIn(context: ArchiveContext, archive: OpenArchive): Promise<void> {
  const { parts, additions, notices, upToDate } = await new NewContents(context, archive.path, archive).make();
  if (additions.length > 0 || context.key.copy) {
    if (!(await save(context, archive, parts))) return;
    for (const [index, line] of notices.entries())
      await context.print((index === 0 ? "archive:" : "").padEnd(9) + line);
    await deleteOriginals(context, additions);
  }
  if (context.key.operation === "update") await explainUpdate(context, archive, additions.length > 0, upToDate);
}

async function explainUpdate(
  context: ArchiveContext,
  archive: OpenArchive,
  updated: boolean,
  upToDate: string[],
): Promise<void> {
  const { named, complain, process } = context;
  const { path } = archive;
  const where = (preposition: string): string => (named.size > 0 ? "" : ` ${preposition} ${process.workingDirectory}`);
  await complainOfMissing(context, archive);
  if (updated) {
    for (const name of named.size > 0 ? upToDate : [])
      await complain(`Did not update ${name} because latest copy already in ${path}`);
  } else if (upToDate.length > 0)
    await complain(`Archive ${path} contains the latest versions; no components were updated${where("from")}.`);
  else await complain(`No matching segments${where("in")}; no components were updated in archive ${path}`);
}

/** Through a link, it is the segment that is deleted. */
async function deleteOriginals(context: ArchiveContext, additions: Addition[]): Promise<void> {
  if (!context.key.thenDelete) return;
  await context.process.sync();
  for (const { path, status } of additions) {
    await context.attempt(async () => {
      const now = await context.gates.status(path, true);
      await deleteEntry(context, now, context.key.force, now.path, status.revision).catch((error: unknown) => {
        if (!isStatus(error, "asynch_change")) throw error;
        fail("not_done", `Could not delete ${path}, which has changed since it was archived.`);
      });
    });
  }
}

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
  if (present?.uid === file.status.uid) fail("sameseg", `Extracting ${name} would replace the archive itself.`);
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
