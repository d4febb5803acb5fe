// Redirecting output. Each switch has a stack of attachments; revert_output undoes only those made here.
import { actualSwitch, DISCARD, type FileWriter, fileWriter, synonymFor } from "../../process/io/devices.ts";
import type { Device, Switch } from "../../process/io/switches.ts";
import type { ProcessView } from "../../process/view.ts";
import { executeLine } from "../../shell/language/command-processor.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { flag, repeatable } from "../framework/controls.ts";
import { command, example, usageError } from "../framework/index.ts";
import { ioSwitch, one, optional, pathname, rest } from "../framework/operands.ts";

const redirections = new WeakSet<Device>();

const sources = repeatable(
  "-source_switch -ssw -output_switch -osw",
  ioSwitch,
  "The switch to act on. It may be given more than once. The default is user_output.",
);

/** Attaches to all of the switches or to none. */
function redirect(process: ProcessView, switches: Switch[] | undefined, deviceFor: (source: Switch) => Device): void {
  const made: [Switch, Device][] = [];
  try {
    for (const source of switches ?? [process.switches.userOutput]) {
      const device = deviceFor(source);
      redirections.add(device);
      source.attach(device);
      made.push([source, device]);
    }
  } catch (error) {
    for (const [source, device] of made) source.detach(device);
    throw error;
  }
}

/** The console, by the stream that `source` had at login. */
function terminalFor({ switches }: ProcessView, source: Switch): Device {
  const [console] = (source === switches.errorOutput ? source : switches.userIo).attachments;
  return { ...console, description: "syn_ user_i/o" };
}

/** Once the file refuses a write, output goes to the terminal. The attachment stays, for revert_output to undo. */
function withFallback(process: ProcessView, source: Switch, file: FileWriter): Device {
  let failed = false;
  return {
    ...file,
    async write(text) {
      try {
        if (!failed) return await file.write(text);
      } catch (error) {
        if (!isStatus(error)) throw error;
        failed = process.errorReported = true;
        void process.console.write(
          `file_output: ${error.message}\nThe rest of ${source.name} goes to the terminal.\n`,
          "error",
        );
      }
      await terminalFor(process, source).write?.(text);
    },
  };
}

export const fileOutput = command({
  names: ["file_output", "fo"],
  summary: "Send output to a file, until revert_output.",
  notes:
    "A missing file is made. Append permission is enough to extend one that exists. Redirections stack. " +
    "If the file can take no more, you are told, and the rest of the output comes to the terminal.",
  args: { path: optional(pathname, "The file. The default is output_file in the working directory.") },
  controls: {
    truncate: flag("-truncate -tc", "Empty the file first.", ["-extend", "Add to the file. This is the default."]),
    sources,
  },
  examples: example("file_output log; string first; revert_output; string second [contents log]", "second first"),
  async run({ process, args, controls, notice }) {
    const path = args.path ?? joinPath(process.workingDirectory, "output_file");
    const file = await fileWriter(process, path, controls.truncate ? ANY_REVISION : undefined);
    if (!args.path) await notice(`Writing output into ${path}. Use revert_output to stop.`);
    redirect(process, controls.sources, (source) => withFallback(process, source, file));
  },
});

export const terminalOutput = command({
  names: ["terminal_output", "to"],
  summary: "Send output to the terminal, until revert_output.",
  controls: { sources },
  examples: example("file_output log; terminal_output; string seen; revert_output -all", "seen"),
  run: ({ process, controls }) => redirect(process, controls.sources, (source) => terminalFor(process, source)),
});

export const synOutput = command({
  names: ["syn_output", "so"],
  summary: "Send output to another switch, until revert_output.",
  args: { target_switch: one(ioSwitch, "A switch that is attached for output.") },
  controls: { sources },
  examples: example(
    "syn_output user_output -source_switch error_output; pat error_output",
    "error_output        syn_ user_output",
  ),
  run: ({ process, args: { target_switch: target }, controls }) =>
    redirect(process, controls.sources, (source) => {
      if (!actualSwitch(target, source).device.write)
        throw new StatusError("no_operation", `${target.name} is not attached for output.`);
      return synonymFor(target);
    }),
});

export const revertOutput = command({
  names: ["revert_output", "ro"],
  summary: "Undo the latest file_output, syn_output or terminal_output.",
  controls: {
    all: flag("-all -a", "Undo every redirection: of the switches named, or else of every switch."),
    sources,
  },
  examples: example("file_output log; string unseen; revert_output; string seen", "seen"),
  async run({ process: { switches }, controls, complain, attempt }) {
    const revert = async (source: Switch): Promise<boolean> => {
      const own = source.attachments.filter((device) => redirections.has(device));
      for (const device of controls.all ? own : own.slice(-1)) {
        source.detach(device);
        await attempt(async () => device.flush?.());
      }
      return own.length > 0;
    };
    if (controls.all && !controls.sources) {
      let reverted = false;
      for (const source of switches.all()) if (await revert(source)) reverted = true;
      if (!reverted) await complain("No previous attachments.");
      return;
    }
    for (const source of controls.sources ?? [switches.userOutput]) {
      if (!(await revert(source))) await complain(`No previous attachment of ${source.name}`);
    }
  },
});

export const discardOutput = command({
  names: ["discard_output", "dco"],
  summary: "Run a command line, and throw its output away.",
  args: { command_line: rest("Its words are joined with blanks, and scanned again.", 1) },
  controls: {
    switches: repeatable("-output_switch -osw", ioSwitch, "A switch to silence. The default is user_output."),
  },
  syntax: "{-osw switchname}... command_line",
  wrongCount: usageError,
  examples: example("discard_output string unseen; string seen", "seen"),
  async run({ process, args, controls }) {
    const silence = ([first, ...others]: Switch[]): Promise<unknown> =>
      first ? first.while({ ...DISCARD }, () => silence(others)) : executeLine(process, args.command_line.join(" "));
    await silence([...new Set(controls.switches ?? [process.switches.userOutput])]);
  },
});
