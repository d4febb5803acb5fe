export function median(values: number[]) {
  return values.toSorted((one, other) => one - other)[values.length >> 1];
}

export function percentile99(values: number[]) {
  return values.toSorted((one, other) => one - other)[Math.ceil(0.99 * values.length) - 1];
}

/** Two rows of a table, for times in milliseconds. */
export function spread(title: string, times: number[]) {
  return { [`${title}, median ms`]: median(times), [`${title}, p99 ms`]: percentile99(times) };
}

export function rounded(value: number) {
  return Number(value.toPrecision(3));
}

/** In milliseconds. */
export async function timed(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs `task` `count` times, `width` at once, and gives the results. */
export async function repeat<T>(count: number, task: (index: number) => Promise<T>, width = 1) {
  const results: T[] = [];
  let started = 0;
  const worker = async () => {
    while (started < count) results.push(await task(started++));
  };
  await Promise.all(Array.from({ length: width }, worker));
  return results;
}
