// The two panes of browse: a directory's entries, sorted and filtered, and all that the user may know of the selected
// one. What a gate refuses is shown as the refusal.
import { byPrimaryName } from "../../../machine/text/sorting.ts";
import type { Gates } from "../../../process/gates/gates.ts";
import type { Canvas, Style } from "../../../shell/terminal/canvas.ts";
import { type Acl, formatAccessName } from "../../../store/vocabulary/acl.ts";
import {
  type BranchStatus,
  type EntryStatus,
  formatBrackets,
  isMultisegment,
  primaryName,
  typeName,
} from "../../../store/vocabulary/entry-status.ts";
import { formatMode, TRAP } from "../../../store/vocabulary/modes.ts";
import { isStatus, STATUS_MESSAGES, WordedError } from "../../../store/vocabulary/status.ts";
import { CHARACTERS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import { clockTime, groupedCount, paintHeading, STYLES, wrapWords } from "../appearance.ts";
import { moveInList, scrollTo } from "../scrolling.ts";
import { Contents } from "./contents.ts";

const LABEL_WIDTH = 11;

type Fact = [label: string, value: string];

export interface Details {
  entry: EntryStatus;
  /** A string is the reason why it cannot be shown. */
  acl?: Acl | string;
  contents?: Contents | string;
}

export async function orReason<T>(work: Promise<T>): Promise<T | string> {
  try {
    return await work;
  } catch (error) {
    if (!isStatus(error)) throw error;
    return error instanceof WordedError ? error.message : STATUS_MESSAGES[error.status];
  }
}

export async function fetchDetails(gates: Gates, listed: EntryStatus): Promise<Details> {
  const present = await orReason(gates.status(listed.path));
  const entry = typeof present === "string" ? listed : present;
  if (entry.kind === "link") return { entry };
  const acl = await orReason(gates.listAcl(entry.path));
  if (entry.kind === "directory") return { entry, acl };
  // Merely passing over an entry must not run somebody's trap.
  if (entry.mode & TRAP) return { entry, acl, contents: "It has a trap. Enter asks to read it." };
  return { entry, acl, contents: await orReason(Contents.read(gates, entry.path, CHARACTERS_PER_PAGE)) };
}

function styleOf({ kind }: EntryStatus): Style {
  return kind === "segment" ? STYLES.plain : STYLES[kind];
}

function branchFacts(entry: BranchStatus): Fact[] {
  const facts: Fact[] = [];
  if (entry.kind === "segment") {
    facts.push(
      [
        "Length",
        `${groupedCount(entry.currentLength, "page")}, ${entry.recordsUsed} stored, ${entry.pagesInCore} in core`,
      ],
      ["Bit count", String(entry.bitCount)],
    );
  }
  facts.push(
    ["Your mode", formatMode(entry.mode, entry.kind)],
    ["Brackets", formatBrackets(entry)],
    ["Modified", clockTime(entry.contentsModifiedAt)],
  );
  if (entry.trap) facts.push(["Trap", entry.trap.procedure]);
  if (entry.safetySwitch) facts.push(["Safety", "on"]);
  return facts;
}

function aclFacts({ entry, acl }: Details): Fact[] {
  if (acl === undefined || entry.kind === "link") return [];
  if (typeof acl === "string" || acl.length === 0) return [["ACL", typeof acl === "string" ? acl : "empty"]];
  return acl.map((term, index) => [
    index === 0 ? "ACL" : "",
    `${formatMode(term.mode, entry.kind).padEnd(4)} ${formatAccessName(term)}`,
  ]);
}

export function paintDetails(canvas: Canvas, details: Details): void {
  const { entry, contents } = details;
  const extent = entry.kind === "segment" && isMultisegment(entry) ? ` of ${entry.components}` : "";
  const body = paintHeading(canvas, typeName(entry) + extent);
  const facts: Fact[] = [
    [entry.names.length > 1 ? "Names" : "Name", entry.names.join(", ")],
    ...(entry.kind === "link" ? [["Links to", entry.target] satisfies Fact] : branchFacts(entry)),
    ["Author", entry.author],
    ...aclFacts(details),
  ];
  let row = 0;
  for (const [label, value] of facts) {
    body.text(2, row, label, STYLES.faint);
    for (const line of wrapWords(value, body.width - LABEL_WIDTH - 2)) body.text(2 + LABEL_WIDTH, row++, line);
  }
  if (row > body.height)
    body
      .row(body.height - 1)
      .fill()
      .text(2, 0, "… (status and list_acl show the rest)", STYLES.faint);
  if (contents === undefined || row + 2 > body.height) return;
  const preview = paintHeading(body, "contents", row).part(2, 0);
  if (typeof contents !== "string") contents.paint(preview, 0, 0);
  else wrapWords(contents, preview.width).forEach((line, index) => preview.text(0, index, line, STYLES.bad));
}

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
