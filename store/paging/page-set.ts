/** A set of page numbers, kept as runs: [0, 3, 7, 8] is pages 0 to 2 and page 7. Most files are a single run. */
export class PageSet {
  /** Ascending. Membership changes at each of these pages. */
  readonly boundaries: number[];
  size = 0;

  constructor(boundaries: number[] = []) {
    this.boundaries = boundaries;
    this.recount();
  }

  /** One more than the highest page. */
  get end(): number {
    return this.boundaries.at(-1) ?? 0;
  }

  has(page: number): boolean {
    return this.countThrough(page) % 2 === 1;
  }

  /** The lowest member that is not below `page`. */
  nextFrom(page: number): number | undefined {
    const index = this.countThrough(page);
    return index % 2 === 1 ? page : this.boundaries[index];
  }

  set(page: number, member: boolean): void {
    if (this.has(page) === member) return;
    this.toggleBoundary(page);
    this.toggleBoundary(page + 1);
    this.size += member ? 1 : -1;
  }

  deleteFrom(page: number): void {
    this.boundaries.length = this.countThrough(page - 1);
    if (this.boundaries.length % 2 === 1) this.boundaries.push(page);
    this.recount();
  }

  private recount(): void {
    this.size = this.boundaries.reduce((sum, boundary, index) => sum + (index % 2 === 1 ? boundary : -boundary), 0);
  }

  private toggleBoundary(page: number): void {
    const index = this.countThrough(page);
    if (this.boundaries[index - 1] === page) this.boundaries.splice(index - 1, 1);
    else this.boundaries.splice(index, 0, page);
  }

  /** How many boundaries are at or below `page`. */
  private countThrough(page: number): number {
    return partitionPoint(this.boundaries, (boundary) => boundary <= page);
  }
}

/** Binary search: the length of the prefix of `sorted` in which `isBefore` holds. */
export function partitionPoint<T>(sorted: readonly T[], isBefore: (item: T) => boolean): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (isBefore(sorted[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}
