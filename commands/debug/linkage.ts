// Watching the linker: what is in the combined linkage segment, and each link as it snaps.
import { addWords, formatPointer, ITS_TAG, type Pointer, tagOf } from "../../machine/calling/pointer.ts";
import { linkName } from "../../machine/objects/format.ts";
import type { Snap } from "../../process/linker/linker.ts";
import type { ProcessView } from "../../process/view.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { octal } from "../../store/vocabulary/words.ts";
import { flag } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { keyword, optional } from "../framework/operands.ts";

const COMMAND_PROCESSOR = "command_processor_";

const row = (name: string, ...columns: string[]): string =>
  name.padEnd(32) + columns.map((column) => column.padStart(11)).join("");

/** A link as its words in memory say that it is. */
async function linkRow(process: ProcessView, name: string, at: Pointer): Promise<string> {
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
  examples: example(
    "plu -long",
    `segment                              number    linkage       size     static
command_processor_                                              2
  plu$plu                                       240|10  -> 241|24

The next free word is 240|12.`,
  ),
  async run({ process, controls, print }) {
    const { sections, variables, commands, nextFree } = await process.linker.usage();
    await print(row("segment", "number", "linkage", "size", "static"));
    for (const { name, segment, at, object } of sections) {
      const sizes = [object.sections.linkage.length, object.sections.static.length].map((size) => octal(size));
      await print(row(name, octal(segment), formatPointer(at), ...sizes));
      for (const offset of controls.long ? object.linkOffsets : []) {
        await print(await linkRow(process, linkName(object.linkAt(offset)!), addWords(at, offset)));
        await process.checkpoint();
      }
    }
    for (const [name, { at, words }] of variables)
      await print(row(`${name} (external)`, "", formatPointer(at), octal(words)));
    await print(row(COMMAND_PROCESSOR, "", "", octal(2 * commands.length)));
    for (const { name, at } of controls.long ? commands : []) await print(await linkRow(process, name, at));
    await print(`\nThe next free word is ${formatPointer(nextFree)}.`);
  },
});

async function reportSnap(
  process: ProcessView,
  { name, at, from = COMMAND_PROCESSOR, target, found }: Snap,
): Promise<void> {
  const known = found === undefined ? undefined : await unlessStatus(process.gates.knownByNumber(found));
  const place = `${formatPointer(target)}${known ? ` in ${known.path}` : ""}`;
  await process.switches.userIo.write(`Link ${formatPointer(at)} of ${from} snapped: ${name} -> ${place}\n`);
}

export const traceLinks = command({
  names: ["trace_links", "tl"],
  summary: "Report each link of this ring as it snaps.",
  notes:
    "A link snaps on its first use, so a program that has already run reports nothing. Compile it again, or " +
    "terminate it, to start afresh. Reports go to the terminal, wherever output is being sent.",
  args: { state: optional(keyword("on", "off"), "on or off. The default is on.") },
  examples: example(
    "trace_links on; print_wdir",
    `Link 240|12 of command_processor_ snapped: print_wdir$print_wdir -> 242|14 in >system_library_standard>print_wdir
>user_dir_dir>Demo>Alice`,
  ),
  run({ process, args: { state } }) {
    process.linker.trace(state === "off" ? undefined : (snap) => reportSnap(process, snap));
  },
});
