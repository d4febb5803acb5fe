// The monitor's first page: load, processes and core. Its rates come from the differences between readings of the
// system's meters.
import type { Gates } from "../../../process/gates/gates.ts";
import type { CoreMap, ProcessSummary, SystemMeters } from "../../../process/gates/metering.ts";
import type { Canvas, Style } from "../../../shell/terminal/canvas.ts";
import { userId } from "../../../store/vocabulary/acl.ts";
import { clockTime, grouped, STYLES } from "../appearance.ts";
import { coreMapRows, paintCoreMap } from "./core-map.ts";
import { Table } from "./table.ts";

/** Enough for a graph across the widest screen. */
const HISTORY_LENGTH = 250;

interface ProcessActivity extends ProcessSummary {
  /** The share of the processor's time that the process had, from 0 to 1. */
  cpuShare: number;
  faultRate: number;
}

class Activity {
  meters: SystemMeters | undefined;
  /** The busiest first. */
  processes: ProcessActivity[] = [];
  /** One value for each interval, oldest first. */
  readonly cpuShares: number[] = [];
  readonly faultRates: number[] = [];
  takenAt = -Infinity;

  add(meters: SystemMeters, processes: ProcessSummary[], now: number): void {
    const elapsed = now - this.takenAt;
    const earlier = new Map(this.processes.map((process) => [process.id, process]));
    this.processes = processes.map((process) => ({
      ...process,
      cpuShare: Math.min(1, (process.cpuMilliseconds - (earlier.get(process.id)?.cpuMilliseconds ?? 0)) / elapsed),
      faultRate: ((process.pageFaults - (earlier.get(process.id)?.pageFaults ?? 0)) * 1000) / elapsed,
    }));
    // Whole percents, so that idle processes keep their places.
    this.processes.sort((one, other) => Math.round(other.cpuShare * 100) - Math.round(one.cpuShare * 100));
    if (this.meters) {
      record(
        this.cpuShares,
        Math.min(
          1,
          this.processes.reduce((sum, { cpuShare }) => sum + cpuShare, 0),
        ),
      );
      record(this.faultRates, ((meters.paging.faults - this.meters.paging.faults) * 1000) / elapsed);
    }
    this.meters = meters;
    this.takenAt = now;
  }
}

function record(history: number[], value: number): void {
  if (history.push(value) > HISTORY_LENGTH) history.shift();
}

const BARS = "▁▂▃▄▅▆▇█";
const GRAPH_START = 17;
/** The graph is never scaled to less, so that a stray fault on an idle system is not drawn as a peak. */
const LEAST_FAULT_SCALE = 10;

const percent = (share: number): string => `${Math.round(share * 100)}%`;
export class SystemPage {
  readonly activity = new Activity();
  private coreMap: CoreMap | undefined;
  private readonly processes = new Table<ProcessActivity>(
    "processes",
    [
      { title: "user", value: ({ user, own }) => userId(user) + (own ? " (you)" : "") },
      { title: "way in", width: 8, needs: 64, value: ({ channel }) => channel },
      { title: "since", width: 5, needs: 80, value: ({ loggedInAt }) => clockTime(loggedInAt).slice(-5) },
      { title: "CPU", width: 5, alignRight: true, value: ({ cpuShare }) => percent(cpuShare) },
      { title: "seconds", width: 9, alignRight: true, value: (row) => (row.cpuMilliseconds / 1000).toFixed(2) },
      { title: "faults/s", width: 8, alignRight: true, needs: 74, value: ({ faultRate }) => grouped(faultRate) },
      { title: "faults", width: 9, alignRight: true, needs: 52, value: ({ pageFaults }) => grouped(pageFaults) },
    ],
    ({ cpuShare, own }) => (cpuShare >= 0.1 ? STYLES.busy : own ? STYLES.strong : STYLES.plain),
  );

  async sample(gates: Gates): Promise<void> {
    this.activity.add(await gates.systemMeters(), await gates.processes(), performance.now());
    this.coreMap = await gates.coreMap();
  }

  get core(): CoreMap | undefined {
    return this.coreMap;
  }

  press(key: string): void {
    this.processes.scroll(key);
  }

  paint(canvas: Canvas): void {
    const { meters, processes, cpuShares, faultRates } = this.activity;
    if (!meters || !this.coreMap) return;
    paintGraph(canvas.row(0), "CPU", percent(cpuShares.at(-1) ?? 0), cpuShares, 1, STYLES.good);
    const peak = Math.max(LEAST_FAULT_SCALE, ...faultRates.slice(GRAPH_START - canvas.width));
    paintGraph(canvas.row(1), "Faults/s", grouped(faultRates.at(-1) ?? 0), faultRates, peak, STYLES.busy);
    const totals = [
      ["faults", meters.paging.faults],
      ["reads", meters.paging.reads],
      ["writes", meters.paging.writes],
      ["evictions", meters.clock.evictions],
      ["laps", meters.clock.laps],
    ] as const;
    let column = canvas.text(1, 2, "So far   ", STYLES.strong);
    for (const [name, total] of totals) {
      if (column + grouped(total).length + name.length >= canvas.width) break;
      column = canvas.text(canvas.text(column, 2, grouped(total)) + 1, 2, name, STYLES.faint) + 2;
    }

    const body = canvas.part(0, 3);
    const processRows = Math.min(processes.length + 3, Math.ceil(body.height / 2));
    const coreRows = coreMapRows(this.coreMap, body.width, body.height - processRows);
    this.processes.paint(body.part(0, 0, Infinity, body.height - coreRows), processes);
    paintCoreMap(body.part(0, body.height - coreRows), this.coreMap, meters.frames, meters.freeFrames);
  }
}

/** The newest value is at the right. */
function paintGraph(row: Canvas, label: string, now: string, values: number[], scale: number, style: Style): void {
  row.text(1, 0, label, STYLES.strong);
  row.text(GRAPH_START - 1 - now.length, 0, now, style);
  const graph = row.part(GRAPH_START, 0, row.width - GRAPH_START - 1).fill(STYLES.faint, "▁");
  const bars = values.map((value) => BARS[Math.min(BARS.length - 1, Math.floor((value / scale) * BARS.length))]);
  graph.text(graph.width - bars.length, 0, bars.join(""), style);
}
