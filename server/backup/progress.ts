// Progress on stderr, for work that turns out to be long. A terminal has one line redrawn, and a log gets a few lines.

const QUIET_MILLISECONDS = 1000;
const TICK_MILLISECONDS = 250;
const LOG_LINE_MILLISECONDS = 5000;
const ERASE_LINE = "\r\x1b[K";

interface Output {
  isTTY?: boolean;
  write(text: string): unknown;
}

export class Progress {
  private readonly output: Output;
  private readonly timer = setInterval(() => this.show(), TICK_MILLISECONDS).unref();
  private nextAt: number;
  private describe: (() => string) | undefined;
  private isDrawn = false;

  constructor(output: Output = process.stderr, quietMilliseconds = QUIET_MILLISECONDS) {
    this.output = output;
    this.nextAt = Date.now() + quietMilliseconds;
  }

  /** `fraction` is asked only when it is to be shown. */
  begin(task: string, fraction?: () => number): void {
    this.describe = () => (fraction ? `${task}: ${Math.min(100, Math.floor(100 * fraction()))}%` : `${task}...`);
  }

  end(): void {
    clearInterval(this.timer);
    if (this.isDrawn) this.output.write(ERASE_LINE);
  }

  private show(): void {
    if (!this.describe || Date.now() < this.nextAt) return;
    this.isDrawn = this.output.isTTY === true;
    this.output.write(this.isDrawn ? ERASE_LINE + this.describe() : `${this.describe()}\n`);
    if (!this.isDrawn) this.nextAt = Date.now() + LOG_LINE_MILLISECONDS;
  }
}
