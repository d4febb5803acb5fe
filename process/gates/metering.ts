// Views of the machine at work. They show the structures that execution uses, and name nothing that the caller's
// access would not show.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { grantedMode } from "../../store/hierarchy/access.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import type { AccessName } from "../../store/vocabulary/acl.ts";
import type { GateCaller } from "./gate.ts";

/** A larger core is shown by a sample of its frames, so that a view costs the same whatever the size. */
const MAX_FRAMES_SHOWN = 4096;

export interface ProcessSummary {
  id: number;
  user: AccessName;
  loggedInAt: number;
  /** How the user came in: "ssh", "sftp", "web" and so on. */
  channel: string;
  interactive: boolean;
  running: boolean;
  cpuMilliseconds: number;
  pageFaults: number;
  own: boolean;
}

export function listProcesses({ process: self }: GateCaller): ProcessSummary[] {
  return Array.from(self.system.processes, (process) => ({
    id: process.id,
    user: process.user,
    loggedInAt: process.loggedInAt,
    channel: process.channel,
    interactive: process.console.interactive,
    running: !process.clock.isWaiting,
    cpuMilliseconds: process.clock.total,
    pageFaults: process.pageFaults,
    own: process === self,
  }));
}

export interface SystemMeters {
  startedAt: number;
  frames: number;
  freeFrames: number;
  paging: Record<"faults" | "zeroFills" | "reads" | "reclaims" | "readAhead" | "writes" | "zeroPagesDropped", number>;
  clock: Record<"evictions" | "steps" | "skippedUsed" | "skippedPinned" | "laps", number>;
  commits: Record<"requests" | "commits" | "failures", number>;
  scheduler: Record<"slices" | "interactiveSlices" | "ready", number>;
  processes: number;
}

export function systemMeters({ process: { system, store } }: GateCaller): SystemMeters {
  const { pager, commits } = store;
  return {
    startedAt: system.startedAt,
    frames: pager.core.frames.length,
    freeFrames: pager.core.freeFrames,
    paging: { ...pager.meters },
    clock: { ...pager.core.meters },
    commits: { ...commits.meters },
    scheduler: { ...system.scheduler.meters, ready: system.scheduler.readyCount },
    processes: system.processes.size,
  };
}

export interface FrameView {
  used: boolean;
  modified: boolean;
  pinned: boolean;
  /** Given only for a segment that is known to the caller's process and that the caller has access to. */
  page?: { segment: number; page: number };
}

export interface CoreMap {
  /** Null for a free frame. */
  frames: (FrameView | null)[];
  /** Each item of `frames` stands for this many. */
  step: number;
  /** An index into `frames`. */
  hand: number;
}

export function coreMap(caller: GateCaller): CoreMap {
  const { core } = caller.hierarchy.pager;
  const known = caller.process.knownSegments
    .all()
    .filter(({ branch }) => grantedMode(caller.user, caller.ring, branch));
  const numbers = new Map(known.map(({ branch, number }) => [branch.contents, number]));
  const step = Math.ceil(core.frames.length / MAX_FRAMES_SHOWN);
  const frames = Array.from({ length: Math.ceil(core.frames.length / step) }, (_, index) => {
    const frame = core.frames[index * step];
    if (!frame?.contents) return null;
    const segment = numbers.get(frame.contents);
    const { used, modified, pinned, page } = frame;
    return { used, modified, pinned, page: segment === undefined ? undefined : { segment, page } };
  });
  return { frames, step, hand: Math.floor(core.hand / step) };
}

export interface StackFrameView {
  name: string;
  frame: Pointer;
  words: number;
}

/** The caller's own frames, oldest first, without those of inner rings. */
export function stackFrames({ process: { callStack }, ring }: GateCaller): StackFrameView[] {
  const ends = new Map<number, number>();
  const newestFirst = callStack.activations.toReversed().map(({ name, frame }) => {
    const end = ends.get(frame.ring) ?? callStack.stack(frame.ring).end;
    ends.set(frame.ring, frame.word);
    return { name, frame, words: end - frame.word };
  });
  return newestFirst.filter(({ frame }) => frame.ring >= ring).reverse();
}

export interface PageFaultView {
  cpuMilliseconds: number;
  ring: number;
  page: number;
  /** Given only for a segment that is still known, and that the caller has access to. */
  segment: { number: number; path: string } | undefined;
}

/** The process's latest page faults, oldest first. Those of inner rings would tell what they had looked at. */
export function pageFaults({ process, user, ring }: GateCaller): PageFaultView[] {
  const visible = process.knownSegments.all().filter(({ branch }) => grantedMode(user, ring, branch));
  const byContents = new Map(visible.map((known) => [known.branch.contents.id, known]));
  return process.faultTrace
    .filter((fault) => fault.ring >= ring)
    .map(({ contents, ...fault }) => {
      const known = byContents.get(contents);
      return { ...fault, segment: known && { number: known.number, path: pathOf(known.branch) } };
    });
}

export interface LinkView {
  name: string;
  at: Pointer;
  /** Undefined while the link is not snapped. */
  target: Pointer | undefined;
}

export function links({ process, ring }: GateCaller): LinkView[] {
  const own = process.linker.links().filter(({ at }) => at.ring >= ring);
  return own.map(({ name, at, target }) => ({ name, at, target: target?.entry }));
}
