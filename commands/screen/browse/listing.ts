// One directory's entries, sorted and filtered, with one of them selected.
import { byPrimaryName } from "../../../machine/text/sorting.ts";
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { type EntryStatus, primaryName } from "../../../store/vocabulary/entry-status.ts";
import { formatMode } from "../../../store/vocabulary/modes.ts";
import { STYLES } from "../appearance.ts";
import { moveInList, scrollTo } from "../scrolling.ts";
import { styleOf } from "./details.ts";

function directoriesFirst(one: EntryStatus, other: EntryStatus): number {
  const byKind = Number(other.kind === "directory") - Number(one.kind === "directory");
  return byKind || byPrimaryName(one, other);
}

export class Listing {
  readonly directory: string;
  private readonly all: EntryStatus[];
  private shown: EntryStatus[];
  private index = 0;
  private top = 0;
  private height = 1;

  constructor(directory: string, entries: EntryStatus[]) {
    this.directory = directory;
    this.shown = this.all = entries.sort(directoriesFirst);
  }

  get selected(): EntryStatus | undefined {
    return this.shown[this.index];
  }

  get place(): string {
    const filtered = this.shown.length < this.all.length ? ` found among ${this.all.length}` : "";
    return `${Math.min(this.index + 1, this.shown.length)} of ${this.shown.length}${filtered}`;
  }

  select(name: string): void {
    this.index = Math.max(
      0,
      this.shown.findIndex(({ names }) => names.includes(name)),
    );
  }

  filter(wanted: string): void {
    const { selected } = this;
    const part = wanted.toLowerCase();
    this.shown = this.all.filter(({ names }) => names.some((name) => name.toLowerCase().includes(part)));
    this.select(selected ? primaryName(selected) : "");
  }

  /** Returns false for a key that does not move the selection. */
  move(key: string): boolean {
    const index = moveInList(key, this.index, this.shown.length, this.height);
    this.index = index ?? this.index;
    return index !== undefined;
  }

  paint(canvas: Canvas): void {
    this.height = canvas.height;
    this.top = scrollTo(this.index, this.top, canvas.height, this.shown.length);
    if (this.shown.length === 0) canvas.text(1, 0, "(no entries)", STYLES.faint);
    this.shown.slice(this.top, this.top + canvas.height).forEach((entry, index) => {
      const selected = entry === this.selected ? STYLES.selected : undefined;
      const row = canvas.row(index).fill(selected);
      const mode = entry.kind === "link" ? "link" : formatMode(entry.mode, entry.kind);
      const figures = `${mode.padEnd(4)}${(entry.kind === "segment" ? String(entry.currentLength) : "").padStart(4)} `;
      const names = row.part(1, 0, row.width - figures.length - 2);
      const style = selected ?? styleOf(entry);
      const end = names.text(0, 0, primaryName(entry) + (entry.kind === "directory" ? ">" : ""), style);
      if (end > names.width) names.text(names.width - 1, 0, "…", style);
      row.text(row.width - figures.length, 0, figures, selected ?? STYLES.faint);
    });
  }
}
