// Watching the linker: what is in the combined linkage segment, and each link as it snaps.
import { addWords, formatPointer, ITS_TAG, type Pointer, tagOf } from "../../machine/calling/pointer.ts";
import { linkName } from "../../machine/objects/format.ts";
import type { Procedure } from "../../process/linker/procedure.ts";
import type { LinkRecord } from "../../process/linker/snapped-links.ts";
import type { Process } from "../../process/process.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { octal } from "../../store/vocabulary/words.ts";
import { command, flag, keyword, optional } from "../framework/index.ts";

const COMMAND_PROCESSOR = "command_processor_";

const row = (name: string, ...columns: string[]): string =>
  name.padEnd(32) + columns.map((column) => column.padStart(11)).join("");
const nameOf = (procedure: Procedure | undefined): string => procedure?.known.branch.names[0] ?? COMMAND_PROCESSOR;

/** A link as its words in memory say that it is. */
async function linkRow(process: Process, name: string, at: Pointer): Promise<string> {
  const { memory } = process;
  const target = await process.complete(() => tagOf(memory.word(at)) === ITS_TAG && memory.pointer(at));
  return `${row(`  ${name}`, "", formatPointer(at))}  ${target ? `-> ${formatPointer(target)}` : "not snapped"}`;
}

export const printLinkageUsage = command({
  names: ["print_linkage_usage", "plu"],
  summary: "List what this ring's combined linkage segment holds.",
  notes:
    "A compiled segment gets a linkage section, with its static storage and its links, when it is first called. " +
    "Numbers are octal, and sizes are in words.",
  controls: { long: flag("-long -lg", "List every link too, and where it leads if it is snapped.") },
  examples: [{ type: "plu -long", shows: "plu$plu...-> " }],
  async run({ process, controls, print }) {
    const { linker, ring } = process;
    await linker.unsnapStale();
    const linkage = linker.linkage();
    await print(row("segment", "number", "linkage", "size", "static"));
    for (const procedure of linkage.procedures.values()) {
      const object = await procedure.object();
      const { at } = procedure.section;
      const sizes = [object.sections.linkage.length, object.sections.static.length].map((size) => octal(size));
      await print(row(nameOf(procedure), octal(procedure.known.number), formatPointer(at), ...sizes));
      for (const offset of controls.long ? object.linkOffsets : []) {
        await print(await linkRow(process, linkName(object.linkAt(offset)!), addWords(at, offset)));
        await process.checkpoint();
      }
    }
    for (const [name, { at, words }] of linkage.variables)
      await print(row(`${name} (external)`, "", formatPointer(at), octal(words)));
    const commands = linker.links().filter(({ from, at }) => !from && at.ring === ring);
    await print(row(COMMAND_PROCESSOR, "", "", octal(2 * commands.length)));
    for (const { name, at } of controls.long ? commands : []) await print(await linkRow(process, name, at));
    await print(
      `\nThe next free word is ${formatPointer(addWords(linkage.base, await process.complete(() => linkage.nextFree())))}.`,
    );
  },
});

async function reportSnap(process: Process, { name, at, from, target }: LinkRecord): Promise<void> {
  const known = target?.known && (await unlessStatus(process.gates.knownByNumber(target.known.number)));
  const place = `${target ? formatPointer(target.entry) : ""}${known ? ` in ${known.path}` : ""}`;
  await process.switches.userIo.write(`Link ${formatPointer(at)} of ${nameOf(from)} snapped: ${name} -> ${place}\n`);
}

export const traceLinks = command({
  names: ["trace_links", "tl"],
  summary: "Report each link of this ring as it snaps.",
  notes:
    "A link snaps on its first use, so a program that has already run reports nothing. Compile it again, or " +
    "terminate it, to start afresh. Reports go to the terminal, wherever output is being sent.",
  args: { state: optional(keyword("on", "off"), "on or off. The default is on.") },
  examples: [{ type: "trace_links on; print_wdir", shows: "snapped: print_wdir$print_wdir" }],
  run({ process, args: { state } }) {
    const { linker, ring } = process;
    if (state === "off") linker.tracers.delete(ring);
    else linker.tracers.set(ring, (link) => reportSnap(process, link));
  },
});
