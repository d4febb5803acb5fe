// What a full-screen tool is, and the loop that runs one. A tool only keeps state and paints it: the loop takes keys
// in batches, paints once per batch, and gives the terminal back however the tool ends.
import type { ProcessView } from "../../process/view.ts";
import type { Canvas } from "../../shell/terminal/canvas.ts";
import type { FullScreen } from "../../shell/terminal/full-screen.ts";
import type { Key } from "../../shell/terminal/key-decoder.ts";
import { TerminalConsole } from "../../shell/terminal/terminal-console.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { STYLES } from "./appearance.ts";

/** Under a flood of keys, the screen is still painted this often. */
const FRAME_MILLISECONDS = 100;

export interface View {
  readonly done: boolean;
  /** Whether letters are text just now. Otherwise each is a command, and is pressed by itself. */
  readonly takesText: boolean;
  /** How long to wait for a key before painting anyway. Undefined for a view that only keys can change. */
  readonly refreshMilliseconds?: number;
  /** Fetches what `paint` needs, which is called next and cannot wait. */
  refresh(): Promise<void>;
  paint(canvas: Canvas): void;
  press(key: Key): void | Promise<void>;
}

/** `lineMode` names the commands that do the tool's job without a screen. */
export function requireScreen({ console }: ProcessView, lineMode: string): FullScreen {
  const screen = console instanceof TerminalConsole ? console.screen : undefined;
  if (screen) return screen;
  fail("unsupported_terminal", `This needs a terminal that can move its cursor. Without one, use ${lineMode}.`);
}

/** Returns when the view is done, or when no more keys can come. */
export async function runView(process: ProcessView, screen: FullScreen, view: View): Promise<void> {
  await process.block(() => process.console.flush());
  try {
    while (!view.done && (screen.hasKeys || !screen.inputEnded)) {
      await view.refresh();
      screen.paint((canvas) => {
        view.paint(canvas);
        if (screen.notice) canvas.row(0).fill(STYLES.warning).text(1, 0, screen.notice, STYLES.warning);
      });
      await process.block((signal) => screen.wait(signal, view.refreshMilliseconds), true);
      const deadline = performance.now() + FRAME_MILLISECONDS;
      while (!view.done && performance.now() < deadline) {
        await process.checkpoint();
        const key = screen.takeKey(!view.takesText);
        if (!key) break;
        await view.press(key);
      }
    }
  } finally {
    screen.leave();
  }
}

/** A key's name, in which a letter stands for itself. */
export function commandName({ name, text }: Key): string {
  return name === "text" ? text.toLowerCase() : name;
}
