import { partitionPoint } from "../paging/page-set.ts";

/** A set of positions, kept as ranges. The last range may end at Infinity. */
export class Ranges {
  /** Ascending: the start of each range, and then its end, which is not a member. */
  private readonly boundaries: number[] = [];

  get count(): number {
    return this.boundaries.length / 2;
  }

  get isUnbounded(): boolean {
    return this.boundaries.at(-1) === Infinity;
  }

  add(start: number, end: number): void {
    const first = partitionPoint(this.boundaries, (boundary) => boundary < start);
    const last = partitionPoint(this.boundaries, (boundary) => boundary <= end);
    this.boundaries.splice(first, last - first, ...(first % 2 === 0 ? [start] : []), ...(last % 2 === 0 ? [end] : []));
  }

  /** Whether `position` is a member, and the next position of which that is not so. */
  runAt(position: number): { isMember: boolean; end: number } {
    const index = partitionPoint(this.boundaries, (boundary) => boundary <= position);
    return { isMember: index % 2 === 1, end: this.boundaries[index] ?? Infinity };
  }
}
