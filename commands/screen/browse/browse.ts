// The browse command: a directory beside the details of one of its entries.
import { listEntries } from "../../../process/io/files.ts";
import type { ProcessView } from "../../../process/view.ts";
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { decodeText } from "../../../shell/terminal/characters.ts";
import type { FullScreen } from "../../../shell/terminal/full-screen.ts";
import type { Key } from "../../../shell/terminal/key-decoder.ts";
import { directoryOf, entryNameOf } from "../../../store/vocabulary/pathnames.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";
import { command, example } from "../../framework/index.ts";
import { optional, pathname } from "../../framework/operands.ts";
import { type KeyHint, paintBars, paintHeading, STYLES, wrapWords } from "../appearance.ts";
import { editSegment } from "../edit/edit.ts";
import { CANCEL_KEYS, Field } from "../field.ts";
import { commandName, requireScreen, runView, type View } from "../view.ts";
import { Contents, ContentsView, MAX_VIEWED } from "./contents.ts";
import { type Details, fetchDetails, Listing, orReason, paintDetails } from "./panes.ts";

/** On a narrower screen the details go below the list. */
const SIDE_BY_SIDE_COLUMNS = 72;
const MAX_LIST_COLUMNS = 46;

const HINTS: KeyHint[] = [
  ["Q", "Quit"],
  ["↑↓", "Choose"],
  ["Enter", "Open"],
  ["←", "Up"],
  ["/", "Find"],
  ["E", "Edit"],
  ["W", "Work here"],
  ["R", "Refresh"],
];
const FIND_HINTS: KeyHint[] = [
  ["↑↓", "Choose"],
  ["Enter", "Go there"],
  ["Esc", "Cancel"],
];

export const browse = command({
  names: ["browse"],
  summary: "Walk the hierarchy on the full screen.",
  notes:
    "Beside the list are the names, length, bit count, brackets, ACL and contents of the chosen entry, as far as your " +
    "access shows them. Enter opens a directory, a link's target or a segment's contents, as text or in octal. " +
    "W leaves, and makes the directory on show your working directory. Without a screen, use list, status and print.",
  args: { path: optional(pathname, "The directory or entry to start at. The default is the working directory.") },
  examples: example(
    "browse memo",
    ` browse  >user_dir_dir>Demo>Alice                                      2 of 3
─ entries ────────── mode pages ┬─ segment ───────────────────────────────────
 notes>                sma      │  Name       memo
 memo                  rw     1 │  Length     1 page, 1 stored, 1 in core
 poem                  rw     1 │  Bit count  54
...
 Q Quit  ↑↓ Choose  Enter Open  ← Up  / Find  E Edit  W Work here  R Refresh`,
    "screen",
  ),
  async run({ process, args }) {
    const screen = requireScreen(process, "list, status and print");
    const listing = await listingAt(process, args.path ?? process.workingDirectory);
    await runView(process, screen, new Browser(process, screen, listing));
  },
});

/** Lists the directory at `path`, or else the one that holds the segment there. */
async function listingAt({ gates }: ProcessView, path: string): Promise<Listing> {
  const entry = await gates.status(path, true);
  const directory = entry.kind === "directory" ? entry.path : directoryOf(entry.path);
  const listing = new Listing(directory, await listEntries(gates, directory));
  if (entry.kind !== "directory") listing.select(entryNameOf(entry.path));
  return listing;
}

class Browser implements View {
  done = false;
  private readonly process: ProcessView;
  private readonly screen: FullScreen;
  private listing: Listing;
  private details: Details | undefined;
  private viewer: ContentsView | undefined;
  private finding: Field | undefined;
  private problem = "";

  constructor(process: ProcessView, screen: FullScreen, listing: Listing) {
    this.process = process;
    this.screen = screen;
    this.listing = listing;
  }

  get takesText(): boolean {
    return this.finding !== undefined;
  }

