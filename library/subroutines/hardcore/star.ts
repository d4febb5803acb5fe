// The entries of hcs_ that list a directory, in the structures of star_structures.
import { isNull, NULL_POINTER, type Pointer } from "../../../machine/calling/pointer.ts";
import { listEntries } from "../../../process/io/files.ts";
import type { BranchStatus, EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { starMatcher } from "../../../store/vocabulary/star-names.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { allocateWords } from "../../framework/heap.ts";
import { code, fixed, output, pointer, text } from "../../framework/parameters.ts";
import { packedWord } from "../../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../../framework/subroutine.ts";
import { storedTime } from "../dates.ts";
import { headWord, modesOf, typeAndCount, usageWords, wordsOfNames } from "./status.ts";

type StarCall = SubroutineContext & { directory: string; starName: string; select: number; area: Pointer };
const Select = { links: 1, branches: 2, linkPaths: 4 };

/** `details` gives the words that follow the first for a branch. Without it every entry has only that word. */
async function star(
  call: StarCall,
  details?: (status: BranchStatus) => number[],
): Promise<{ count: number; branches: number; links: number; entries: Pointer; names: Pointer }> {
  const { process, select, area } = call;
  const wanted = (status: EntryStatus): boolean =>
    (select & (status.kind === "link" ? Select.links : Select.branches)) !== 0;
  const found = (await listEntries(call.gates, call.directory, call.starName)).filter(wanted);
  if (found.length === 0) throw new StatusError("nomatch");
  const matches = starMatcher(call.starName);
  const [entries, names]: [number[], number[]] = [[], []];
  const nextIndex = (): number => names.length / (MAX_NAME_LENGTH / 4) + 1;
  for (const status of isNull(area) ? [] : found) {
    const matching = status.names.filter(matches);
    entries.push(headWord(status, matching.length, nextIndex()));
    names.push(...wordsOfNames(matching));
    if (details && status.kind !== "link") entries.push(...details(status));
    if (details && status.kind === "link") {
      const target = select & Select.linkPaths ? status.target : "";
      entries.push(storedTime(status.entryModifiedAt), 0, packedWord([target.length, 18], [nextIndex(), 18]));
      names.push(...wordsOfNames(target.match(/.{1,32}/g) ?? []));
    }
    await process.checkpoint();
  }
  const links = found.filter(({ kind }) => kind === "link").length;
  const keep = async (words: number[]): Promise<Pointer> =>
    isNull(area) ? NULL_POINTER : allocateWords(process, area, words);
  return {
    count: found.length,
    branches: found.length - links,
    links,
    entries: await keep(entries),
    names: await keep(names),
  };
}

const selection = { directory: text, starName: text, select: fixed(3), area: pointer };
const lists = { entries: output(pointer), names: output(pointer), code };
const counts = { branches: output(fixed()), links: output(fixed()) };

export const stars = [
  subroutine(
    "hcs_$star_",
    "Lists the entries that match a star name: 1 links, 2 branches, 3 both.",
    { ...selection, count: output(fixed()), ...lists },
    (call) => star(call),
  ),
  subroutine(
    "hcs_$star_list_",
    "Lists the entries that match a star name, with their dates, modes and records.",
    { ...selection, ...counts, ...lists },
    (call) => star(call, usageWords),
  ),
  subroutine(
    "hcs_$star_dir_list_",
    "Lists the entries that match a star name, with their modes and bit counts.",
    { ...selection, ...counts, ...lists },
    (call) =>
      star(call, (status) => [
        storedTime(status.entryModifiedAt),
        0,
        packedWord(...modesOf(status), [0, 1], [typeAndCount(status).bitCount, 25]),
      ]),
  ),
];
