// Rates, from the differences between readings of the system's meters.
import type { ProcessSummary, SystemMeters } from "../../../process/gates/metering.ts";

/** Enough for a graph across the widest screen. */
const HISTORY_LENGTH = 250;

export interface ProcessActivity extends ProcessSummary {
  /** Of the one processor, from 0 to 1. */
  cpuShare: number;
  faultRate: number;
}

export class Activity {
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
