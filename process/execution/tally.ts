/** Counts by key, and forgets a key whose count is back to zero. */
export class Tally {
  private readonly counts = new Map<string, number>();

  constructor(keys: Iterable<string> = []) {
    for (const key of keys) this.add(key, 1);
  }

  entries(): [key: string, count: number][] {
    return [...this.counts];
  }

  get(key: string): number {
    return this.counts.get(key) ?? 0;
  }

  /** Gives the new count. */
  add(key: string, amount: number): number {
    const count = this.get(key) + amount;
    if (count > 0) this.counts.set(key, count);
    else this.counts.delete(key);
    return count;
  }
}
