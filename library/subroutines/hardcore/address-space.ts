// The entries of hcs_ that make segments known and unknown. Each does little more than call a gate.
import { addWords, NULL_POINTER, type Pointer, pointerTo } from "../../../machine/calling/pointer.ts";
import { FIRST_STACK_NUMBER } from "../../../machine/calling/stack-layout.ts";
import { MAX_SEARCH_RULES } from "../../../process/linker/search.ts";
import { uniqueName } from "../../../process/memory/process-directory.ts";
import { REWA } from "../../../store/vocabulary/modes.ts";
import { directoryOf, entryNameOf, MAX_DIRECTORY_PATH_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError, unlessStatus } from "../../../store/vocabulary/status.ts";
import { withoutPadding } from "../../../store/vocabulary/text.ts";
import { code, entryValue, fixed, ignored, output, pointer, text } from "../../framework/parameters.ts";
import { codeOf } from "../../framework/status-codes.ts";
import { readWord, writePadded, writeWord } from "../../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../../framework/subroutine.ts";
import { entry, modeForPrograms, pathAt, pathOf, segmentNumberOf } from "./naming.ts";

/** The code is segknown if the segment already had a number, which is no failure. */
async function initiate(
  { gates }: SubroutineContext,
  path: string,
  referenceName: string,
): Promise<{ segment: Pointer; bitCount: number; code: number }> {
  const wasKnown = (await gates.knownByPath(path)) !== undefined;
  const { number, bitCount } = await gates.initiate(path, referenceName || undefined);
  return { segment: pointerTo(number), bitCount, code: codeOf(wasKnown ? "segknown" : undefined) };
}

async function numberNamed({ gates, referenceName }: SubroutineContext & { referenceName: string }): Promise<number> {
  const known = await gates.knownByName(referenceName);
  if (!known) throw new StatusError("name_not_found");
  return known.number;
}

function findEntry({ process }: SubroutineContext, from: Pointer, name: string, symbol: string): Promise<Pointer> {
  return process.linker.findSymbol({ name, from: from.segment }, symbol);
}

const unused = ignored("fixed bin");
const found = { segment: output(pointer), code };
const symbolic = { from: pointer, name: text, symbol: text };

