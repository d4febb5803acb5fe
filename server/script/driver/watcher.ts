// Waits for a condition by looking again at each change, never by sleeping.

/** Shorter than the timeout of this project's tests, so that a failure can say what was awaited. */
export const DEFAULT_TIMEOUT_MILLISECONDS = 40_000;

/** The site did not do what was awaited, or could not be reached. The message is complete. */
export class DriverError extends Error {}

export class Watcher {
  private readonly looks = new Set<() => void>();
  private readonly timeout: number;

  constructor(timeout = DEFAULT_TIMEOUT_MILLISECONDS) {
    this.timeout = timeout;
  }

  readonly changed = (): void => this.looks.forEach((look) => look());

  /** If `condition` throws, so does the wait. */
  until(condition: () => unknown, describe: () => string): Promise<void> {
    return new Promise((resolve, reject) => {
      const expire = (): void => {
        stop();
        reject(new DriverError(`Timed out after ${this.timeout / 1000} s. ${describe()}`));
      };
      const timer = setTimeout(expire, this.timeout);
      const stop = (): void => {
        clearTimeout(timer);
        this.looks.delete(look);
      };
      const look = (): void => {
        try {
          if (!condition()) return;
          resolve();
        } catch (error) {
          reject(error);
        }
        stop();
      };
      this.looks.add(look);
      look();
    });
  }
}

/** `work`, unless it takes longer than the timeout. */
export async function inTime<T>(work: Promise<T>, timeout: number | undefined, complaint: string): Promise<T> {
  const watcher = new Watcher(timeout);
  let settled = false;
  const settle = (): void => {
    settled = true;
    watcher.changed();
  };
  work.then(settle, settle);
  await watcher.until(
    () => settled,
    () => complaint,
  );
  return work;
}

export function contains(text: string, wanted: string | RegExp): boolean {
  return typeof wanted === "string" ? text.includes(wanted) : text.search(wanted) >= 0;
}
