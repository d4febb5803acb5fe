// How many records each source may add to the audit log: a burst, and then a steady trickle. The rest are counted.

export const BURST = 300;
export const REFILL_MILLISECONDS = 20_000;
/** Addresses are without number. Sources past this many share one allowance. */
const MAX_SOURCES = 4096;
const OTHER_SOURCES = "others";

interface Allowance {
  /** When the whole burst will be available again. Each record moves it on. */
  fullAt: number;
  omitted: number;
}

export class Allowances {
  private readonly bySource = new Map<string, Allowance>();
  private readonly reportOmitted: (source: string, count: number) => void;
  private sweptAt = 0;

  constructor(reportOmitted: (source: string, count: number) => void) {
    this.reportOmitted = reportOmitted;
  }

  /** Whether the source may add a record now. */
  take(wanted: string, now = Date.now()): boolean {
    if (now - this.sweptAt >= REFILL_MILLISECONDS) this.sweep(now);
    const source = this.bySource.size < MAX_SOURCES || this.bySource.has(wanted) ? wanted : OTHER_SOURCES;
    const allowance = this.bySource.get(source) ?? { fullAt: now, omitted: 0 };
    this.bySource.set(source, allowance);
    const fullAt = Math.max(allowance.fullAt, now) + REFILL_MILLISECONDS;
    if (fullAt - now > BURST * REFILL_MILLISECONDS) {
      allowance.omitted++;
      return false;
    }
    allowance.fullAt = fullAt;
    return true;
  }

  /** Reports what has been left out, and forgets the sources that have been quiet. */
  sweep(now = Date.now()): void {
    this.sweptAt = now;
    for (const [source, allowance] of this.bySource) {
      if (allowance.omitted > 0) this.reportOmitted(source, allowance.omitted);
      allowance.omitted = 0;
      if (allowance.fullAt <= now) this.bySource.delete(source);
    }
  }
}
