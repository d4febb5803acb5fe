// The command lines typed at one terminal, oldest first. They live in memory only, and go with the connection.

const MAX_HISTORY_LINES = 1000;
/** In characters, so that long lines cannot make a session heavy. */
const MAX_HISTORY_SIZE = 64 * 1024;

export class History {
  private readonly lines: string[] = [];
  private size = 0;

  get length(): number {
    return this.lines.length;
  }

  line(index: number): string | undefined {
    return this.lines[index];
  }

  add(line: string): void {
    if (line.trim() === "" || line === this.lines.at(-1)) return;
    this.lines.push(line);
    this.size += line.length;
    while (this.lines.length > MAX_HISTORY_LINES || this.size > MAX_HISTORY_SIZE) {
      this.size -= this.lines.shift()!.length;
    }
  }

  /** The index of the newest line before `limit` that contains `wanted`, or -1. */
  search(wanted: string, limit: number): number {
    return this.lines.findLastIndex((line, index) => index < limit && line.includes(wanted));
  }
}