export const addressSpace = [
  subroutine(
    "hcs_$initiate",
    "Makes a segment known, under a reference name unless that is empty.",
    { ...entry, referenceName: text, reserved: unused, copy: unused, ...found },
    (call) => initiate(call, pathOf(call), call.referenceName),
  ),
  subroutine(
    "hcs_$initiate_count",
    "Makes a segment known, under a reference name unless that is empty, and gives its bit count.",
    { ...entry, referenceName: text, bitCount: output(fixed(24)), copy: unused, ...found },
    (call) => initiate(call, pathOf(call), call.referenceName),
  ),
  subroutine(
    "hcs_$make_seg",
    "Creates a segment if need be, and makes it known. The defaults are the process directory and a unique name.",
    { ...entry, referenceName: text, mode: fixed(5), ...found },
    async (call) => {
      const path = pathOf({
        directory: call.directory || call.process.directory.path,
        name: call.name || uniqueName(),
      });
      try {
        await call.gates.createSegment(path, { mode: call.mode & REWA });
      } catch (error) {
        // A segment that is there already is used, even where the caller could not have made it.
        const existing = isStatus(error) && (await unlessStatus(initiate(call, path, call.referenceName)));
        if (!existing) throw error;
        return { segment: existing.segment, code: existing.code || codeOf("namedup") };
      }
      return initiate(call, path, call.referenceName);
    },
  ),
  subroutine(
    "hcs_$terminate_noname",
    "Ends one use of a segment that was made known without a name.",
    { segment: pointer, code },
    (call) => call.gates.terminateUse(segmentNumberOf(call)),
  ),
  ...["hcs_$terminate_name", "term_$single_refname"].map((name) =>
    subroutine(name, "Removes one reference name, and unsnaps links.", { referenceName: text, code }, (call) =>
      call.gates.terminateName(call.referenceName),
    ),
  ),
  subroutine(
    "hcs_$terminate_seg",
    "Removes all names and uses of a segment.",
    { segment: pointer, reserve: unused, code },
    (call) => call.gates.terminate(segmentNumberOf(call)),
  ),
  subroutine(
    "term_$seg_ptr",
    "Makes a segment unknown, and unsnaps the links to it.",
    { segment: pointer, code },
    (call) => call.gates.terminate(segmentNumberOf(call)),
  ),
  subroutine(
    "term_",
    "Makes a segment unknown, by pathname, and unsnaps the links to it.",
    { ...entry, code },
    async (call) => {
      const known = await call.gates.knownByPath(pathOf(call));
      if (!known) throw new StatusError("seg_unknown");
      await call.gates.terminate(known.number);
    },
  ),
  subroutine(
    "term_$refname",
    "Makes a segment unknown, by reference name, and unsnaps the links to it.",
    { referenceName: text, code },
    async (call) => call.gates.terminate(await numberNamed(call)),
  ),
  subroutine(
    "hcs_$fs_get_path_name",
    "Gives the pathname of a known segment.",
    { segment: pointer, directory: output(text), length: output(fixed()), name: output(text), code },
    async (call) => {
      const path = await pathAt(call);
      return { directory: directoryOf(path), length: directoryOf(path).length, name: entryNameOf(path) };
    },
  ),
  subroutine(
    "hcs_$fs_get_seg_ptr",
    "Finds the segment that has a reference name.",
    { referenceName: text, ...found },
    async (call) => ({ segment: pointerTo(await numberNamed(call)) }),
  ),
  subroutine(
    "hcs_$fs_get_ref_name",
    "Gives one of a segment's reference names. Number 1 is the newest.",
    { segment: pointer, number: fixed(), referenceName: output(text), code },
    async (call) => {
      const { referenceNames } = await call.gates.knownByNumber(segmentNumberOf(call));
      const referenceName = referenceNames.at(-Math.max(call.number, 1));
      if (referenceName === undefined) throw new StatusError("refname_count_too_big");
      return { referenceName };
    },
  ),
  subroutine(
    "hcs_$fs_get_mode",
    "Gives the caller's mode on a known segment.",
    { segment: pointer, mode: output(fixed(5)), code },
    async (call) => ({ mode: modeForPrograms(await call.gates.effectiveMode(await pathAt(call)), "segment") }),
  ),
  subroutine(
    "hcs_$high_low_seg_count",
    "Gives the lowest segment number, and how far above it the highest is.",
    { above: output(fixed()), lowest: output(fixed()) },
    async ({ gates }) => ({
      above: ((await gates.knownSegments()).at(-1)?.number ?? FIRST_STACK_NUMBER) - FIRST_STACK_NUMBER,
      lowest: FIRST_STACK_NUMBER,
    }),
  ),
  subroutine(
    "hcs_$get_search_rules",
    "Stores the search rules: a count, and then each rule as a char (168).",
    { rules: pointer },
    async ({ process, gates, rules }) => {
      const present = await gates.searchRules();
      await writeWord(process, rules, present.length);
      await process.memory.writeText(
        addWords(rules, 1),
        present.map((rule) => rule.padEnd(MAX_DIRECTORY_PATH_LENGTH)).join(""),
      );
    },
  ),
  subroutine(
    "hcs_$initiate_search_rules",
    "Sets the search rules from a count, followed by each rule as a char (168).",
    { rules: pointer, code },
    async ({ process, gates, rules }) => {
      const count = await readWord(process, rules);
      if (count > MAX_SEARCH_RULES) throw new StatusError("too_many_sr");
      const all = await process.memory.readText(addWords(rules, 1), count * MAX_DIRECTORY_PATH_LENGTH);
      await gates.setSearchRules((all.match(/.{168}/gs) ?? []).map(withoutPadding));
    },
  ),
  subroutine(
    "hcs_$fs_search_get_wdir",
    "Stores the working directory in a char (168).",
    { at: pointer, length: output(fixed()) },
    async ({ process, at }) => {
      await writePadded(process, at, MAX_DIRECTORY_PATH_LENGTH, process.workingDirectory);
      return { length: process.workingDirectory.length };
    },
  ),
  subroutine(
    "hcs_$make_ptr",
    "Finds a symbol of a segment by the search rules, as a link would.",
    { ...symbolic, at: output(pointer), code },
    async (call) => ({ at: await findEntry(call, call.from, call.name, call.symbol) }),
  ),
  subroutine(
    "hcs_$make_entry",
    "Finds an entry point of a segment by the search rules, and gives it as an entry value.",
    { ...symbolic, value: output(entryValue), code },
    async (call) => ({
      value: { code: await findEntry(call, call.from, call.name, call.symbol), environment: NULL_POINTER },
    }),
  ),
];
