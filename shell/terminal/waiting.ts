// How consoles and connections wait: readers for input, and writers for a client to catch up.

/** Any number of callers wait on one promise, until `wake` lets them all go on. */
export class Waiters {
  private promise: Promise<void> | undefined;
  private resolve: (() => void) | undefined;

  wait(): Promise<void> {
    return (this.promise ??= new Promise((resolve) => (this.resolve = resolve)));
  }

  wake(): void {
    this.resolve?.();
    this.promise = this.resolve = undefined;
  }
}

/** A request for input that has not been answered yet. It ends exactly once, and leaves no listener on its signal. */
export interface PendingRead<T> {
  resolve(value: T): void;
  reject(reason: unknown): void;
}

/** Calls `start` with the request. If `signal` is aborted first, `abandon` is called and the promise rejects. */
export function pendingRead<T>(
  signal: AbortSignal | undefined,
  start: (read: PendingRead<T>) => void,
  abandon: () => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => {
      abandon();
      reject(signal?.reason);
    };
    signal?.addEventListener("abort", abort, { once: true });
    start({
      resolve(value) {
        signal?.removeEventListener("abort", abort);
        resolve(value);
      },
      reject(reason) {
        signal?.removeEventListener("abort", abort);
        reject(reason);
      },
    });
  });
}
