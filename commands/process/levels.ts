// Command levels, ready messages, and the end of a process, by logging out or by losing its link.
import { signal } from "../../process/conditions/conditions.ts";
import { ProcessEnded } from "../../process/execution/unwind.ts";
import { SAVED_PROCESS_MINUTES, savedOnDisconnect } from "../../process/io/console.ts";
import { listenerOf } from "../../shell/listener.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { flag } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { integer, optional } from "../framework/operands.ts";

export const start = command({
  names: ["start", "sr"],
  summary: "Resume the work that a quit or an error interrupted.",
  notes: "The interrupted frames are still on the stack, so the work goes on from where it stopped.",
  examples: example("signal pause; string resumed\nstart", "Error: pause condition by signal\nresumed"),
  run: ({ process }) => listenerOf(process).start(),
});

export const release = command({
  names: ["release", "rl"],
  summary: "Abandon interrupted work, and return to the command level below.",
  args: { levels: optional(integer(1), "How many levels to go down. The default is one.") },
  controls: { all: flag("-all -a", "Return to the first level.") },
  examples: example(
    "signal pause; string resumed\nrelease",
    "Error: pause condition by signal\nr ... level 2\nr ...",
    "terminal",
  ),
  run: ({ process, args, controls }) => listenerOf(process).release(controls.all ? Infinity : (args.levels ?? 1)),
});

export const programInterrupt = command({
  names: ["program_interrupt", "pi"],
  summary: "Return to an interrupted program, such as qedx, and have it abandon what it was doing.",
  notes: "It signals the program_interrupt condition. If the program's handler returns, the program is resumed.",
  examples: example("qedx\nr poem\ne pi\n$p\nq", "blue"),
  async run({ process }) {
    if (!(await signal(process, { name: "program_interrupt" })))
      fail("out_of_sequence", "There is no suspended invocation of a subsystem that supports this command.");
    if (listenerOf(process).level > 1) listenerOf(process).start();
  },
});

export const ready = command({
  names: ["ready", "rdy"],
  summary: "Print a ready message: the time, and the processor seconds and page faults since the last one.",
  examples: example("ready", "r ...:... ... ..."),
  run: ({ process }) => listenerOf(process).ready.next(listenerOf(process).level),
});

export const readyOn = command({
  names: ["ready_on", "rdn"],
  summary: "Print a ready message after each command line typed at a terminal.",
  examples: example("ready_off\nready_on; string again", "again\nr ...", "terminal"),
  run: ({ process }) => void (listenerOf(process).ready.enabled = true),
});

export const readyOff = command({
  names: ["ready_off", "rdf"],
  summary: "Stop printing ready messages.",
  examples: example("ready_off; string quiet", "quiet", "terminal"),
  run: ({ process }) => void (listenerOf(process).ready.enabled = false),
});

export const logout = command({
  names: ["logout"],
  summary: "End the process and the session.",
  controls: { brief: flag("-brief -bf", "Print nothing.") },
  examples: example("logout", "Alice.Demo logged out. CPU usage ... seconds, page faults ....", "terminal"),
  async run({ process, controls }) {
    await signal(process, { name: "finish" });
    if (process.console.interactive && !controls.brief) {
      const usage = `${(process.clock.total / 1000).toFixed(3)} seconds, page faults ${process.pageFaults}`;
      await process.switches.userIo.write(`${userId(process.user)} logged out. CPU usage ${usage}.\n`);
    }
    throw new ProcessEnded("logout");
  },
});

export const newProc = command({
  names: ["new_proc"],
  summary: "Replace the process with a fresh one, without logging out.",
  notes: "The process directory, known segments, snapped links and command levels all go.",
  examples: example("change_wdir notes; new_proc\nprint_wdir", ">user_dir_dir>Demo>Alice"),
  async run({ process }) {
    await signal(process, { name: "finish" });
    throw new ProcessEnded("new_proc");
  },
});

const DROPPING = "In the example, ~. makes ssh drop the link, and what follows it is the next login.";

export const saveOnDisconnect = command({
  names: ["save_on_disconnect"],
  summary: "Keep this process if its link drops.",
  notes:
    `The process is kept for ${SAVED_PROCESS_MINUTES} minutes, and goes on with what it was doing. ` +
    "Your next login at a terminal, over SSH or in a browser, offers it. Put this in start_up.ec to have it always.\n\n" +
    DROPPING,
  examples: example(
    "save_on_disconnect\n~.",
    `r ...
You have 1 disconnected process.
  1.  logged in ..., disconnected ..., in >user_dir_dir>Demo>Alice
Please type connect, create (a new process), destroy, or logout.`,
    "terminal",
  ),
  run({ process }) {
    if (!process.console.interactive) fail("unsupported_terminal", "Only a login with a terminal can be saved.");
    savedOnDisconnect.add(process.console);
  },
});

export const noSaveOnDisconnect = command({
  names: ["no_save_on_disconnect"],
  summary: "End this process if its link drops, as is usual.",
  notes: DROPPING,
  examples: example(
    "save_on_disconnect; no_save_on_disconnect\n~.",
    `r ...
Trewa: 1 process. Alice.Demo logged in.
Type "tour" for a guided start, "help" for commands, and "logout" to leave.
r ...`,
    "terminal",
  ),
  run: ({ process }) => void savedOnDisconnect.delete(process.console),
});
