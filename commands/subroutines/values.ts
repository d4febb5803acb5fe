// value_: the named values that value_set and value_get keep.
import { isNull, type Pointer } from "../../process/memory/pointer.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { contextFor } from "../framework/command.ts";
import { charValue } from "../pl1/runtime/conversion.ts";
import { currentValuePath, holderOf, placesFor } from "../values/places.ts";
import type { Table } from "../values/table.ts";
import {
  bits,
  code,
  type Context,
  flag,
  operand,
  output,
  pointer,
  rawText,
  result,
  subroutine,
  text,
} from "./framework/index.ts";
import { assignValue } from "./framework/values.ts";
import { pathAt } from "./hardcore/places.ts";

type Call = Context & { segment: Pointer; switches: string; name: string };

async function tablesOf(call: Call): Promise<[Table, ...Table[]]> {
  const [perProcess, permanent] = [call.switches[0] === "1", call.switches[1] === "1"];
  if (call.name === "" || !(perProcess || permanent)) throw new StatusError("badcall");
  // The user chooses the default segment and shares the per-process values.
  if (call.process.isInInnerRing && (perProcess || isNull(call.segment))) throw new StatusError("bad_ring_brackets");
  const path = isNull(call.segment) || !permanent ? undefined : await pathAt(call);
  return placesFor(contextFor(call.process, "value_"), { perProcess, permanent, path });
}

async function holder(call: Call): Promise<Table> {
  const found = await holderOf(await tablesOf(call), call.name);
  if (!found) throw new StatusError("oldnamerr");
  return found;
}

const where = { segment: pointer, switches: bits(36), name: text };

export const values = [
  subroutine(
    "value_$get",
    "Gives a name's value. A null segment is the default one; the switches are per-process and permanent.",
    { ...where, value: operand, code },
    async (call) => {
      const value = (await (await holder(call)).read()).get(call.name)?.at(-1) ?? "";
      if (await assignValue(call.process, call.value, charValue(value))) throw new StatusError("bad_conversion");
    },
  ),
  subroutine(
    "value_$set",
    "Sets it, and gives the former value if there was one.",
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
    "Tells whether a name has a value.",
    { ...where, code, defined: result(flag) },
    async (call) => ({
      defined: (await holderOf(await tablesOf(call), call.name)) !== undefined,
    }),
  ),
  subroutine("value_$delete", "Removes it.", { ...where, code }, async (call) => {
    await (await holder(call)).update((entries) => entries.delete(call.name));
  }),
  subroutine(
    "value_$get_path",
    "Gives the pathname of the default value segment.",
    { path: output(text), code },
    ({ process }) => ({ path: currentValuePath(process) }),
  ),
];
