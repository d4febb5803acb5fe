// The monitor's second page: the user's own known segments, stack and linkage.
import { formatPointer } from "../../../machine/calling/pointer.ts";
import type { KnownSegmentStatus } from "../../../process/gates/address-space.ts";
import type { Gates } from "../../../process/gates/gates.ts";
import type { CoreMap, LinkView, StackFrameView } from "../../../process/gates/metering.ts";
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { octal } from "../../../store/vocabulary/words.ts";
import { STYLES } from "../appearance.ts";
import { Table } from "./table.ts";

export class ProcessPage {
  private segments: KnownSegmentStatus[] = [];
  private frames: StackFrameView[] = [];
  private links: LinkView[] = [];
  private pagesInCore = new Map<number, number>();
  private focus = 0;

  private readonly segmentTable = new Table<KnownSegmentStatus>(
    "known segments",
    [
      { title: "segno", width: 5, alignRight: true, value: ({ number }) => octal(number) },
      { title: "core", width: 4, alignRight: true, value: ({ number }) => String(this.pagesInCore.get(number) ?? 0) },
      { title: "pathname", value: ({ path }) => path },
      { title: "reference names", width: 16, needs: 84, value: ({ referenceNames }) => referenceNames.join(" ") },
    ],
    ({ deleted }) => (deleted ? STYLES.bad : STYLES.plain),
  );
  private readonly stackTable = new Table<StackFrameView>("stack", [
    { title: "frame", width: 9, value: ({ frame }) => formatPointer(frame) },
    { title: "newest first", value: ({ name }) => name },
    { title: "words", width: 6, alignRight: true, needs: 38, value: ({ words }) => String(words) },
  ]);
  private readonly linkTable = new Table<LinkView>(
    "links",
    [
      { title: "at", width: 8, needs: 46, value: ({ at }) => formatPointer(at) },
      { title: "name", value: ({ name }) => name },
      { title: "snapped to", width: 10, value: ({ target }) => (target ? formatPointer(target) : "not yet") },
    ],
    ({ target }) => (target ? STYLES.plain : STYLES.faint),
  );

  async sample(gates: Gates, core: CoreMap | undefined): Promise<void> {
    this.segments = await gates.knownSegments();
    this.frames = (await gates.stackFrames()).reverse();
    this.links = await gates.links();
    this.pagesInCore = new Map();
    for (const frame of core?.frames ?? []) {
      const segment = frame?.page?.segment;
      if (segment !== undefined) this.pagesInCore.set(segment, (this.pagesInCore.get(segment) ?? 0) + 1);
    }
  }

  press(key: string): void {
    const tables = [this.segmentTable, this.stackTable, this.linkTable];
    if (key === "right") this.focus = (this.focus + 1) % tables.length;
    else if (key === "left") this.focus = (this.focus + tables.length - 1) % tables.length;
    else tables[this.focus]!.scroll(key);
  }

  paint(canvas: Canvas): void {
    const upper = Math.min(this.segments.length + 3, Math.ceil(canvas.height / 2));
    const half = Math.floor(canvas.width / 2);
    this.segmentTable.paint(canvas.part(0, 0, Infinity, upper), this.segments, this.focus === 0);
    this.stackTable.paint(canvas.part(0, upper, half - 1), this.frames, this.focus === 1);
    this.linkTable.paint(canvas.part(half, upper), this.links, this.focus === 2);
    canvas
      .part(half - 1, upper, 1)
      .fill(STYLES.faint, "│")
      .text(0, 0, "┬", STYLES.faint);
  }
}
