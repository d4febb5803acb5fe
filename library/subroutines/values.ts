// value_: the named values that value_set and value_get keep.
import { addWords, isNull, type Pointer } from "../../machine/calling/pointer.ts";
import { charValue } from "../../machine/numbers/conversion.ts";
import { compareText, sortPatiently } from "../../machine/text/sorting.ts";
import type { ProcessView } from "../../process/view.ts";
import type { NameTest } from "../../shell/exec-com/interpreter.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_WORD, WORDS_PER_SEGMENT, wordsFromText } from "../../store/vocabulary/words.ts";
import { contextFor } from "../framework/context.ts";
import { allocateWords } from "../framework/heap.ts";
import { bits, code, flag, operand, output, pointer, rawText, result, text } from "../framework/parameters.ts";
import { packedWord, readBits, readVarying, switchesIn } from "../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";
import { assignValue } from "../framework/values.ts";
import { selectNames } from "../values/name-tests.ts";
import type { Table } from "../values/table.ts";
import { currentValuePath, holderOf, placesFor, valueState } from "../values/value-segments.ts";
import { pathAt } from "./hardcore/naming.ts";

/** Every test is tried on every name, so their number needs a limit. */
const MAX_NAME_TESTS = 256;
const MAX_TEST_LENGTH = 1024;

type Where = SubroutineContext & { segment: Pointer; switches: string };
type Call = Where & { name: string };

async function tablesOf(call: Where & { name?: string }): Promise<[Table, ...Table[]]> {
  const [perProcess, permanent] = [call.switches[0] === "1", call.switches[1] === "1"];
  if (call.name === "" || !(perProcess || permanent)) throw new StatusError("badcall");
  // An inner ring may not use the default segment or the per-process values, since the user controls both.
  if (call.process.isInInnerRing && (perProcess || isNull(call.segment))) throw new StatusError("bad_ring_brackets");
  const path = isNull(call.segment) || !permanent ? undefined : await pathAt(call);
  return placesFor(contextFor(call.process, "value_"), { perProcess, permanent, path });
}

async function holder(call: Call): Promise<Table> {
  const found = await holderOf(await tablesOf(call), call.name);
  if (!found) throw new StatusError("oldnamerr");
  return found;
}

/** Reads match_info: a version, a count, the room for a name, and for each name two switches and a varying string. */
async function testsAt(process: ProcessView, info: Pointer): Promise<NameTest[]> {
  if (isNull(info)) return [];
  const [, count = 0, room = 0] = await process.memory.readWords(info, 3);
  if (count > MAX_NAME_TESTS) throw new StatusError("bigarg");
  const tests: NameTest[] = [];
  for (let index = 0; index < count; index++) {
    const at = addWords(info, 3 + index * (2 + Math.ceil(room / CHARACTERS_PER_WORD)));
    const [excludes = false, isRegular] = switchesIn(await readBits(process, at, 2));
    const name = await readVarying(process, addWords(at, 2), Math.min(room, MAX_TEST_LENGTH));
    tests.push({ excludes, pattern: isRegular ? `/${name}/` : name });
  }
  return tests;
}

/** The words of value_list_info: a header, five words for each pair, and the characters that those point into. */
async function listWords(call: Where & { tests: Pointer }): Promise<number[]> {
  const { process } = call;
  const tests = await testsAt(process, call.tests);
  const found: { name: string; kind: number; values: readonly string[] }[] = [];
  for (const table of await tablesOf(call)) {
    const kind = packedWord([table === valueState(process).perProcess ? 0b10 : 0b01, 2], [0, 34]);
    const entries = await table.read();
    for (const name of await selectNames(process, entries.keys(), tests))
      found.push({ name, kind, values: entries.get(name) ?? [] });
  }
  const pairs: number[][] = [];
  let characters = "";
  for (const { name, kind, values } of await sortPatiently(process, found, (a, b) => compareText(a.name, b.name))) {
    const start = characters.length + 1;
    characters += name;
    for (const value of values.toReversed()) {
      pairs.push([kind, start, name.length, characters.length + 1, value.length]);
      characters += value;
      await process.checkpoint();
    }
  }
  if (pairs.length === 0) throw new StatusError("nomatch");
  if (5 * pairs.length + characters.length / CHARACTERS_PER_WORD > WORDS_PER_SEGMENT) throw new StatusError("notalloc");
  return [1, pairs.length, characters.length, ...pairs.flat(), ...wordsFromText(characters)];
}

const WHERE = "A null segment is the default one; the switches are per-process and permanent.";
const where = { segment: pointer, switches: bits(36), name: text };

export const values = [
  subroutine("value_$get", `Gives a name's value. ${WHERE}`, { ...where, value: operand, code }, async (call) => {
    const value = (await (await holder(call)).read()).get(call.name)?.at(-1) ?? "";
    if (await assignValue(call.process, call.value, charValue(value))) throw new StatusError("bad_conversion");
  }),
  subroutine(
    "value_$set",
    `Sets a name's value, and gives any former value. ${WHERE}`,
    { ...where, value: { ...rawText, declaration: "any type" }, former: operand, code },
    async (call) => {
      const tables = await tablesOf(call);
      const table = (await holderOf(tables.slice(0, -1), call.name)) ?? tables.at(-1) ?? tables[0];
      const former = await table.update((entries) => {
        const pushed = entries.get(call.name) ?? [];
        entries.set(call.name, [...pushed.slice(0, -1), call.value]);
        return pushed.at(-1);
      });
      if (former !== undefined) await assignValue(call.process, call.former, charValue(former));
    },
  ),
  subroutine(
    "value_$defined",
    `Tells whether a name has a value. ${WHERE}`,
    { ...where, code, defined: result(flag) },
    async (call) => ({ defined: (await holderOf(await tablesOf(call), call.name)) !== undefined }),
  ),
  subroutine("value_$delete", `Removes a name's value. ${WHERE}`, { ...where, code }, async (call) => {
    await (await holder(call)).update((entries) => entries.delete(call.name));
  }),
  subroutine(
    "value_$list",
    "Gives, in an area, the names that match_info selects and their values, as value_list_info.",
    { segment: pointer, switches: bits(36), tests: pointer, area: pointer, list: output(pointer), code },
    async (call) => ({ list: await allocateWords(call.process, call.area, await listWords(call)) }),
  ),
  subroutine(
    "value_$get_path",
    "Gives the pathname of the default value segment.",
    { path: output(text), code },
    ({ process }) => ({ path: currentValuePath(process) }),
  ),
];
