// Group commit. One commit runs at a time, and everyone who asks while it runs shares the next one.
import { Fault } from "./fault.ts";

/** Changes that nobody waits for (a program's stores, dates of use) reach the disk within this time. */
const BACKGROUND_DELAY_MS = 2000;

export class GroupCommit {
  readonly meters = { requests: 0, commits: 0, failures: 0 };
  /** Whether the latest commit failed. */
  isFailing = false;
  private readonly commit: () => Promise<void>;
  private readonly reportFailure: (error: unknown) => void;
  private running: Promise<void> = Promise.resolve();
  private next: Promise<void> | undefined;
  private timer: NodeJS.Timeout | undefined;
  private stopped = false;
  private readonly undoings: (() => void)[] = [];

  constructor(commit: () => Promise<void>, reportFailure: (error: unknown) => void) {
    this.commit = commit;
    this.reportFailure = reportFailure;
  }

  /** Resolves when everything done before this call is on disk. */
  sync(): Promise<void> {
    this.meters.requests++;
    return (this.next ??= this.runNext());
  }

  /**
   * For a change that was made in this same step, and must not outlive a failure. If its commit fails, `undo` runs
   * before any later commit can take the change.
   */
  syncOrUndo(undo: () => void): Promise<void> {
    this.undoings.push(undo);
    return this.sync();
  }

  /** For a restartable operation whose change may not wait in memory. It goes on only if a retry succeeds. */
  requireWorking(): void {
    if (this.isFailing) throw new Fault(() => this.sync());
  }

  /** Starts a commit without waiting for it. A failure is reported, and the changes stay for the next attempt. */
  now(): void {
    if (!this.next && !this.stopped) this.sync().catch(() => undefined);
  }

  soon(): void {
    if (!this.stopped) this.timer ??= setTimeout(() => this.now(), BACKGROUND_DELAY_MS).unref();
  }

  /** The last commit. */
  stop(): Promise<void> {
    this.stopped = true;
    return this.sync();
  }

  private async runNext(): Promise<void> {
    await this.running;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.meters.commits++;
    // Taking the snapshot writes pages out, which can ask for a commit. Until it is taken, this one is that commit.
    const committed = this.commit();
    this.next = undefined;
    const undoings = this.undoings.splice(0);
    this.running = committed.then(
      () => {
        this.isFailing = false;
      },
      (error: unknown) => {
        for (const undo of undoings.toReversed()) undo();
        if (!this.isFailing) this.reportFailure(error);
        this.isFailing = true;
        this.meters.failures++;
        this.soon();
      },
    );
    return committed;
  }
}
