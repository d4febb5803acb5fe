import type { Process } from "./process.ts";

/** Static storage for built-in code: gives a function that finds, or first makes, each process's own value. */
export function processLocal<Value>(make: (process: Process) => Value): (process: Process) => Value {
  const values = new WeakMap<Process, Value>();
  return (process) => {
    if (!values.has(process)) values.set(process, make(process));
    return values.get(process) as Value;
  };
}
