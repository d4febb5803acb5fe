// abbrev puts itself between the listener and the command processor.
import { reportError } from "../../process/io/command-errors.ts";
import type { ProcessView } from "../../process/view.ts";
import { runCommandLine, typedLines } from "../../shell/language/command-processor.ts";
import { trimWhite } from "../../shell/language/white-space.ts";
import { fail, isStatus } from "../../store/vocabulary/status.ts";
import { option, toggle } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { describeRequest, REQUESTS, runRequest } from "./abbrev-requests.ts";
import { abbrevState, escapeCharacter, expandAbbreviations, profilePathname, useProfile } from "./abbreviations.ts";

/** A profile that can no longer be read turns expansion off, or no command could be typed to put it right. */
async function expand(process: ProcessView, line: string): Promise<string> {
  const state = abbrevState(process);
  const profile = await state.profile.read().catch((error: unknown) => {
    if (!isStatus(error)) throw error;
    typedLines(process).run = runCommandLine;
    throw error.withDetail(`${error.detail}\nAbbreviations are now off, and the line has not been run.`);
  });
  const expanded = await expandAbbreviations(process, profile, line);
  if (state.memory) state.memory.line = expanded;
  return expanded;
}

async function processLine(process: ProcessView, line: string): Promise<boolean> {
  const typed = trimWhite(line);
  const request = typed.startsWith(abbrevState(process).escape) ? typed.slice(1) : undefined;
  try {
    if (request === undefined) return await runCommandLine(process, await expand(process, line));
    if (/^[ \t]/.test(request)) return await runCommandLine(process, request);
    await (request === "" ? process.switches.userOutput.write("abbrev\n") : runRequest(process, request));
    return true;
  } catch (error) {
    if (!isStatus(error)) throw error;
    await reportError(process, "abbrev", error);
    return false;
  }
}

export const abbrev = command({
  names: ["abbrev", "ab"],
  summary: "Expand abbreviations in command lines.",
  notes: [
    "Abbreviations are kept in a profile, which at first is Person.profile in your home directory. A name has up to " +
      "eight characters, and is not expanded inside quotes. Put abbrev in your start_up.ec to have them at every login. " +
      "As a function it tells whether expansion is on.",
    "A line that begins with a period is a request. After a period and a blank, the rest is run without expansion.",
    ...REQUESTS.map((request) => describeRequest(request)),
  ].join("\n\n"),
  use: "both",
  controls: {
    on: toggle("-on", "-off", "Expand abbreviations", "on"),
    profile: option("-profile -pf", profilePathname, "Use this profile."),
    escape: option("-escape -esc", escapeCharacter, "Begin requests with this character, not a period."),
  },
  examples: example(
    "abbrev\n.ab hi string Hello\nhi there",
    "abbrev: Profile >user_dir_dir>Demo>Alice>Alice.profile created.\nHello there",
  ),
  async run({ process, controls, asFunction }) {
    const state = abbrevState(process);
    if (asFunction && Object.keys(controls).length > 0) fail("wrong_no_of_args", "Usage: [abbrev]");
    if (asFunction) return typedLines(process).run === processLine;
    const { on = true, profile, escape = state.escape } = controls;
    if ((on || profile) && !(await useProfile(process, profile ?? state.profile.path))) return undefined;
    state.escape = escape;
    typedLines(process).run = on ? processLine : runCommandLine;
    return undefined;
  },
});
