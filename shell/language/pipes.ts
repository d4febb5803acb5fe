// Pipes. Components run one after another, and what each writes waits for the next in a segment of the process
// directory. A component that is not a command is a file: it takes the input at its end, and gives all that it holds.
import { callCommand } from "../../process/calls/command-calls.ts";
import { fileReader, type FileWriter, fileWriter } from "../../process/io/devices.ts";
import { readText, withFile } from "../../process/io/files.ts";
import { readFileDescription } from "../../process/io/modules.ts";
import type { Device, Switch } from "../../process/io/switches.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION, type Revision } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { findCommand } from "./find-command.ts";
import { iterate, type WordList } from "./iteration.ts";
import { MAX_LINE_LENGTH } from "./limits.ts";

const DEFAULT_TARGET = "pipeout";

function whileAttached(target: Switch, device: Device | undefined, body: () => Promise<void>): Promise<void> {
  return device ? target.while(device, body) : body();
}

/** A pipe extends a file unless it is told otherwise. What it takes for a file may be a mistyped command. */
function fileNamed(process: ProcessView, typed: string, controls: string[]): { path: string; extend: boolean } {
  try {
    return readFileDescription(process, [typed, "-extend", ...controls]);
  } catch (error) {
    if (!isStatus(error, "badopt")) throw error;
    throw new StatusError("bad_pipe_syntax", `\n${typed} is not a command, and a file does not take ${error.detail}`);
  }
}

export class Pipe {
  private readonly process: ProcessView;
  /** The segments that have been made and not yet deleted. */
  private readonly segments = new Set<string>();
  /** By pathname, the files that have gone into the pipe, which its end may empty only if they are still as they were. */
  private readonly read = new Map<string, Revision>();
  /** The one that holds the output of the last component. */
  private input: string | undefined;

  constructor(process: ProcessView) {
    this.process = process;
  }

  /** Runs a component that has another after it. */
  async runComponent(words: WordList): Promise<void> {
    if (words.pieces === 0) throw new StatusError("bad_pipe_syntax", '\nNothing comes before ";|".');
    const output = joinPath(this.process.directory.path, `pipe_file_${uniqueName()}`);
    this.segments.add(output);
    await this.run(iterate(words.commands), await fileWriter(this.process, output));
    if (this.input) await this.discard(this.input);
    this.input = output;
  }

  async runLastComponent(words: WordList): Promise<void> {
    await this.run(words.pieces === 0 ? [["vfile_", DEFAULT_TARGET]] : iterate(words.commands));
    await this.close();
  }

  /** What has come out of the pipe, as the value of an active string. */
  async value(keepsNewlines: boolean): Promise<string> {
    const text = this.input ? await readText(this.process.gates, this.input, MAX_LINE_LENGTH) : "";
    return keepsNewlines ? text : text.replace(/^\n+|\n$/g, "").replaceAll("\n", " ");
  }

  async close(): Promise<void> {
    for (const path of this.segments) await this.discard(path);
  }

  private async discard(path: string): Promise<void> {
    this.segments.delete(path);
    await unlessStatus(this.process.gates.delete(path, undefined, ANY_REVISION));
  }

  private async run(runs: Iterable<string[]>, output?: FileWriter): Promise<void> {
    const { process } = this;
    const { userInput, userOutput } = process.switches;
    for (const [name = "", ...args] of runs) {
      if (name === "discard_") continue;
      const entry = name === "vfile_" ? undefined : await unlessStatus(findCommand(process, name));
      if (!entry) {
        await this.throughFile(name === "vfile_" ? args : [name, ...args], output);
        continue;
      }
      const input = this.input === undefined ? undefined : await fileReader(process, this.input);
      await whileAttached(userInput, input, () =>
        whileAttached(userOutput, output, () => callCommand(process, entry, args)),
      );
    }
  }

  private async throughFile([typed = "", ...controls]: string[], output: FileWriter | undefined): Promise<void> {
    if (typed === "") throw new StatusError("noarg", "A file in a pipe needs a name.");
    const { path, extend } = fileNamed(this.process, typed, controls);
    const emptying = extend ? undefined : (this.read.get(path) ?? ANY_REVISION);
    if (this.input) await this.copy(this.input, await fileWriter(this.process, path, emptying));
    this.read.delete(path);
    if (output) this.read.set(path, await this.copy(path, output));
  }

  private copy(path: string, to: FileWriter): Promise<Revision> {
    return withFile(this.process.gates, path, async (file) => {
      for await (const piece of file.pieces()) await to.write(piece);
      await to.flush();
      return file.status.revision;
    });
  }
}
