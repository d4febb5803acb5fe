// The operations that put segments into an archive: append, replace and update.
// A segment that cannot go in is reported and the others still do. None is deleted until the archive is safe on disk.
import { deleteEntry } from "../../library/entries/deletion.ts";
import { type Component, headerTime, MAX_COMPONENT_BITS, timeOfHeader } from "../../library/files/archive-format.ts";
import { withFile } from "../../process/io/files.ts";
import { entryNameProblem, joinPath } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { BITS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { complainOfMissing, destinationOf, type ArchiveContext, save } from "./context.ts";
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
        throw new WordedError("not_done", `Could not delete ${path}, which has changed since it was archived.`);
      });
    });
  }
}
