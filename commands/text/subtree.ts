// Walking a subtree, depth first and in order of name. Links are not followed, so nothing is visited twice.
import { ARCHIVE_SUFFIX, readComponents } from "../../library/files/archive-format.ts";
import { byPrimaryName, sortPatiently } from "../../machine/text/sorting.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { listEntries, withFile } from "../../process/io/files.ts";
import { type EntryStatus, primaryName } from "../../store/vocabulary/entry-status.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { type Context, type Quoted, quoted } from "../framework/index.ts";

export interface Visit {
  readonly entry: EntryStatus;
  /** As it was reached from the top of the walk. */
  readonly directory: string;
  readonly path: string;
  /** For each level from the top down to this entry's, whether further entries follow there. */
  readonly more: readonly boolean[];
  /** Why a directory could not be listed. The walk goes on without it. */
  readonly refusal: StatusError | undefined;
}

interface WalkOptions {
  /** The entries of the top directory are at level 1. */
  readonly levels?: number;
  readonly includes?: (entry: EntryStatus) => boolean;
}

/** It is an error if `top` itself cannot be listed. */
export async function walkSubtree(
  { gates, process }: Context,
  top: string,
  options: WalkOptions = {},
): Promise<AsyncGenerator<Visit>> {
  const { levels = Infinity, includes = () => true } = options;
  async function* visit(directory: string, listed: EntryStatus[], above: readonly boolean[]): AsyncGenerator<Visit> {
    const entries = await sortPatiently(process, listed.filter(includes), byPrimaryName);
    for (const [index, entry] of entries.entries()) {
      await process.checkpoint();
      const path = joinPath(directory, primaryName(entry));
      const more = [...above, index < entries.length - 1];
      const inside =
        entry.kind === "directory" && more.length < levels
          ? await listEntries(gates, path).catch((error: unknown) => (isStatus(error) ? error : Promise.reject(error)))
          : [];
      yield { entry, directory, path, more, refusal: isStatus(inside) ? inside : undefined };
      if (!isStatus(inside)) yield* visit(path, inside, more);
    }
  }
  return visit(top, await listEntries(gates, top), []);
}

/** The components of a visited entry, if it is named as an archive and can be read as one. */
export async function archivedIn(
  gates: Gates,
  { entry, directory }: Visit,
): Promise<{ archive: string; name: string }[]> {
  const archiveName = entry.names.find((name) => name.endsWith(`.${ARCHIVE_SUFFIX}`));
  if (entry.kind !== "segment" || archiveName === undefined) return [];
  const archive = joinPath(directory, archiveName);
  const components = await unlessStatus(withFile(gates, archive, (file) => readComponents(file, archive)));
  return (components ?? []).map(({ name }) => ({ archive, name }));
}

/** Gathers the value of an active function from a walk, which has no bound of its own. */
export class GatheredWords {
  private readonly words: string[] = [];
  private length = 0;

  get value(): Quoted {
    return quoted(this.words);
  }

  add(word: string): void {
    if ((this.length += word.length) > CHARACTERS_PER_SEGMENT) throw new StatusError("command_line_overflow");
    this.words.push(word);
  }
}
