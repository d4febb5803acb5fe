// The audit log. Recording only adds to a queue, which is written out a moment later, so no user waits for it.
import { setImmediate as nextTurn } from "node:timers/promises";
import { INITIALIZER, type Subject } from "../../store/hierarchy/access.ts";
import type { Store } from "../../store/store.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { isStatus, type Status, unlessStatus } from "../../store/vocabulary/status.ts";
import { type Rate, RateLimiter } from "../execution/rate-limiter.ts";
import { Tally } from "../execution/tally.ts";
import { type Gap, LogSegments, type Rotation } from "./log-segments.ts";
import {
  AUDIT_KINDS,
  type AuditKind,
  type AuditQuery,
  type AuditRecord,
  DEFAULT_RECORDS_READ,
  matchesQuery,
  printable,
} from "./records.ts";

/** For each kind: about 100,000 records. */
const ROTATION: Rotation = { characters: 1_000_000, segments: 16 };
/** How many records of one kind a user or an address may add. The rest are only counted. */
export const RECORD_RATE: Rate = { most: 300, milliseconds: 20_000, trickles: true, maxKeys: 4096 };
const WRITE_DELAY_MILLISECONDS = 1000;
const RECORDS_PER_TURN = 20;
/** Reached only while the volume cannot be written. Later records are then lost. */
const MAX_QUEUED_RECORDS = 20_000;
const MAX_USER_LENGTH = 48;
const MAX_TEXT_LENGTH = 400;

/** The statuses that mean that someone was not allowed to do something. */
const REFUSALS = new Set<Status>([
  "moderr",
  "incorrect_access",
  "no_info",
  "no_r_permission",
  "no_e_permission",
  "no_w_permission",
  "no_s_permission",
  "bad_ring_brackets",
  "invalid_project_for_gate",
  "not_privileged",
]);

interface Stream {
  segments: LogSegments;
  limiter: RateLimiter;
  /** How many records of each source have been left out since that was last reported. */
  omitted: Tally;
}

export class AuditLog {
  private readonly streams: Record<AuditKind, Stream>;
  private readonly queue: AuditRecord[] = [];
  private writing: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private serial = 0;
  private omissionsReportedAt = 0;

  constructor(store: Store, rotation = ROTATION) {
    const stream = (kind: AuditKind): Stream => ({
      segments: new LogSegments(store, kind, rotation),
      limiter: new RateLimiter(RECORD_RATE),
      omitted: new Tally(),
    });
    this.streams = Object.fromEntries(AUDIT_KINDS.map((kind) => [kind, stream(kind)])) as Record<AuditKind, Stream>;
  }

  /** The record counts against the rate of `source`, unless it is an administrator's act. */
  record(kind: AuditKind, user: string, text: string, source = user): void {
    const { limiter, omitted } = this.streams[kind];
    if (performance.now() - this.omissionsReportedAt >= RECORD_RATE.milliseconds) this.reportOmissions();
    if (kind === "admin" || limiter.take(source)) this.add(kind, user, text);
    else omitted.add(limiter.keyFor(source), 1);
  }

  /** For a request of the supervisor that has failed. It is recorded if that was for want of access. */
  recordFailure(subject: Subject, request: string, error: unknown): void {
    if (isStatus(error) && REFUSALS.has(error.status)) this.recordRefusal(subject, request, error.message);
  }

  recordRefusal({ user, ring }: Subject, request: string, about: string): void {
    this.record("refusal", userId(user), `${request} from ring ${ring}: ${about}`);
  }

  /** Puts all that has been recorded into the segments. The store's next commit takes it to the disk. */
  async flush(): Promise<void> {
    this.reportOmissions();
    // If the log's directory is damaged too, there is nowhere to write. The records wait, and the acts go on.
    await unlessStatus(this.write(), "bad_segment", "rqover");
  }

  /** The latest records that match, oldest first. */
  async read(query: AuditQuery): Promise<AuditRecord[]> {
    const { last = DEFAULT_RECORDS_READ, since = 0 } = query;
    await this.flush();
    const found: AuditRecord[] = [];
    for (const kind of query.kind ? [query.kind] : AUDIT_KINDS) {
      const enough = found.length + last;
      let newer = { time: Date.now(), serial: this.serial + 1 };
      for await (const line of this.streams[kind].segments.linesNewestFirst()) {
        if (typeof line !== "string") {
          // Nobody knows whether the lost records would have matched, so every query is told of them.
          found.push(recordOfGap(kind, line, newer));
          continue;
        }
        const record = parseRecord(line);
        if (!record) continue;
        newer = record;
        if (record.time < since || (matchesQuery(record, query) && found.push(record) >= enough)) break;
      }
    }
    return found.sort((one, other) => one.time - other.time || one.serial - other.serial).slice(-last);
  }

  private reportOmissions(): void {
    this.omissionsReportedAt = performance.now();
    for (const kind of AUDIT_KINDS) {
      const stream = this.streams[kind];
      for (const [source, count] of stream.omitted.entries())
        this.add(kind, source, `Too many to record: ${count} left out.`);
      stream.omitted = new Tally();
    }
  }

  private add(kind: AuditKind, user: string, text: string): void {
    if (this.queue.length >= MAX_QUEUED_RECORDS) return;
    this.queue.push({
      version: 1,
      time: Date.now(),
      serial: ++this.serial,
      kind,
      user: printable(user, MAX_USER_LENGTH).replaceAll(" ", "\\040"),
      text: printable(text, MAX_TEXT_LENGTH),
    });
    // The store reports a failing volume itself, and what was not written stays in the queue.
    this.timer ??= setTimeout(() => void this.write().catch(() => undefined), WRITE_DELAY_MILLISECONDS).unref();
  }

  private write(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const writeQueue = async (): Promise<void> => {
      for (let count = 1, record; (record = this.queue[0]); count++) {
        await this.streams[record.kind].segments.append(JSON.stringify(record));
        this.queue.shift();
        if (count % RECORDS_PER_TURN === 0) await nextTurn();
      }
    };
    return (this.writing = this.writing.then(writeQueue, writeQueue));
  }
}

function recordOfGap(kind: AuditKind, { missing }: Gap, next: { time: number; serial: number }): AuditRecord {
  const text = `Records are missing here: ${missing} was damaged.`;
  return { version: 1, time: next.time, serial: next.serial - 1, kind, user: userId(INITIALIZER), text };
}

/** Undefined for a line that a crash or a damaged page cut short. */
function parseRecord(line: string): AuditRecord | undefined {
  try {
    return JSON.parse(line) as AuditRecord;
  } catch {
    return undefined;
  }
}
