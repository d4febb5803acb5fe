// The xterm.js terminal, kept as large as its part of the page.
import { FitAddon } from "@xterm/addon-fit";
import { Unicode11Addon } from "@xterm/addon-unicode11";
import { Terminal } from "@xterm/xterm";
import { byId, styleValue } from "./dom.ts";

const SCROLLBACK_LINES = 5000;
/** WCAG's figure for text. xterm.js adjusts any colour that falls short of it, on either background. */
const LEAST_CONTRAST = 4.5;

export class TerminalView {
  readonly terminal = new Terminal({
    scrollback: SCROLLBACK_LINES,
    minimumContrastRatio: LEAST_CONTRAST,
    allowProposedApi: true,
  });
  private readonly fitter = new FitAddon();

  constructor() {
    this.terminal.loadAddon(this.fitter);
    // The line editor counts an emoji as two columns, and the terminal must agree.
    this.terminal.loadAddon(new Unicode11Addon());
    this.terminal.unicode.activeVersion = "11";
    this.terminal.attachCustomKeyEventHandler((event) => this.isForTerminal(event));
    new ResizeObserver(() => this.fit()).observe(byId("terminal"));
  }

  /** Call it once the terminal's part of the page is on show, so that it can be measured. */
  open(): void {
    if (!this.terminal.element) this.terminal.open(byId("terminal"));
    this.terminal.reset();
    this.fit();
    this.terminal.focus();
  }

  restyle(fontSize: number): void {
    this.terminal.options = {
      fontSize,
      fontFamily: styleValue("mono"),
      lineHeight: 1.1,
      theme: {
        background: styleValue("ground"),
        foreground: styleValue("text"),
        cursor: styleValue("accent"),
        cursorAccent: styleValue("ground"),
        selectionBackground: `${styleValue("other")}66`,
      },
    };
    this.fit();
  }

  private fit(): void {
    if (byId("terminal").clientWidth > 0) this.fitter.fit();
  }

  /** The page keeps F6, and the usual keys for copy and paste. Ctrl-C is quit unless text is selected. */
  private isForTerminal({ key, ctrlKey, altKey, type }: KeyboardEvent): boolean {
    const letter = ctrlKey && !altKey ? key.toLowerCase() : "";
    if (letter === "c" && this.terminal.hasSelection()) {
      if (type === "keydown") setTimeout(() => this.terminal.clearSelection());
      return false;
    }
    return key !== "F6" && letter !== "v";
  }
}
