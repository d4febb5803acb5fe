// The monitor command. It reads the meters only while it is open, and only through the gates.
import type { ProcessView } from "../../../process/view.ts";
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import type { Key } from "../../../shell/terminal/key-decoder.ts";
import { userId } from "../../../store/vocabulary/acl.ts";
import { command, example } from "../../framework/index.ts";
import { type KeyHint, paintBars } from "../appearance.ts";
import { CANCEL_KEYS } from "../field.ts";
import { commandName, requireScreen, runView, type View } from "../view.ts";
import { ProcessPage } from "./process-page.ts";
import { SystemPage } from "./system-page.ts";

const SAMPLE_MILLISECONDS = 500;

const SYSTEM_HINTS: KeyHint[] = [
  ["Q", "Quit"],
  ["Tab", "Your process"],
  ["↑↓", "Scroll"],
];
const PROCESS_HINTS: KeyHint[] = [
  ["Q", "Quit"],
  ["Tab", "System"],
  ["↑↓", "Scroll"],
  ["←→", "Table"],
];

export const monitor = command({
  names: ["monitor"],
  summary: "Watch the processes, page faults and core memory, live.",
  notes:
    "Tab changes to your own process: its known segments, its stack and its links. To see a program's frames there, " +
    "interrupt it with Ctrl-C first. Core shows whose a page is only if it is in your own address space. " +
    "Without a screen, use who, file_system_meters, trace_stack and print_linkage_usage.",
  examples: example(
    "monitor",
    ` monitor  The system                                                  up ...
...
─ processes (1) ──────────────────────────────────────────────────────────────
 user                         way in      CPU    seconds  faults/s     faults
...
 ▶ hand  ■ yours  ◆ modified  ● used  ○ idle  · free
 Q Quit  Tab Your process  ↑↓ Scroll`,
    "screen",
  ),
  run: ({ process }) =>
    runView(process, requireScreen(process, "who, file_system_meters and trace_stack"), new Monitor(process)),
});

class Monitor implements View {
  done = false;
  readonly takesText = false;
  private readonly process: ProcessView;
  private readonly systemPage = new SystemPage();
  private processPage: ProcessPage | undefined;

  constructor(process: ProcessView) {
    this.process = process;
  }

  get refreshMilliseconds(): number {
    return Math.ceil(this.systemPage.activity.takenAt + SAMPLE_MILLISECONDS - performance.now());
  }

  async refresh(): Promise<void> {
    const { gates } = this.process;
    if (this.refreshMilliseconds <= 1) await this.systemPage.sample(gates);
    await this.processPage?.sample(gates, this.systemPage.core);
  }

  paint(canvas: Canvas): void {
    const minutes = Math.floor((Date.now() - (this.systemPage.activity.meters?.startedAt ?? 0)) / 60_000);
    const uptime = `up ${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
    if (!this.processPage)
      return this.systemPage.paint(paintBars(canvas, "monitor", "The system", uptime, SYSTEM_HINTS));
    const subject = `${userId(this.process.user)} in ring ${this.process.ring}`;
    this.processPage.paint(paintBars(canvas, "monitor", subject, uptime, PROCESS_HINTS));
  }

  press(key: Key): void {
    const name = commandName(key);
    if (name === "q" || CANCEL_KEYS.has(name)) this.done = true;
    else if (name === "tab") this.processPage = this.processPage ? undefined : new ProcessPage();
    else (this.processPage ?? this.systemPage).press(name);
  }
}
