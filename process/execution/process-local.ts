// Static storage for built-in code. Each of these gives a function that finds, or first makes, an owner's own value.

export function perObject<Value, Owner extends object = object>(
  make: (owner: Owner) => Value,
): (owner: Owner) => Value {
  const values = new WeakMap<Owner, Value>();
  return (owner) => {
    if (!values.has(owner)) values.set(owner, make(owner));
    return values.get(owner) as Value;
  };
}

export const processLocal = perObject;

/** One value for each ring of a process, so that no ring can plant anything for an inner one or read what it left. */
export function ringLocal<Value, Process extends { readonly ring: number } = { readonly ring: number }>(
  make: (process: Process) => Value,
): (process: Process) => Value {
  const byRing = processLocal(() => new Map<number, Value>());
  return (process) => {
    const values = byRing(process);
    if (!values.has(process.ring)) values.set(process.ring, make(process));
    return values.get(process.ring) as Value;
  };
}
