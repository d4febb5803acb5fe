import type { Process } from "../process.ts";

/** Static storage for built-in code: gives a function that finds, or first makes, each process's own value. */
export function processLocal<Value>(make: (process: Process) => Value): (process: Process) => Value {
  const values = new WeakMap<Process, Value>();
  return (process) => {
    if (!values.has(process)) values.set(process, make(process));
    return values.get(process) as Value;
  };
}

/** As `processLocal`, for the present ring, so that no ring can plant anything for an inner one or read what it left. */
export function ringLocal<Value>(make: (process: Process) => Value): (process: Process) => Value {
  const byRing = processLocal(() => new Map<number, Value>());
  return (process) => {
    const values = byRing(process);
    if (!values.has(process.ring)) values.set(process.ring, make(process));
    return values.get(process.ring) as Value;
  };
}
