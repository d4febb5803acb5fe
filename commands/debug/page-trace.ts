// page_trace: this process's latest page faults.
import { MAX_TRACED_FAULTS } from "../../process/execution/execution.ts";
import { entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { octal } from "../../store/vocabulary/words.ts";
import { flag } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { integer, optional } from "../framework/operands.ts";

export const pageTrace = command({
  names: ["page_trace", "pgt"],
  summary: "Print this process's latest page faults, oldest first.",
  notes:
    `The last ${MAX_TRACED_FAULTS} are kept. Each is shown with the processor time since the one before, and with ` +
    "its segment and page in octal. A file that a command has read without making it known has no segment number.",
  args: { count: optional(integer(1), "How many to print. The default is all.") },
  controls: {
    long: flag("-long -lg", "Print pathnames, not just entry names."),
    noHeader: flag("-no_header -nhe", "Leave out the headings."),
  },
  examples: example(
    "page_trace",
    "        ms  ring  segment  page  name\n     0.000     4      234     0  stack_4\n...",
  ),
  async run({ gates, args: { count = MAX_TRACED_FAULTS }, controls }) {
    const row = (time: string, ring: string, segment: string, page: string, name: string): string =>
      `${time.padStart(10)}${ring.padStart(6)}${segment.padStart(9)}${page.padStart(6)}  ${name}`.trimEnd();
    const rows = (await gates.pageFaults()).map(({ cpuMilliseconds, ring, page, segment }, index, faults) => {
      const elapsed = cpuMilliseconds - (faults[index - 1]?.cpuMilliseconds ?? cpuMilliseconds);
      const name = segment && (controls.long ? segment.path : entryNameOf(segment.path));
      return row(elapsed.toFixed(3), String(ring), segment ? octal(segment.number) : "", octal(page), name ?? "");
    });
    return [...(controls.noHeader ? [] : [row("ms", "ring", "segment", "page", "name")]), ...rows.slice(-count)].join(
      "\n",
    );
  },
});
