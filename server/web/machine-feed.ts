// Feeds the panel. It learns everything through the gates of the user's own process, as a command would, and so
// names nothing that the user's access would not show. It costs nothing while the panel is hidden.
import { setTimeout as sleep } from "node:timers/promises";
import type { Gates } from "../../process/gates/gates.ts";
import type { FrameView, SystemMeters } from "../../process/gates/metering.ts";
import type { ProcessView } from "../../process/view.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { unicodeFromText } from "../../store/vocabulary/text.ts";
import { FRAME, FREE_FRAME, type Listing, type MachineState } from "./browser/messages.ts";
import type { SocketLink } from "./socket-link.ts";

const BUSY_MILLISECONDS = 200;
/** While nothing runs, only the fault chart has to move. */
const IDLE_MILLISECONDS = 1000;
const MAX_ROWS = 200;

function listing<Item, Row>(items: Item[], row: (item: Item) => Row): Listing<Row> {
  return { total: items.length, rows: items.slice(-MAX_ROWS).map(row) };
}

function frameCode(frame: FrameView | null): number {
  if (!frame) return FREE_FRAME;
  const marks = (frame.page ? FRAME.own : 0) | (frame.used ? FRAME.used : 0) | (frame.modified ? FRAME.modified : 0);
  return FREE_FRAME + FRAME.filled + marks;
}

async function readMachine(gates: Gates, meters: SystemMeters, ownFaults: number): Promise<MachineState> {
  const { frames, step, hand } = await gates.coreMap();
  const pagesInCore = new Map<number | undefined, number>();
  for (const frame of frames)
    pagesInCore.set(frame?.page?.segment, (pagesInCore.get(frame?.page?.segment) ?? 0) + step);
  return {
    time: Date.now(),
    core: { frames: meters.frames, free: meters.freeFrames, map: String.fromCharCode(...frames.map(frameCode)), hand },
    faults: { site: meters.paging.faults, own: ownFaults },
    segments: listing(await gates.knownSegments(), ({ number, path, referenceNames }) => ({
      number,
      path,
      referenceNames: referenceNames.slice(0, 8).map(unicodeFromText),
      pagesInCore: pagesInCore.get(number) ?? 0,
    })),
    stack: listing(await gates.stackFrames(), ({ name, frame: { segment, word }, words }) => ({
      name: unicodeFromText(name),
      segment,
      word,
      words,
    })),
    links: listing(await gates.links(), ({ name, target }) => ({
      name: unicodeFromText(name),
      target: target && { segment: target.segment, word: target.word },
    })),
  };
}

export class MachineFeed {
  private readonly link: SocketLink;
  private readonly process: () => ProcessView | undefined;
  private wanted = false;
  private running = false;
  private lastActivity = "";
  private lastSentAt = 0;

  /** `process` is asked each time, because new_proc replaces it. */
  constructor(link: SocketLink, process: () => ProcessView | undefined) {
    this.link = link;
    this.process = process;
  }

  /** However often a page asks, one loop runs, at one pace. Resolves when that loop ends. */
  async watch(on: boolean): Promise<void> {
    this.wanted = on;
    if (this.running) return;
    this.running = true;
    while (this.wanted) {
      const process = this.process();
      if (process && !this.link.isCongested) await unlessStatus(this.sendNews(process));
      await sleep(BUSY_MILLISECONDS, undefined, { ref: false });
    }
    this.running = false;
  }

  private async sendNews(process: ProcessView): Promise<void> {
    const { clock, pageFaults } = process;
    const gates = process.uninterruptedGates();
    const meters = await gates.systemMeters();
    const activity = [meters.paging.faults, meters.paging.writes, meters.freeFrames, clock.total].join();
    if (activity === this.lastActivity && Date.now() - this.lastSentAt < IDLE_MILLISECONDS) return;
    this.lastActivity = activity;
    this.lastSentAt = Date.now();
    this.link.tell({ type: "machine", state: await readMachine(gates, meters, pageFaults) });
  }
}
