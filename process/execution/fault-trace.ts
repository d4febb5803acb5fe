// A process's latest page faults.

export const MAX_TRACED_FAULTS = 256;

export interface TracedFault {
  readonly cpuMilliseconds: number;
  /** The ring of execution. */
  readonly ring: number;
  /** The id of the contents, which outlives them without keeping them in memory. */
  readonly contents: number;
  readonly page: number;
}

export class FaultTrace {
  /** Oldest first. */
  readonly faults: TracedFault[] = [];

  add(fault: TracedFault): void {
    if (this.faults.push(fault) > MAX_TRACED_FAULTS) this.faults.shift();
  }
}
