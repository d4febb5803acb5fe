// Whether a process outlasts its connection.
import { SAVED_PROCESS_MINUTES, setSaveOnDisconnect } from "../../process/io/disconnection.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { command } from "../framework/index.ts";

export const saveOnDisconnect = command({
  names: ["save_on_disconnect"],
  summary: "Keep this process if its link drops.",
  notes:
    `The process is kept for ${SAVED_PROCESS_MINUTES} minutes, and goes on with what it was doing. ` +
    "Your next login at a terminal, over SSH or in a browser, offers it. Put this in start_up.ec to have it always.",
  examples: [{ type: "save_on_disconnect", needs: "terminal" }],
  run({ process }) {
    if (!process.console.interactive)
      throw new WordedError("unsupported_terminal", "Only a login with a terminal can be saved.");
    setSaveOnDisconnect(process, true);
  },
});

export const noSaveOnDisconnect = command({
  names: ["no_save_on_disconnect"],
  summary: "End this process if its link drops, as is usual.",
  examples: ["no_save_on_disconnect"],
  run: ({ process }) => setSaveOnDisconnect(process, false),
});
