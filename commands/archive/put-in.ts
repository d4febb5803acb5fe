// The operations that put segments into an archive: append, replace and update.
// A segment that cannot go in is reported and the others still do. None is deleted until the archive is safe on disk.
import { deleteEntry } from "../../library/entries/deletion.ts";
import { type Component, headerTime, MAX_COMPONENT_BITS, timeOfHeader } from "../../library/files/archive-format.ts";
import { withFile } from "../../process/io/files.ts";
import { entryNameProblem, joinPath } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { BITS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { complainOfMissing, destinationOf, type Job, save } from "./context.ts";
import { type Addition, type OpenArchive, type Part, writeArchive } from "./open-archive.ts";

/** The new archive's parts, and what there is to tell about them. */
class Plan {
  readonly parts: Part[] = [];
  readonly news: string[] = [];
  readonly upToDate: string[] = [];
  private readonly job: Job;
  private readonly path: string;
  private readonly archive: OpenArchive | undefined;

  constructor(job: Job, path: string, archive: OpenArchive | undefined) {
    this.job = job;
    this.path = path;
    this.archive = archive;
  }

  get additions(): Addition[] {
    return this.parts.filter((part) => "path" in part);
  }

  async make(): Promise<this> {
    const { job, path, archive } = this;
    const { operation } = job.key;
    const unplaced = new Map(job.named);
    for (const component of archive?.components ?? []) {
      await job.process.checkpoint();
      this.parts.push((await this.replacementFor(component)) ?? component);
      unplaced.delete(component.name);
    }
    for (const source of operation === "update" ? [] : unplaced.values()) {
      const addition = await this.examine(source);
      if (addition) this.parts.push(addition);
      if (addition && archive && operation === "replace") this.news.push(`${source} appended to ${path}`);
    }
    return this;
  }

  private async replacementFor({ name, modified }: Component): Promise<Addition | undefined> {
    const { key, named, process, complain } = this.job;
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
    if (named.size === 0) this.news.push(`${name} updated in ${destinationOf(this.job, this.path)}`);
    return addition;
  }

  private async examine(source: string): Promise<Addition | undefined> {
    const { gates, key, named, complain } = this.job;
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

export async function createArchive(job: Job, path: string): Promise<void> {
  const { additions } = await new Plan(job, path, undefined).make();
  if (additions.length === 0) return;
  await writeArchive(job.gates, path, additions).catch((error: unknown) => {
    throw isStatus(error, "namedup") ? new StatusError("asynch_change", `\n${path} was made meanwhile.`) : error;
  });
  await job.print(`archive: Creating ${path}`);
  await deleteOriginals(job, additions);
}

export async function putIn(job: Job, archive: OpenArchive): Promise<void> {
  const { parts, additions, news, upToDate } = await new Plan(job, archive.path, archive).make();
  if (additions.length > 0 || job.key.copy) {
    if (!(await save(job, archive, parts))) return;
    for (const [index, line] of news.entries()) await job.print((index === 0 ? "archive:" : "").padEnd(9) + line);
    await deleteOriginals(job, additions);
  }
  if (job.key.operation === "update") await explainUpdate(job, archive, additions.length > 0, upToDate);
}

async function explainUpdate(job: Job, archive: OpenArchive, updated: boolean, upToDate: string[]): Promise<void> {
  const { named, complain, process } = job;
  const { path } = archive;
  const where = (preposition: string): string => (named.size > 0 ? "" : ` ${preposition} ${process.workingDirectory}`);
  await complainOfMissing(job, archive);
  if (updated) {
    for (const name of named.size > 0 ? upToDate : [])
      await complain(`Did not update ${name} because latest copy already in ${path}`);
  } else if (upToDate.length > 0)
    await complain(`Archive ${path} contains the latest versions; no components were updated${where("from")}.`);
  else await complain(`No matching segments${where("in")}; no components were updated in archive ${path}`);
}

/** Through a link, it is the segment that is deleted. */
async function deleteOriginals(job: Job, additions: Addition[]): Promise<void> {
  if (!job.key.thenDelete) return;
  await job.process.sync();
  for (const { path, status } of additions) {
    await job.attempt(async () => {
      const now = await job.gates.status(path, true);
      await deleteEntry(job, now, job.key.force, now.path, status.revision).catch((error: unknown) => {
        if (!isStatus(error, "asynch_change")) throw error;
        throw new WordedError("not_done", `Could not delete ${path}, which has changed since it was archived.`);
      });
    });
  }
}
