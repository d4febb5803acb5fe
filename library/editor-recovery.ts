// Keeps a recovery copy of each text that an editor has not saved: beside the editor while its user types, and once
// more if the editor ends without having been told to. Only a text that has changed since its last copy is written.
// So when another login has recovered or deleted the copy, an editor whose user has gone does not bring it back.
import { type Copy, describeCopies, isCopyOf, type Origin, RecoveryCopies } from "../process/io/recovery-copies.ts";
import type { ProcessView } from "../process/view.ts";
import type { SegmentStatus } from "../store/vocabulary/entry-status.ts";
import { isStatus, type StatusError } from "../store/vocabulary/status.ts";

const LOOK_MILLISECONDS = 500;
/** A pause in typing of this length brings the copy up to date. */
const PAUSE_MILLISECONDS = 2000;
/** How much unbroken typing a crash of the server can cost. A failed attempt is also repeated after this long. */
const MOST_MILLISECONDS = 10_000;

export interface UnsavedText {
  /** The same object for as long as the text is edited. */
  readonly source: object;
  readonly origin: Origin;
  /** How many changes the text has had, and when it had the last. */
  readonly changes: number;
  readonly changedAt: number;
  /** As Multics text. */
  contents(): string;
}

export class Recovery {
  readonly copies: RecoveryCopies;
  /** Why the last attempt to keep a copy failed, if it did. */
  problem: StatusError | undefined;
  private readonly process: ProcessView;
  private readonly unsavedTexts: () => UnsavedText[];
  private readonly kept = new Map<object, { copy: Copy; changes?: number }>();
  private userWasSeen = false;
  private triedAt = Date.now();
  private timer: NodeJS.Timeout | undefined;
  /** One thing is done to the copies at a time. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(process: ProcessView, unsavedTexts: () => UnsavedText[]) {
    this.process = process;
    this.unsavedTexts = unsavedTexts;
    this.copies = new RecoveryCopies(process);
  }

  /** The copies of `origin` that other editors have made, newest first. */
  async leftOf(origin: Origin): Promise<SegmentStatus[]> {
    const copies = await this.copies.list();
    const own = new Set(Array.from(this.kept.values(), ({ copy }) => copy.revision));
    return copies.filter((copy) => isCopyOf(copy, origin) && !own.has(copy.revision));
  }

  /** Keeps the copies up to date until `discard` or `abandon`, one of which must follow. */
  start(): void {
    const timer = setTimeout(() => {
      this.inTurn(() => this.updateIfDue()).then(
        () => this.timer === timer && this.start(),
        (error: unknown) => this.process.reportInternalError(error),
      );
    }, LOOK_MILLISECONDS);
    this.timer = timer;
  }

  /** The user is still at this editor, so a copy that has been taken from it is needed again. */
  noticeUser(): void {
    this.userWasSeen = true;
  }

  /** Makes `copy` this editor's. It is written at once, so that the editor which left it no longer owns it. */
  adopt(source: object, copy: Copy): Promise<void> {
    return this.inTurn(() => {
      this.kept.set(source, { copy });
      return this.update();
    });
  }

  /** Leaves the copy of `source` as it is, to be offered again. */
  disown(source: object): void {
    this.kept.delete(source);
  }

  /** Runs `save`, which writes the text of `source` to its file. The text's own copy must not take the room for that. */
  async saving(source: object, save: () => Promise<void>): Promise<void> {
    try {
      await save();
    } catch (error) {
      if (!isStatus(error, "rqover") || !this.kept.has(source)) throw error;
      await this.inTurn(async () => {
        await this.forget((other) => other === source);
        await save();
      }).catch(async (again: unknown) => {
        await this.inTurn(() => this.update());
        throw again;
      });
    }
  }

  /** Deletes the copies of texts that are no longer unsaved. */
  tidy(): Promise<void> {
    return this.inTurn(() => this.forgetSaved());
  }

  /** The user has left the editor, and given up whatever was not saved. */
  discard(): Promise<void> {
    this.stop();
    return this.inTurn(() => this.forget(() => true));
  }

  /** The editor is ending unasked. Gives what to tell the user, which is empty if no text is left unsaved. */
  async abandon(): Promise<string> {
    this.stop();
    await this.inTurn(() => this.update());
    const copies = Array.from(this.kept.values(), ({ copy }) => copy);
    const report = [
      copies.length > 0 && `Your unsaved text is in ${describeCopies(copies)}.`,
      this.problem && `Some unsaved text could not be kept. ${this.problem.message}`,
    ];
    return report.filter(Boolean).join(" ");
  }

  private stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }

  private async updateIfDue(): Promise<void> {
    const now = Date.now();
    const texts = this.unsavedTexts();
    if (texts.length === 0) this.triedAt = now;
    const isResting =
      this.process.disconnected || texts.every(({ changedAt }) => now - changedAt >= PAUSE_MILLISECONDS);
    const hadProblem = this.problem !== undefined && texts.length > 0;
    if (now - this.triedAt < MOST_MILLISECONDS && (hadProblem || !isResting)) return;
    await this.update();
    if (this.problem && !hadProblem)
      this.process.console.notify(`No recovery copy can be kept. ${this.problem.message}\n`);
  }

  private async update(): Promise<void> {
    const { copies, kept, userWasSeen } = this;
    this.userWasSeen = false;
    this.triedAt = Date.now();
    await this.forgetSaved();
    let problem: StatusError | undefined;
    for (const text of this.unsavedTexts()) {
      const { source, origin, changes, changedAt } = text;
      const earlier = kept.get(source);
      if (earlier?.changes === changes && (!userWasSeen || (await copies.isIntact(earlier.copy)))) continue;
      try {
        const copy = await copies.write(origin, text.contents(), changedAt, earlier?.copy);
        kept.set(source, { copy });
        await copies.sync();
        kept.set(source, { copy, changes });
      } catch (error) {
        if (!isStatus(error)) throw error;
        if (earlier) delete earlier.changes;
        problem = error;
      }
    }
    this.problem = problem;
  }

  private forgetSaved(): Promise<void> {
    const unsaved = new Set(this.unsavedTexts().map(({ source }) => source));
    return this.forget((source) => !unsaved.has(source));
  }

  private async forget(isUnwanted: (source: object) => boolean): Promise<void> {
    for (const [source, { copy }] of this.kept) {
      if (!isUnwanted(source)) continue;
      this.kept.delete(source);
      await this.copies.delete(copy);
    }
  }
}
