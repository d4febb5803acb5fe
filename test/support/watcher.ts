/** Shorter than mocha's own timeout, so that a failure can say what was awaited. */
const PATIENCE_MILLISECONDS = 40_000;

/** Waits for a condition by looking again at each change, never by sleeping. */
export class Watcher {
  private readonly looks = new Set<() => void>();

  readonly changed = () => this.looks.forEach((look) => look());

  until(condition: () => unknown, describe: () => string) {
    return new Promise<void>((resolve, reject) => {
      const timer = setTimeout(() => settle(() => reject(new Error(describe()))), PATIENCE_MILLISECONDS);
      const look = () => condition() && settle(resolve);
      const settle = (how: () => void) => {
        clearTimeout(timer);
        this.looks.delete(look);
        how();
      };
      this.looks.add(look);
      look();
    });
  }
}

export function contains(text: string, wanted: string | RegExp) {
  return typeof wanted === "string" ? text.includes(wanted) : wanted.test(text);
}
