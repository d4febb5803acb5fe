// The I/O modules that an attach description can name, for iox_, PL/I's open statement and pipes:
//   vfile_ PATH {-extend|-truncate}    an unstructured file      syn_ SWITCH    another switch      discard_    nowhere
import { absolutePathname } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import type { ReadOptions } from "./console.ts";
import { DISCARD, fileReader, type FileUser, fileWriter, synonymFor } from "./devices.ts";
import type { Device, Switches } from "./switches.ts";

/** By Multics' numbers for them, from 1. The modes for records come after these. */
export const OPENING_MODES = ["stream_input", "stream_output", "stream_input_output"] as const;
export type OpeningMode = (typeof OPENING_MODES)[number];

const MAX_DESCRIPTION_LENGTH = 512;

/** For each control argument of vfile_, whether it keeps what the file holds. */
const EXTENDS = new Map([
  ["-extend", true],
  ["-append", true],
  ["-truncate", false],
  ["-tc", false],
]);

type Attacher = FileUser & { readonly switches: Switches; readonly workingDirectory: string };

/** Reads what follows `vfile_`. Output replaces the file unless it is to `extend` it, and the last word on that counts. */
export function readFileDescription(
  process: Attacher,
  [typed = "", ...controls]: string[],
): { path: string; extend: boolean } {
  const wrong = controls.find((control) => !EXTENDS.has(control));
  if (wrong !== undefined) throw new StatusError("badopt", wrong);
  return {
    path: absolutePathname(typed, process.workingDirectory),
    extend: EXTENDS.get(controls.at(-1) ?? "") ?? false,
  };
}

/** A device that must be opened before it is used. */
export class Attachment implements Device {
  readonly description: string;
  mode: OpeningMode | undefined;
  opened: Device | undefined;
  private readonly connect: (mode: OpeningMode) => Promise<Device>;

  constructor(description: string, connect: (mode: OpeningMode) => Promise<Device>) {
    this.description = description;
    this.connect = connect;
  }

  async open(mode: OpeningMode): Promise<void> {
    this.opened = await this.connect(mode);
    this.mode = mode;
  }

  async close(): Promise<void> {
    const { opened } = this;
    this.opened = this.mode = undefined;
    await opened?.flush?.();
  }

  async write(text: string): Promise<void> {
    if (!this.opened?.write) throw new StatusError(this.opened ? "no_operation" : "not_open", this.description);
    await this.opened.write(text);
  }

  async readLine(options?: ReadOptions): Promise<string | undefined> {
    if (!this.opened?.readLine) throw new StatusError(this.opened ? "no_operation" : "not_open", this.description);
    return this.opened.readLine(options);
  }
}

function fileAttachment(process: Attacher, words: string[]): Attachment {
  const { path, extend } = readFileDescription(process, words);
  const { ring } = process;
  return new Attachment(`vfile_ ${path}${extend ? " -extend" : ""}`, (mode) => {
    // An inner ring would open with its own access a file that an outer ring chose.
    if (process.ring < ring) throw new StatusError("bad_ring_brackets");
    if (mode === "stream_input_output") throw new StatusError("incompatible_attach");
    return mode === "stream_input"
      ? fileReader(process, path)
      : fileWriter(process, path, extend ? undefined : ANY_REVISION);
  });
}

export function deviceFor(process: Attacher, description: string): Device {
  if (description.length > MAX_DESCRIPTION_LENGTH) throw new StatusError("bigarg");
  const [module, first, ...options] = (description.match(/(?:"[^"]*"|[^\s"])+/g) ?? []).map((word) =>
    word.replace(/^"(.*)"$/s, "$1").replaceAll('""', '"'),
  );
  if (module === "discard_") return new Attachment(module, () => Promise.resolve(DISCARD));
  if (module !== "vfile_" && module !== "syn_")
    throw new StatusError("seg_not_found", "The I/O modules are vfile_, syn_ and discard_.");
  if (first === undefined) throw new StatusError("noarg", description);
  if (module === "syn_") return synonymFor(process.switches.named(first));
  return fileAttachment(process, [first, ...options]);
}

/** Undefined while the device is closed. */
export function openingOf(device: Device): OpeningMode | undefined {
  if (device instanceof Attachment) return device.mode;
  return OPENING_MODES[Number("readLine" in device) + 2 * Number("write" in device) - 1];
}
