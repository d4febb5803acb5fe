// The exec_com command: finds a script and reads how to trace it. The language is in shell/exec-com.
import { runExecCom } from "../../library/run-exec-com.ts";
import type { ProcessView } from "../../process/view.ts";
import {
  LINE_TYPES,
  type LineType,
  traceForm,
  type TraceSetting,
  type TraceSettings,
} from "../../shell/exec-com/tracing.ts";
import { searchFor } from "../../shell/search-paths.ts";
import { entryNameOf, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import type { ControlForm } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { pathname, rest, text } from "../framework/operands.ts";

function readTraceList(process: ProcessView, list: string, on: boolean, previous: TraceSettings): TraceSettings {
  const types: LineType[] = [];
  const setting: TraceSetting = { on };
  for (const word of list.split(",")) {
    const type = LINE_TYPES.find((each) => each === word);
    const form = on ? traceForm(word) : undefined;
    if (type) types.push(type);
    else if (word === "all_types") types.push(...LINE_TYPES);
    else if (form) setting.form = form;
    else if (on && word.startsWith("prefix=")) setting.prefix = word.slice("prefix=".length);
    else if (on && /^(osw|output_switch)=/.test(word))
      setting.output = process.switches.named(word.slice(word.indexOf("=") + 1));
    else fail("bad_arg", `Invalid ${on ? "-trace" : "-no_trace"} keyword: ${word}`);
  }
  const changed = (types.length > 0 ? types : LINE_TYPES).map(
    (type) => [type, { ...previous[type], ...setting }] as const,
  );
  return { ...previous, ...Object.fromEntries(changed) };
}

function traceControl(spellings: string, on: boolean, help: string): ControlForm<TraceSettings> {
  return {
    spellings,
    valueSyntax: "KEYS",
    help,
    read: (following, previous = {}) => readTraceList(following.process, following.take(text), on, previous),
  };
}

async function findScript(process: ProcessView, typed: string): Promise<string> {
  if (typed === "" || /[<>]$/.test(typed)) throw new StatusError("badpath", `No file name given. ${typed}`);
  const path = withSuffix(pathname.parse(typed, process), "ec");
  if (/[<>]/.test(typed)) return path;
  for await (const found of searchFor(process, "exec_com", entryNameOf(path))) return found;
  throw new StatusError("noentry", `${entryNameOf(path)} using exec_com search list.`);
}

export const execCom = command({
  names: ["exec_com", "ec"],
  summary: "Run the command lines in a segment.",
  notes:
    'A script whose first line is "&version 2" has variables (&set), blocks (&do, &end) and condition handlers (&on). ' +
    "Any other is version 1. Both have &1, &2 and so on for the arguments, and the statements &if, &then, &else, " +
    "&goto, &label, &print, &attach, &detach, &quit and &return.\n\n" +
    "Each command line is printed before it runs, until &trace off (version 2) or &command_line off (version 1). " +
    "As an active function, exec_com gives what follows &return.",
  use: "both",
  syntax: "{-control_args} path {ec_args}",
  args: {
    path: rest(
      "The script, with or without its suffix ec, and its arguments. A bare name is looked for by the exec_com search list.",
      1,
    ),
  },
  controls: {
    trace: [
      traceControl(
        "-trace",
        true,
        "Trace, whatever the script says. KEYS, separated by commas, are command, comment, control, input, all_types; " +
          "expanded, unexpanded, both; prefix=STR and osw=SWITCH.",
      ),
      traceControl("-no_trace", false, "Do not trace these types of line, whatever the script says."),
      { spellings: "-trace_default", help: "Trace as the script says. This is the default.", read: () => ({}) },
    ],
  },
  examples: example('string "&print Hello, &1." ;| greet.ec\nexec_com greet world', "Hello, world."),
  async run({
    process,
    args: {
      path: [typed = "", ...args],
    },
    controls: { trace },
    asFunction,
  }) {
    const value = await runExecCom(process, await findScript(process, typed), { args, asFunction, trace });
    return asFunction ? value : undefined;
  },
});
