// The qedx command, which joins the editor to a process's switches, files and conditions, and to the recovery of
// unsaved text.
import { Recovery, type UnsavedText } from "../../library/editor-recovery.ts";
import { absoluteSourcePathname } from "../../library/files/sources.ts";
import { establish } from "../../process/conditions/conditions.ts";
import { processLocal } from "../../process/execution/process-local.ts";
import { describeCopies, type Origin } from "../../process/io/recovery-copies.ts";
import type { ProcessView } from "../../process/view.ts";
import { executeLine } from "../../shell/language/command-processor.ts";
import { encodeText } from "../../shell/terminal/characters.ts";
import { textOfKey } from "../../shell/terminal/key-decoder.ts";
import { TerminalConsole } from "../../shell/terminal/terminal-console.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { concerning, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { flag, option } from "../framework/controls.ts";
import { command, type Context } from "../framework/index.ts";
import { optional, rest } from "../framework/operands.ts";
import { sourcePathname, suffixedSourcePathname } from "../framework/storage-arguments.ts";
import type { TextBuffer } from "./buffers.ts";
import { type EditorIo, EndOfInput, Interrupted, QuitUnasked, RequestError } from "./editor-io.ts";
import { load } from "./file-requests.ts";
import { KnownFiles } from "./known-files.ts";
import { obeyRequests, unsavedBuffers } from "./requests.ts";
import { Workspace } from "./workspace.ts";

const invocationsOf = processLocal(() => new Set<Workspace>());

export const qedx = command({
  names: ["qedx", "qx"],
  summary: "Edit text a line at a time, by typed requests or by a macro.",
  syntax: "{-control_args} {macro_path} {macro_args}",
  notes: `A request is a letter after up to two addresses, and a line may hold several. An address is a line number, . for the current line, $ for the last or /pattern/ for the next that matches, with any +N or -N after it. Between two addresses, a semicolon makes the second start from the first and a comma does not.

  a, i, c      append after, insert before or change; end the text with \\f
  p, d, =      print, delete, or print the line number
  s/old/new/   replace every match; & in new stands for the match
  gX/pattern/  do X (p, d or =) to matching lines; v takes the others
  r, w {path}  read or write a file; by default, the buffer's own
  W {path}     write, even over a change that someone else has made
  b(X), m(X)   switch to buffer X, or move lines to it; x lists the buffers
  e line       run a command line
  n, "         do nothing; ignore the rest of the line
  q, qf        quit; qf and Q do not ask about unwritten changes

In a pattern, . is any character, * repeats the one before it, and ^ and $ are the ends of a line. With text after it, .* takes as little as it can. // is the last pattern again.

Anywhere in the input, \\b(X) stands for the text of buffer X, \\r for a line read from the terminal, and \\c takes away the meaning of the next character. A search or substitution that fails inside a buffer returns from that buffer. After a quit, program_interrupt abandons the request and returns to the editor.

A w is refused if someone else has changed the file since you read or wrote it. If the link drops or the editor is abandoned, each unwritten buffer is kept in your home directory, in a segment whose name ends in .unsaved.`,
  args: {
    macro_path: optional(suffixedSourcePathname("qedx"), "Requests to obey first. The suffix .qedx is implied."),
    macro_args: rest("Each becomes a line of the buffer named args."),
  },
  controls: {
    pathname: option("-pathname -pn", sourcePathname, "Read this file into buffer 0 first."),
    anyPath: flag("-rw_path", "Let r and w take a pathname. This is the default.", [
      "-no_rw_path",
      "Let r and w use only the file given with -pathname.",
    ]),
  },
  examples: [
    { type: "qedx\nr poem\n/green/s/green/gold/\n1,$p\nw\nq", shows: "red\ngold\nblue" },
    { type: "qedx\na\nFirst line.\n\\f\nw letter\nq\nprint letter -no_header", shows: "First line." },
  ],
  async run(context) {
    const { process, args, controls } = context;
    if (controls.anyPath === false && controls.pathname === undefined)
      throw new StatusError("inconsistent", '"-no_rw_path" must be used with "-pathname".');
    const invocations = invocationsOf(process);
    if (invocations.size > 0 && !(await context.confirm(recursionQuestion(invocations.size)))) return;
    const files = new KnownFiles(process);
    const recovery: Recovery = new Recovery(process, () => unsavedTexts(workspace, files));
    const workspace = new Workspace(ioFor(context, files, recovery));
    workspace.pathnamesAllowed = controls.anyPath ?? true;
    invocations.add(workspace);
    if (process.console.interactive) recovery.start();
    let keepsText = true;
    try {
      if (args.macro_path === undefined) await mentionCopies(context, recovery, NAMELESS);
      if (controls.pathname !== undefined) await preload(workspace, controls.pathname);
      if (args.macro_path !== undefined) await prepareMacro(workspace, args.macro_path, args.macro_args);
      establish(process, "program_interrupt", () => Promise.reject(new Interrupted()));
      const unsaved = await edit(workspace, process);
      // A script that merely stops needs no recovery copy, since it can be run again.
      keepsText = unsaved.some((buffer) => process.console.interactive || files.wasRefused(buffer));
      const names = unsaved.map(({ name }) => `(${name})`).join(" ");
      if (names !== "") throw new StatusError("end_of_info", `Changes to ${names} were not written.`);
    } catch (error) {
      throw error instanceof RequestError
        ? new WordedError("request_not_recognized", error.message.replace("qedx: ", ""))
        : error;
    } finally {
      invocations.delete(workspace);
      const report = await (keepsText ? recovery.abandon() : recovery.discard());
      if (report) void process.console.write(`qedx: ${report}\n`, "error");
    }
  },
});

