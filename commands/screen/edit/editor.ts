// The editor's commands: saving, leaving, searching and undoing. Text is never lost without the user's say:
// a failed save keeps it on the screen, and until it is saved a copy is kept for recovery.
import { Recovery, type UnsavedText } from "../../../library/editor-recovery.ts";
import { readWhole, withFile } from "../../../process/io/files.ts";
import type { ProcessView } from "../../../process/view.ts";
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { decodeText, encodeText } from "../../../shell/terminal/characters.ts";
import type { Key } from "../../../shell/terminal/key-decoder.ts";
import type { SegmentStatus } from "../../../store/vocabulary/entry-status.ts";
import { absolutePathname } from "../../../store/vocabulary/pathnames.ts";
import { type Basis, NO_ENTRY } from "../../../store/vocabulary/revisions.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";
import { clockTime, groupedCount, type KeyHint, paintBars } from "../appearance.ts";
import type { View } from "../view.ts";
import { Cursor } from "./cursor.ts";
import { type Document, findNext, MAX_DOCUMENT, type Position } from "./document.ts";
import { Conflict, EditedFile } from "./edited-file.ts";
import { StatusLine, TextPane } from "./panes.ts";

const START: Position = { line: 0, offset: 0 };
const GONE = "This segment has been deleted or renamed. Your text is still here.";

const HINTS: KeyHint[] = [
  ["Ctrl-S", "Save"],
  ["Ctrl-X", "Exit"],
  ["Ctrl-F", "Find"],
  ["Ctrl-G", "Go to line"],
  ["Ctrl-Z", "Undo"],
  ["Ctrl-Y", "Redo"],
  ["Ctrl-K", "Cut line"],
  ["Ctrl-U", "Paste"],
  ["Ctrl-O", "Save as"],
];

/** These keys ask a question or move the cursor far, so the keys after them cannot safely be taken as text. */
const ASKING_OR_JUMPING = /^(ctrl-[cfgoqrxyz_]|f3)$/;

export class Editor implements View {
  done = false;
  /** The editor looks this often for changes that others have made to the segment. */
  readonly refreshMilliseconds = 1000;
  readonly recovery: Recovery;
  private readonly process: ProcessView;
  private readonly document: Document;
  private readonly cursor: Cursor;
  private readonly pane = new TextPane();
  private readonly status = new StatusLine();
  private file: EditedFile;
  private changedByOthers = false;
  /** Whether the text came from a recovery copy, and has not been saved or replaced since. */
  private isRecovered = false;
  private wanted = "";
  private matchLength = 0;

  constructor(process: ProcessView, file: EditedFile, document: Document) {
    this.process = process;
    this.file = file;
    this.document = document;
    this.cursor = new Cursor(document);
    this.recovery = new Recovery(process, () => this.unsavedText());
    if (!file.writable) this.status.warn("You may only read this segment. Ctrl-O saves under another name.");
    else if (file.isNew) this.status.say("This is a new segment. Just type.");
  }

  get takesText(): boolean {
    return !this.status.isChoosing;
  }

  goToLine(number: number): void {
    this.cursor.moveTo({ line: Math.max(1, Math.min(number, this.document.lineCount)) - 1, offset: 0 });
  }

  async offerRecovery(): Promise<void> {
    const [copy] = await this.recovery.leftOf(this.file);
    if (!copy) return;
    const caution = this.file.modifiedAt > copy.contentsModifiedAt ? " The segment has been changed since." : "";
    this.status.choose(
      `You left unsaved text here at ${clockTime(copy.contentsModifiedAt)}.${caution} Recover it?`,
      ["Y", "Recover it", () => this.recover(copy)],
      ["D", "Delete it", () => this.recovery.copies.delete(copy)],
      ["N", "Not now", () => {}],
    );
  }

  /** Obeys the keys that arrived just before the link dropped, as far as they were meant for the text. */
  takeLastKeys(takeKey: () => Key | undefined): Promise<void> {
    return this.reporting(async () => {
      if (this.status.hints) return;
      for (let key; (key = takeKey()) && !ASKING_OR_JUMPING.test(key.name);) {
        this.cursor.press(key, this.pane.height);
        if (this.process.clock.sliceIsOver) await this.process.clock.nextSlice();
      }
    });
  }

  async refresh(): Promise<void> {
    const state = await this.file.presentState();
    if (state !== "unchanged" && !this.changedByOthers && !this.status.hints) {
      this.status.warn(state === "gone" ? GONE : "Someone else has changed this segment. Ctrl-R loads their text.");
    }
    this.changedByOthers = state !== "unchanged";
  }

  paint(canvas: Canvas): void {
    const state = [
      this.changedByOthers && "changed by others",
      !this.file.writable && "read only",
      this.document.modified && "modified",
      this.recovery.problem && "no recovery copy",
      `line ${this.cursor.position.line + 1}, col ${this.cursor.column + 1}`,
    ];
    const body = paintBars(canvas, "edit", this.file.path, state.filter(Boolean).join(" · "), HINTS, this.status.hints);
    this.pane.paint(body.part(0, 0, Infinity, body.height - 1), this.document, this.cursor, this.matchLength);
    this.status.paint(body);
  }

  press(key: Key): Promise<void> {
    this.matchLength = 0;
    this.recovery.noticeUser();
    return this.reporting(async () => {
      if (!(await this.status.press(key))) await this.command(key);
    });
  }

  private unsavedText(): UnsavedText[] {
    const { document, file } = this;
    const { revision: changes, changedAt, end } = document;
    if (!document.modified || (end.line === 0 && end.offset === 0)) return [];
    return [{ source: document, origin: file, changes, changedAt, contents: () => encodeText(document.text) }];
  }

