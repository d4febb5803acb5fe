// What the listener prints when it is ready for another line.
import type { ProcessView } from "../process/view.ts";
import { hourAndMinute } from "../store/vocabulary/text.ts";

/** `r 14:07 0.012 3`: the time, and the processor seconds and page faults since the last such message. */
export class ReadyMessage {
  enabled: boolean;
  private readonly process: ProcessView;
  private lastCpu = 0;
  private lastFaults = 0;

  constructor(process: ProcessView) {
    this.process = process;
    this.enabled = process.console.interactive;
  }

  next(level: number): string {
    const { clock, pageFaults } = this.process;
    const cpu = clock.total;
    const usage = `${((cpu - this.lastCpu) / 1000).toFixed(3)} ${pageFaults - this.lastFaults}`;
    this.lastCpu = cpu;
    this.lastFaults = pageFaults;
    return `r ${hourAndMinute(Date.now())} ${usage}${level > 1 ? ` level ${level}` : ""}`;
  }

  async print(level: number): Promise<void> {
    const { console, switches } = this.process;
    if (this.enabled && console.interactive) await switches.userIo.write(`${this.next(level)}\n\n`);
  }
}
