// Whether a process outlasts its connection.
import { SAVED_PROCESS_MINUTES, setSaveOnDisconnect } from "../../process/io/disconnection.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { command } from "../framework/index.ts";

const DROPPING = "In the example, ~. makes ssh drop the link, and what follows it is the next login.";

export const saveOnDisconnect = command({
  names: ["save_on_disconnect"],
  summary: "Keep this process if its link drops.",
  notes:
    `The process is kept for ${SAVED_PROCESS_MINUTES} minutes, and goes on with what it was doing. ` +
    "Your next login at a terminal, over SSH or in a browser, offers it. Put this in start_up.ec to have it always.\n\n" +
    DROPPING,
  examples: [
    {
      type: "save_on_disconnect\n~.",
      shows: `r ...
You have 1 disconnected process.
  1.  logged in ..., disconnected ..., in >user_dir_dir>Demo>Alice
Please type connect, create (a new process), destroy, or logout.`,
      needs: "terminal",
    },
  ],
  run({ process }) {
    if (!process.console.interactive)
      throw new WordedError("unsupported_terminal", "Only a login with a terminal can be saved.");
    setSaveOnDisconnect(process, true);
  },
});

export const noSaveOnDisconnect = command({
  names: ["no_save_on_disconnect"],
  summary: "End this process if its link drops, as is usual.",
  notes: DROPPING,
  examples: [
    {
      type: "save_on_disconnect; no_save_on_disconnect\n~.",
      shows: `r ...
Trewa: 1 process. Alice.Demo logged in.
Type "tour" for a guided start, "help" for commands, and "logout" to leave.
r ...`,
      needs: "terminal",
    },
  ],
  run: ({ process }) => setSaveOnDisconnect(process, false),
});
