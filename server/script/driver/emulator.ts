// The terminal emulator of the browser page, without a page.
import { createRequire } from "node:module";
import type { Terminal } from "@xterm/headless";

// These two are CommonJS bundles, whose default import differs between Node and tsx.
const require = createRequire(import.meta.url);

export function openEmulator(options: ConstructorParameters<typeof Terminal>[0]): Terminal {
  const xterm = require("@xterm/headless") as typeof import("@xterm/headless");
  const unicode11 = require("@xterm/addon-unicode11") as typeof import("@xterm/addon-unicode11");
  const terminal = new xterm.Terminal({ ...options, allowProposedApi: true });
  terminal.loadAddon(new unicode11.Unicode11Addon());
  terminal.unicode.activeVersion = "11";
  return terminal;
}
