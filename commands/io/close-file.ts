// close_file: for PL/I files, which outlast the program that opened them.
import { closeFiles } from "../../library/pl1/routines/files.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { flag } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { many, text } from "../framework/operands.ts";

export const closeFile = command({
  names: ["close_file", "cf"],
  summary: "Close PL/I files that a program has left open.",
  notes: "A file stays open, at the place that it has reached, after the program that opened it ends.",
  args: { file_names: many(text, "The names by which the program declares them.", 0) },
  controls: { all: flag("-all -a", "Close every open file.") },
  examples: example(
    'string "p: proc; dcl log file; put file (log) list (42); end;" ;| p.pl1\npl1 p; p; close_file log; contents log',
    "PL/1 Trewa\n   42",
  ),
  async run({ process, args, controls, complain }) {
    if (controls.all) await closeFiles(process, undefined);
    else if (args.file_names.length === 0) throw new StatusError("noarg", "Name a file, or give -all.");
    for (const name of controls.all ? [] : args.file_names) {
      if ((await closeFiles(process, name)) === 0) await complain(`No open file is called ${name}.`);
    }
  },
});
