// The edit command.
import type { ProcessView } from "../../../process/view.ts";
import type { FullScreen } from "../../../shell/terminal/full-screen.ts";
import { fail, isStatus, WordedError } from "../../../store/vocabulary/status.ts";
import { option } from "../../framework/controls.ts";
import { command, example } from "../../framework/index.ts";
import { integer, one, pathname } from "../../framework/operands.ts";
import { requireScreen, runView } from "../view.ts";
import { Document } from "./document.ts";
import { EditedFile } from "./edited-file.ts";
import { Editor } from "./editor.ts";

export const edit = command({
  names: ["edit"],
  summary: "Edit a segment on the full screen.",
  notes:
    "Type to insert, and move with the arrow keys. The other keys are shown at the bottom: Ctrl-S saves and Ctrl-X " +
    "leaves. You are warned if someone else changes the segment meanwhile.\n\n" +
    "If the link drops or the process ends, your text is kept in your home directory, in a segment whose name ends in .unsaved, and is " +
    "offered the next time that you edit the same segment. Without a screen, use qedx.",
  args: { path: one(pathname, "The segment. If it does not exist, it is made when you first save.") },
  controls: { line: option("-line -ln", integer(1), "Start at line N.") },
  examples: example(
    "edit poem",
    ` edit  >user_dir_dir>Demo>Alice>poem                            line 1, col 1
   1 red
   2 green
   3 blue
...
 Ctrl-S Save  Ctrl-X Exit  Ctrl-F Find  Ctrl-G Go to line  Ctrl-Z Undo
 Ctrl-Y Redo  Ctrl-K Cut line  Ctrl-U Paste  Ctrl-O Save as`,
    "screen",
  ),
  run: ({ process, args, controls }) => editSegment(process, requireScreen(process, "qedx"), args.path, controls.line),
});

export async function editSegment(process: ProcessView, screen: FullScreen, path: string, line = 1): Promise<void> {
  const file = new EditedFile(process, path);
  const editor = new Editor(process, file, documentOf(await file.load()));
  editor.goToLine(line);
  await editor.offerRecovery();
  editor.recovery.start();
  try {
    await runView(process, screen, editor);
  } catch (error) {
    const report = await finish(process, screen, editor);
    if (report) void process.console.write(`edit: ${report}\n`, "error");
    throw error;
  }
  const report = await finish(process, screen, editor);
  if (report) fail("end_of_info", `The input ended. ${report}`);
}

/** Gives what the user must be told about text that was neither saved nor given up. */
async function finish(process: ProcessView, screen: FullScreen, editor: Editor): Promise<string | void> {
  if (editor.done) return editor.recovery.discard();
  if (process.isHungUp) await editor.takeLastKeys(() => screen.takeKey());
  return editor.recovery.abandon();
}

function documentOf(text: string): Document {
  try {
    return new Document(text);
  } catch (error) {
    throw isStatus(error) ? new WordedError(error.status, `${error.message} Use qedx for this segment.`) : error;
  }
}
