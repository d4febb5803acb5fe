// file_system_meters: the counts that the paging core and the volume keep as they work.
import { processLocal } from "../../process/execution/process-local.ts";
import type { SystemMeters } from "../../process/gates/metering.ts";
import { choice } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";

const ROWS: [label: string, count: (meters: SystemMeters) => number][] = [
  ["Page faults", ({ paging }) => paging.faults],
  ["  pages of zeros made", ({ paging }) => paging.zeroFills],
  ["  pages read", ({ paging }) => paging.reads],
  ["  of those, read ahead", ({ paging }) => paging.readAhead],
  ["  taken back before written", ({ paging }) => paging.reclaims],
  ["Evictions", ({ clock }) => clock.evictions],
  ["  steps of the clock hand", ({ clock }) => clock.steps],
  ["  skipped as used", ({ clock }) => clock.skippedUsed],
  ["  skipped as pinned", ({ clock }) => clock.skippedPinned],
  ["  laps", ({ clock }) => clock.laps],
  ["Pages written", ({ paging }) => paging.writes],
  ["Zero pages not written", ({ paging }) => paging.zeroPagesDropped],
  ["Commits asked for", ({ commits }) => commits.requests],
  ["  made", ({ commits }) => commits.commits],
  ["  failed", ({ commits }) => commits.failures],
  ["Time slices", ({ scheduler }) => scheduler.slices],
];

/** Where this process's metering interval began. A reset changes nothing for anyone else. */
const interval = processLocal((): { start?: { at: number; meters: SystemMeters } } => ({}));

export const fileSystemMeters = command({
  names: ["file_system_meters", "fsm"],
  summary: "Print what the paging core and the volume have done, for all users together.",
  notes: "The counts run from the start of the system, or from your last reset.",
  controls: {
    reset: choice({
      only: ["-reset -rs", "Start a new interval, and print nothing."],
      after: ["-report_reset -rr", "Print, and then start a new interval."],
    }),
  },
  examples: example(
    "file_system_meters",
    "Metering time ... seconds. 4096 frames, ... free.\n\n                                 count  per second\nPage faults ...\n  pages of zeros made ...\n...\nTime slices ...",
  ),
  async run({ gates, process, controls }) {
    const [meters, now] = [await gates.systemMeters(), Date.now()];
    const { start } = interval(process);
    if (controls.reset) interval(process).start = { at: now, meters };
    if (controls.reset === "only") return undefined;

    const seconds = Math.max(now - (start?.at ?? meters.startedAt), 1) / 1000;
    const rows = ROWS.map(([label, count]) => {
      const total = count(meters) - (start ? count(start.meters) : 0);
      return label.padEnd(28) + String(total).padStart(10) + (total / seconds).toFixed(1).padStart(12);
    });
    return [
      `Metering time ${seconds.toFixed(1)} seconds. ${meters.frames} frames, ${meters.freeFrames} free.`,
      "",
      "count".padStart(38) + "per second".padStart(12),
      ...rows,
    ].join("\n");
  },
});
