// The live view of the machine. Each list has its newest row on top, where a change is seen without scrolling.
import { drawCoreMap, drawFaultChart, type FaultCounts } from "./charts.ts";
import { byId, element } from "./dom.ts";
import type { Listing, MachineState } from "./messages.ts";

const SECONDS_CHARTED = 60;
/** After a longer silence the panel was not watching, and the faults since then belong to no one second. */
const LONGEST_GAP_MILLISECONDS = 3000;

const SHORT_NAMES = new Map([
  [">user_dir_dir", ">udd"],
  [">process_dir_dir", ">pdd"],
  [">system_library_standard", ">sss"],
  [">system_library_1", ">sl1"],
]);

const count = (value: number): string => value.toLocaleString("en");
const pointer = ({ segment, word }: { segment: number; word: number }): string =>
  `${segment.toString(8)}|${word.toString(8)}`;

interface Row {
  cells: string[];
  /** Shown on hovering. */
  title?: string;
  quiet?: boolean;
}

/** A table that is changed in place, so that a new or changed row can catch the eye, and a selection survives. */
class LiveTable {
  private readonly body: HTMLTableSectionElement;
  private shown = new Map<string, HTMLTableRowElement>();

  constructor(id: string, headings: string[]) {
    const table = byId<HTMLTableElement>(id);
    table.createTHead().append(element("tr", ...headings.map((heading) => element("th", heading))));
    this.body = table.createTBody();
  }

  /** A row is the same row for as long as its first two cells are. */
  show(rows: Row[]): void {
    const next = new Map<string, HTMLTableRowElement>();
    for (const { cells, title = "", quiet = false } of rows) {
      let key = cells.slice(0, 2).join("\n");
      while (next.has(key)) key += "\n";
      const row = this.shown.get(key) ?? this.newRow(cells.length);
      cells.forEach((text, index) => {
        const cell = row.cells[index]!;
        if (cell.textContent !== text) cell.textContent = text;
      });
      row.title = title;
      row.classList.toggle("quiet", quiet);
      next.set(key, row);
    }
    for (const [key, row] of this.shown) if (!next.has(key)) row.remove();
    [...next.values()].forEach((row, index) => {
      if (this.body.rows[index] !== row) this.body.insertBefore(row, this.body.rows[index] ?? null);
    });
    this.shown = next;
  }

  private newRow(cells: number): HTMLTableRowElement {
    const row = element("tr", ...Array.from({ length: cells }, () => element("td")));
    if (this.shown.size > 0) row.className = "fresh";
    row.addEventListener("animationend", () => row.classList.remove("fresh"));
    return row;
  }
}

function newestFirst<Item>({ rows }: Listing<Item>, row: (item: Item) => Row): Row[] {
  return rows.map(row).reverse();
}

export class Panel {
  private readonly segments = new LiveTable("segments", ["no.", "segment", "directory", "in core"]);
  private readonly stack = new LiveTable("stack", ["frame", "at"]);
  private readonly links = new LiveTable("links", ["name", "snapped to"]);
  private readonly faultsBySecond = new Map<number, FaultCounts>();
  private state: MachineState | undefined;

  constructor() {
    new ResizeObserver(() => this.redraw()).observe(byId("panel"));
  }

  show(state: MachineState): void {
    this.countFaults(state);
    this.state = state;
    const { core, segments, stack, links } = state;
    byId("core-summary").textContent = `${count(core.frames - core.free)} of ${count(core.frames)} frames`;
    byId("segment-summary").textContent = count(segments.total);
    byId("stack-summary").textContent = count(stack.total);
    byId("link-summary").textContent = count(links.total);
    this.segments.show(
      newestFirst(segments, ({ number, path, referenceNames, pagesInCore }) => {
        const cut = path.lastIndexOf(">");
        const directory = path.slice(0, cut).replace(/^>[^>]+/, (top) => SHORT_NAMES.get(top) ?? top);
        return {
          cells: [number.toString(8), path.slice(cut + 1), directory, count(pagesInCore)],
          title: [path, ...referenceNames].join("\n"),
        };
      }),
    );
    this.stack.show(
      newestFirst(stack, (frame) => ({ cells: [frame.name, pointer(frame)], title: `${count(frame.words)} words` })),
    );
    this.links.show(
      newestFirst(links, ({ name, target }) => ({
        cells: [name.replace(/^(.+)\$\1$/, "$1"), target ? pointer(target) : "not yet"],
        title: name,
        quiet: !target,
      })),
    );
    this.redraw();
  }

  redraw(): void {
    if (!this.state || byId("panel").clientWidth === 0) return;
    const now = Math.floor(this.state.time / 1000);
    const seconds = Array.from(
      { length: SECONDS_CHARTED },
      (_, index) => this.faultsBySecond.get(now - SECONDS_CHARTED + 1 + index) ?? { site: 0, own: 0 },
    );
    const rate = Math.max(...seconds.slice(-2).map(({ site }) => site));
    byId("fault-summary").textContent = `${count(rate)} a second · ${count(this.state.faults.own)} yours so far`;
    drawFaultChart(byId("fault-chart"), seconds);
    drawCoreMap(byId("core-map"), this.state.core);
  }

  clear(): void {
    this.state = undefined;
    this.faultsBySecond.clear();
    for (const table of [this.segments, this.stack, this.links]) table.show([]);
    for (const output of byId("panel").querySelectorAll("output")) output.textContent = "";
    for (const canvas of byId("panel").querySelectorAll("canvas")) canvas.width = 0;
  }

  private countFaults({ time, faults }: MachineState): void {
    const before = this.state;
    if (!before || time - before.time > LONGEST_GAP_MILLISECONDS) return;
    const now = Math.floor(time / 1000);
    const { site, own } = this.faultsBySecond.get(now) ?? { site: 0, own: 0 };
    this.faultsBySecond.set(now, {
      site: site + faults.site - before.faults.site,
      own: own + Math.max(0, faults.own - before.faults.own),
    });
    for (const second of this.faultsBySecond.keys()) {
      if (second <= now - SECONDS_CHARTED) this.faultsBySecond.delete(second);
    }
  }
}
