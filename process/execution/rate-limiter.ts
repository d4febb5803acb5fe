// Limits how often something may be done under one key, such as a person's name or a network address.
// Each use counts against its key until it lapses, and a key with too many uses counting is refused.

export interface Rate {
  /** How many uses may count against one key at once. */
  readonly most: number;
  /** How long each use counts. */
  readonly milliseconds: number;
  /** Uses lapse one after another, not side by side, so that a burst is followed by a steady trickle. */
  readonly trickles?: boolean;
  /** Keys past this many are counted together. That bounds memory, since addresses are without number. */
  readonly maxKeys: number;
}

const OTHER_KEYS = "others";

export class RateLimiter {
  private readonly rate: Rate;
  /** For each key, the times at which its uses lapse, earliest first. */
  private readonly lapses = new Map<string, number[]>();
  private sweptAt = 0;

  constructor(rate: Rate) {
    this.rate = rate;
  }

  /** The key under which a use by `key` is counted just now. */
  keyFor(key: string): string {
    return this.lapses.size < this.rate.maxKeys || this.lapses.has(key) ? key : OTHER_KEYS;
  }

  allows(key: string, now = performance.now()): boolean {
    if (now - this.sweptAt >= this.rate.milliseconds) {
      this.sweptAt = now;
      for (const [quiet, times] of this.lapses) if (times.at(-1)! <= now) this.lapses.delete(quiet);
    }
    return (this.lapses.get(this.keyFor(key))?.at(-this.rate.most) ?? now) <= now;
  }

  /** Counts a use if it is allowed, and tells whether it was. */
  take(key: string, now = performance.now()): boolean {
    if (!this.allows(key, now)) return false;
    const { most, milliseconds, trickles } = this.rate;
    const times = this.lapses.get(this.keyFor(key)) ?? [];
    const start = trickles ? Math.max(now, times.at(-1) ?? now) : now;
    if (times.push(start + milliseconds) > most) times.shift();
    this.lapses.set(this.keyFor(key), times);
    return true;
  }
}