  async refresh(): Promise<void> {
    const { selected } = this.listing;
    if (!this.viewer) this.details = selected && (await fetchDetails(this.process.gates, selected));
  }

  paint(canvas: Canvas): void {
    if (this.viewer) return this.viewer.paint(canvas);
    const listing = this.listing;
    const inside = paintBars(canvas, "browse", listing.directory, listing.place, HINTS, this.finding && FIND_HINTS);
    const problem = wrapWords(this.problem, inside.width - 2);
    const body = inside.part(0, 0, Infinity, inside.height - problem.length - (this.finding ? 1 : 0));
    const wide = canvas.width >= SIDE_BY_SIDE_COLUMNS;
    const listWidth = wide ? Math.min(MAX_LIST_COLUMNS, Math.floor(body.width * 0.42)) : body.width;
    const listHeight = wide ? body.height : Math.max(2, Math.floor(body.height * 0.4));
    const list = body.part(0, 0, listWidth, listHeight);
    listing.paint(paintHeading(list, "entries"));
    list.text(listWidth - 12, 0, " mode pages ", STYLES.faint);
    if (wide) body.part(listWidth, 0, 1).fill(STYLES.faint, "│").text(0, 0, "┬", STYLES.faint);
    if (this.details) paintDetails(wide ? body.part(listWidth + 1, 0) : body.part(0, listHeight), this.details);

    const footer = inside.part(0, body.height);
    if (this.finding) this.finding.paint(footer.row(0));
    else problem.forEach((line, row) => footer.row(row).fill(STYLES.warning).text(1, 0, line, STYLES.warning));
  }

  async press(key: Key): Promise<void> {
    this.problem = "";
    if (this.finding) return this.pressWhileFinding(key, this.finding);
    if (this.viewer) return this.pressInViewer(commandName(key), this.viewer);
    try {
      await this.command(commandName(key));
    } catch (error) {
      if (!isStatus(error)) throw error;
      this.problem = decodeText(error.message);
    }
  }

  private pressWhileFinding(key: Key, field: Field): void {
    if ((key.name === "up" || key.name === "down") && this.listing.move(key.name)) return;
    if (field.press(key)) this.finding = undefined;
    this.listing.filter(this.finding?.text ?? "");
  }

  private pressInViewer(name: string, viewer: ContentsView): void {
    const goesBack = name === "q" || name === "backspace" || (name === "left" && !viewer.isScrolledSideways);
    if (goesBack || CANCEL_KEYS.has(name)) this.viewer = undefined;
    else viewer.press(name);
  }

  private async command(name: string): Promise<void> {
    const { directory, selected } = this.listing;
    if (this.listing.move(name)) return;
    if (name === "q" || CANCEL_KEYS.has(name)) this.done = true;
    else if (name === "/" || name === "ctrl-f") this.finding = new Field("Find name:");
    else if (["left", "backspace", "<"].includes(name)) await this.show(directoryOf(directory), entryNameOf(directory));
    else if (["enter", "right", ">"].includes(name) && selected) await this.open(selected.path);
    else if (name === "w") {
      await this.process.gates.setWorkingDirectory(directory);
      this.done = true;
    } else if (name === "e" || name === "r") {
      if (name === "e" && selected) await editSegment(this.process, this.screen, selected.path);
      await this.show(directory, selected?.names[0] ?? "");
    }
  }

  private async open(path: string): Promise<void> {
    const { gates } = this.process;
    const entry = await gates.status(path, true);
    if (entry.kind === "directory") this.listing = await listingAt(this.process, path);
    else this.viewer = new ContentsView(entry.path, await Contents.read(gates, path, MAX_VIEWED));
  }

  /** A directory that cannot be listed is shown empty, so that one can still pass up through it. */
  private async show(directory: string, name: string): Promise<void> {
    const entries = await orReason(listEntries(this.process.gates, directory));
    if (typeof entries === "string") this.problem = entries;
    this.listing = new Listing(directory, typeof entries === "string" ? [] : entries);
    this.listing.select(name);
  }
}
