import type { RecordRow } from "./volume/format.ts";

/**
 * Small JSON records of the site that are no user's files, such as accounts. A table is held in memory, and its
 * changes commit together with those of the hierarchy. Values are treated as immutable: change one with `set`.
 */
export class SiteTable<Value> {
  private readonly name: string;
  private readonly values = new Map<string, Value>();
  private readonly changed: (row: RecordRow) => void;

  constructor(name: string, stored: readonly RecordRow[], changed: (row: RecordRow) => void) {
    this.name = name;
    this.changed = changed;
    for (const row of stored)
      if (row.name === name && row.value) this.values.set(row.key, JSON.parse(row.value) as Value);
  }

  get size(): number {
    return this.values.size;
  }

  get(key: string): Value | undefined {
    return this.values.get(key);
  }

  entries(): [string, Value][] {
    return [...this.values];
  }

  set(key: string, value: Value): void {
    this.values.set(key, value);
    this.changed({ name: this.name, key, value: JSON.stringify(value) });
  }

  delete(key: string): void {
    if (this.values.delete(key)) this.changed({ name: this.name, key, value: null });
  }
}
