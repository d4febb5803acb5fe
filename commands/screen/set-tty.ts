// The set_tty command. A terminal reports its own size, so the pager is the one thing left to set.
import { TerminalConsole } from "../../shell/terminal/terminal-console.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { flag, option } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import type { Kind } from "../framework/operands.ts";

/** Whether each mode leaves the pager on. On Multics, having no page length turns it off too. */
const PAGING_BY_MODE = new Map([
  ["more", true],
  ["^more", false],
  ["^pl", false],
  ["pl0", false],
]);

const modes: Kind<boolean> = {
  label: "STR",
  completions: ["more", "^more"],
  parse(typed) {
    const names = typed.split(",");
    const unknown = names.find((name) => !PAGING_BY_MODE.has(name));
    if (unknown !== undefined) throw new StatusError("bad_mode", `${unknown} (The modes are more and ^more.)`);
    return PAGING_BY_MODE.get(names.at(-1)!)!;
  },
};

export const setTty = command({
  names: ["set_tty", "stty"],
  summary: "Turn the pager on or off, or print the terminal's modes.",
  notes: "The setting lasts until you log out. Put it in your start_up.ec to keep it.",
  controls: {
    modes: option("-modes -md", modes, "With more, output stops after each screenful. With ^more it does not."),
    reset: flag("-reset -rs", "Go back to the modes that the terminal had at login."),
    print: flag("-print -pr", "Print the modes, with the line length and page length. This is the default."),
  },
  examples: example("set_tty -modes ^more -print", "Modes: ^more,ll78,pl24\nr ...", "terminal"),
  async run({ process: { console }, controls, print }) {
    if (!(console instanceof TerminalConsole)) fail("unsupported_terminal", "This process has no terminal.");
    if (controls.reset) console.paging = console.screen !== undefined;
    console.paging = controls.modes ?? console.paging;
    if (controls.print || (controls.modes === undefined && !controls.reset)) {
      await print(`Modes: ${console.paging ? "" : "^"}more,ll${console.lineLength},pl${console.pageLength}`);
    }
  },
});
