// A table that is changed in place, so that a new or changed row can catch the eye, and a selection survives.
import { byId, element } from "./dom.ts";

export interface Row {
  cells: string[];
  /** Shown on hovering. */
  title?: string;
  quiet?: boolean;
}

export class LiveTable {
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
