// What a compilation leaves behind. Each product is built in a scratch segment of the process directory, and only
// once it is whole does it replace the segment in the working directory, all or nothing.

import { withFile, writeText } from "../../process/io/files.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { sameAccessName } from "../../store/vocabulary/acl.ts";
import { EXECUTE, READ, WRITE } from "../../store/vocabulary/modes.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import {
  CHARACTERS_PER_PAGE,
  CHARACTERS_PER_WORD,
  textFromWords,
  type WordArray,
} from "../../store/vocabulary/words.ts";

async function throughScratch(
  process: ProcessView,
  role: string,
  text: Iterable<string>,
  install: (pieces: AsyncIterable<string>) => Promise<unknown>,
): Promise<void> {
  const scratch = joinPath(process.directory.path, `${uniqueName()}.pl1.${role}`);
  await writeText(process.gates, scratch, text, { basis: NO_ENTRY });
  try {
    await withFile(process.gates, scratch, (file) => install(file.pieces()));
  } finally {
    await process.uninterruptedGates().delete(scratch, "segment", ANY_REVISION);
  }
}

export function installListing(process: ProcessView, path: string, text: Iterable<string>): Promise<void> {
  return throughScratch(process, "list", text, (pieces) =>
    writeText(process.gates, path, pieces, { basis: ANY_REVISION }),
  );
}

/** The linker notices the change by itself, and unsnaps the links to the old object. */
export async function installObject(process: ProcessView, path: string, words: WordArray): Promise<void> {
  const { gates } = process;
  function* pages(): Generator<string> {
    const length = words.length * CHARACTERS_PER_WORD;
    for (let done = 0; done < length; done += CHARACTERS_PER_PAGE)
      yield textFromWords(words, done, Math.min(CHARACTERS_PER_PAGE, length - done));
  }
  await throughScratch(process, "object", pages(), (pieces) =>
    whileWritable(process, path, async () => {
      await writeText(gates, path, pieces, { basis: ANY_REVISION, mode: READ | EXECUTE });
    }),
  );
}

/** An object segment is pure: its owner has re. As on Multics, the compiler lends itself w to replace one. */
async function whileWritable(process: ProcessView, path: string, replace: () => Promise<void>): Promise<void> {
  const { gates } = process;
  const status = await gates.status(path, true).catch((error: unknown) => {
    if (isStatus(error, "noentry")) return undefined;
    throw error;
  });
  const needed = READ | EXECUTE | WRITE;
  if (status?.kind !== "segment" || (status.mode & needed) === needed) return replace();
  const owner = { ...process.user, tag: "*" };
  const before = (await gates.listAcl(status.path)).find((term) => sameAccessName(term, owner));
  await gates.changeAcl(status.path, { set: [{ ...owner, mode: (before?.mode ?? 0) | needed }] });
  let after = before && { set: [before] };
  try {
    await replace();
    after = { set: [{ ...owner, mode: (before?.mode ?? 0) | READ | EXECUTE }] };
  } finally {
    await process.uninterruptedGates().changeAcl(status.path, after ?? { remove: [owner] });
  }
}