  private async reporting(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!isStatus(error)) throw error;
      this.status.warn(decodeText(error.message));
    }
  }

  private command(key: Key): void | Promise<void> {
    switch (key.name) {
      case "ctrl-s":
        return this.save(this.file, false);
      case "ctrl-o":
        return this.askNewName(false);
      case "ctrl-x":
      case "ctrl-q":
      case "ctrl-c":
        return this.exit();
      case "ctrl-f":
        return this.status.enter("Find:", this.wanted, (wanted) => this.find(wanted));
      case "f3":
        return this.wanted ? this.find(this.wanted) : undefined;
      case "ctrl-g":
        return this.status.enter(`Go to line (1 to ${this.document.lineCount}):`, "", (answer) =>
          /^\s*\d+\s*$/.test(answer) ? this.goToLine(Number(answer)) : this.status.warn("That is not a line number."),
        );
      case "ctrl-z":
      case "ctrl-_":
        return this.undo();
      case "ctrl-y":
        return this.showChange(this.document.redo(), "There is nothing to redo.");
      case "ctrl-r":
        return this.document.modified ? this.askAboutReload() : this.reload();
      case "pageup":
      case "pagedown":
        this.pane.scroll(key.name === "pageup" ? -this.pane.height : this.pane.height);
    }
    this.cursor.press(key, this.pane.height);
  }

  /** Undoing a recovery keeps the recovery copy, since the user may only have wanted to look at it. */
  private undo(): void {
    this.showChange(this.document.undo(), "There is nothing to undo.");
    if (!this.isRecovered || this.document.modified) return;
    this.recovery.disown(this.document);
    this.isRecovered = false;
  }

  private async markSaved(file: EditedFile): Promise<void> {
    this.file = file;
    this.isRecovered = false;
    this.document.markSaved();
    await this.recovery.tidy();
  }

  private showChange(position: Position | undefined, otherwise: string): void {
    if (position) this.cursor.moveTo(position);
    else this.status.warn(otherwise);
  }

  private async find(wanted: string): Promise<void> {
    this.wanted = wanted;
    const from = this.cursor.position;
    const found = await findNext(this.document, wanted, from, () => this.process.checkpoint());
    if (!found) return this.status.warn("It was not found.");
    const wrapped = found.line < from.line || (found.line === from.line && found.offset <= from.offset);
    this.status.say(`${wrapped ? "Found, going on from the top." : "Found."} F3, or Ctrl-F and Enter, finds the next.`);
    this.cursor.moveTo(found);
    this.matchLength = wanted.length;
  }

  private replaceAll(text: string): void {
    this.document.replace(START, this.document.end, text);
    this.goToLine(this.cursor.position.line + 1);
  }

  private async recover({ path }: SegmentStatus): Promise<void> {
    const copy = await withFile(this.process.gates, path, async (file) => {
      this.replaceAll(decodeText(await readWhole(file, path, MAX_DOCUMENT)));
      return file.status;
    });
    this.isRecovered = true;
    await this.recovery.adopt(this.document, copy);
    this.status.say("Recovered. Ctrl-S saves it, and Ctrl-Z goes back.");
  }

  private askAboutReload(): void {
    this.status.choose(
      "You have unsaved changes. Load the segment again in their place?",
      ["Y", "Load it again", () => this.reload()],
      ["N", "Keep your text", () => {}],
    );
  }

  private async reload(): Promise<void> {
    const file = new EditedFile(this.process, this.file.path);
    const text = await file.load();
    if (file.isNew) return this.status.warn(this.file.isNew ? "There is no such segment to load yet." : GONE);
    this.replaceAll(text);
    await this.markSaved(file);
    this.status.say("Loaded again. Ctrl-Z brings back the text that you had.");
  }

  private exit(): void {
    if (!this.document.modified) return this.leave();
    this.status.choose(
      "Save your changes?",
      ["Y", "Save and exit", () => this.save(this.file, true)],
      ["N", "Exit without saving", () => this.leave()],
    );
  }

  private leave(): void {
    this.done = true;
  }

  private askNewName(thenExit: boolean): void {
    this.status.enter("Save as:", "", (typed) => {
      const path = absolutePathname(encodeText(typed.trim()), this.process.workingDirectory);
      return this.save(new EditedFile(this.process, path), thenExit);
    });
  }

  private async save(file: EditedFile, thenExit: boolean, agreed?: Basis): Promise<void> {
    const document = this.document;
    const lastLineIsOpen = document.end.offset > 0;
    if (lastLineIsOpen && document.modified) document.replace(document.end, document.end, "\n");
    try {
      await this.recovery.saving(document, () => file.save(document.text, agreed));
    } catch (error) {
      if (error instanceof Conflict) return this.askAboutConflict(file, thenExit, error.found, agreed !== undefined);
      if (!isStatus(error)) throw error;
      this.status.warn(`Not saved. ${decodeText(error.message)}`);
      return this.askNewName(thenExit);
    }
    await this.markSaved(file);
    this.status.say(`Saved ${groupedCount(document.lineCount - (document.end.offset > 0 ? 0 : 1), "line")}.`);
    this.done = thenExit;
  }

  private askAboutConflict(file: EditedFile, thenExit: boolean, found: Basis, isAgain: boolean): void {
    const since = isAgain ? "again since you were asked" : "since you loaded it";
    const isGone = found === NO_ENTRY;
    let question = `Someone else has changed this segment ${since}.`;
    if (isGone) question = `${file.path} has been deleted or renamed.`;
    else if (file !== this.file && !isAgain) question = `${file.path} exists already.`;
    this.status.choose(
      question,
      ["R", isGone ? "Make it again" : "Replace it with your text", () => this.save(file, thenExit, found)],
      ["A", "Save under another name", () => this.askNewName(thenExit)],
    );
  }
}