function recursionQuestion(count: number): string {
  const invocations = count > 1 ? `are ${count} suspended invocations` : "is 1 suspended invocation";
  return `There ${invocations} of qedx in your process.\nDo you wish to continue?`;
}

async function preload({ io, buffer }: Workspace, path: string): Promise<void> {
  load(io, buffer, 0, await concerning(`-pathname ${path}`, io.readFile(path, buffer)), path);
}

async function prepareMacro({ io, buffers, input }: Workspace, path: string, args: string[]): Promise<void> {
  const macro = await concerning(`Macro file: ${path}`, io.readFile(path));
  load(io, buffers.findOrMake("exec"), 0, decodeSourceText(macro));
  if (args.length > 0) load(io, buffers.findOrMake("args"), 0, `${args.join("\n")}\n`);
  input.prime("\\b(exec)");
}

/**
 * Gives the buffers that were neither written nor given up. The end of input is a `q` at a terminal, unless the
 * question of that `q` meets the end of input too. Elsewhere nobody can be asked.
 */
async function edit(workspace: Workspace, process: ProcessView): Promise<TextBuffer[]> {
  for (;;) {
    try {
      await obeyRequests(workspace);
      return [];
    } catch (error) {
      if (!(error instanceof EndOfInput || error instanceof QuitUnasked)) throw error;
      // A hang-up ends the input too, and must not pass for the end of a script.
      await process.checkpoint();
      const unsaved = unsavedBuffers(workspace);
      if (unsaved.length === 0 || !process.console.interactive || error instanceof QuitUnasked) return unsaved;
      workspace.input.abandon();
      workspace.input.prime("q");
    }
  }
}

function ioFor(context: Context, files: KnownFiles, recovery: Recovery): EditorIo {
  const { process, write, complain, confirm } = context;
  const { userInput, userIo } = process.switches;
  return {
    checkpoint: () => process.checkpoint(),
    async readLine() {
      const line = await userInput.readLine();
      if (line !== undefined) recovery.noticeUser();
      return line;
    },
    takeLastKeys: () => takeLastKeys(process),
    discardTypeAhead() {
      if (userInput.attachments.length === 1) process.console.discardTypeAhead?.();
    },
    write,
    complain,
    async confirm(question, preamble = "") {
      await userIo.write(preamble);
      return confirm(question);
    },
    absolutePathname: (typed) => absoluteSourcePathname(typed, process.workingDirectory),
    async readFile(path, buffer) {
      try {
        return await files.read(path, buffer);
      } finally {
        if (buffer) await mentionCopies(context, recovery, files.originOf(path));
      }
    },
    writeFile: (path, text, buffer, forced) => recovery.saving(buffer, () => files.write(path, text, buffer, forced)),
    saved: () => recovery.tidy(),
    quitsUnasked: (unsaved) => !isTyped(process) && unsaved.some((buffer) => files.wasRefused(buffer)),
    execute: (line) =>
      files.followingOwnChanges(async () => {
        await executeLine(process, line);
      }),
    took: (characters) => process.holdings.take(characters),
    textHeld: () => [...invocationsOf(process)].reduce((sum, { textHeld }) => sum + textHeld, 0),
  };
}

/** What the copies of buffers without a pathname are named for. */
const NAMELESS: Origin = { path: ">qedx_buffer" };

function unsavedTexts({ buffers }: Workspace, files: KnownFiles): UnsavedText[] {
  const unsaved = buffers.all().filter(({ modified, text, typing }) => typing || (modified && text !== ""));
  return unsaved.map((buffer) => {
    const { changes, changedAt, defaultPath } = buffer;
    const origin = defaultPath === undefined ? NAMELESS : files.originOf(defaultPath);
    return { source: buffer, origin, changes, changedAt, contents: () => buffer.textWithTyping };
  });
}

/** Whether the requests come from a person at a terminal. */
function isTyped({ console, switches }: ProcessView): boolean {
  return console.interactive && switches.userInput.attachments.length === 1;
}

/** A script is told nothing, so that its output does not depend on what was left. */
async function mentionCopies({ process, notice }: Context, recovery: Recovery, origin: Origin): Promise<void> {
  const copies = isTyped(process) ? await recovery.leftOf(origin) : [];
  if (copies.length === 0) return;
  const what = origin === NAMELESS ? "unsaved text" : `unsaved changes to ${origin.path}`;
  await notice(`You left ${what} in ${describeCopies(copies)}.\nRead a copy with r, and delete it when you are done.`);
}

function takeLastKeys(process: ProcessView): string {
  const { console } = process;
  if (!process.isHungUp || !isTyped(process) || !(console instanceof TerminalConsole)) return "";
  let text = "";
  for (let key; (key = console.screen?.takeKey());) text += textOfKey(key) ?? "";
  return encodeText(text);
}
