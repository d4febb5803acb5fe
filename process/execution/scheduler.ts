// The scheduler. Processes share one host thread and give it up at checkpoints, after a slice of about a millisecond.
// One slice is granted per turn of the event loop, so a keystroke never waits for more than one of them.

export const SLICE_MS = 1;
/** A process goes first until it has used this much time since its user last typed a line. */
export const INTERACTIVE_MS = 20;
/** Every so many turns one goes to the others, however many processes are interactive. */
const BACKGROUND_SHARE = 4;

/** Takes turns between users first, so that running many processes earns no more time. */
class ReadyQueue {
  private readonly byUser = new Map<string, (() => void)[]>();
  length = 0;

  add(user: string, resume: () => void): void {
    const waiting = this.byUser.get(user);
    if (waiting) waiting.push(resume);
    else this.byUser.set(user, [resume]);
    this.length++;
  }

  take(): (() => void) | undefined {
    for (const [user, waiting] of this.byUser) {
      this.byUser.delete(user);
      if (waiting.length > 1) this.byUser.set(user, waiting);
      this.length--;
      return waiting.shift();
    }
    return undefined;
  }
}

export class Scheduler {
  readonly meters = { slices: 0, interactiveSlices: 0 };
  private readonly interactive = new ReadyQueue();
  private readonly background = new ReadyQueue();

  get readyCount(): number {
    return this.interactive.length + this.background.length;
  }

  /** Resolves when it is the caller's turn. */
  nextSlice(user: string, interactive: boolean): Promise<void> {
    if (this.readyCount === 0) setImmediate(this.dispatch);
    return new Promise((resume) => (interactive ? this.interactive : this.background).add(user, resume));
  }

  private readonly dispatch = (): void => {
    const backgroundDue = ++this.meters.slices % BACKGROUND_SHARE === 0 && this.background.length > 0;
    const urgent = backgroundDue ? undefined : this.interactive.take();
    if (urgent) this.meters.interactiveSlices++;
    (urgent ?? this.background.take())?.();
    if (this.readyCount > 0) setImmediate(this.dispatch);
  };
}
