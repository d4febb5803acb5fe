// From a command name to an entry point: `list`, `pile$clear`, or either with a pathname for its segment.
import type { Pointer } from "../../machine/calling/pointer.ts";
import type { ProcessView } from "../../process/view.ts";
import { absolutePathname, entryNameOf, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { hintFor } from "./hints.ts";

/** Reported without a prefix. */
export class UnknownCommand extends WordedError {
  constructor(message: string) {
    super("seg_not_found", message);
  }
}

export async function findCommand(process: ProcessView, name: string): Promise<Pointer> {
  if (name.trim() === "") throw new WordedError("noarg", "Blank command name.");
  const dollar = name.indexOf("$", name.lastIndexOf(">") + 1);
  const segment = dollar < 0 ? name : name.slice(0, dollar);
  const path = /[<>]/.test(segment) ? absolutePathname(segment, process.workingDirectory) : undefined;
  const entry = dollar < 0 ? entryNameOf(path ?? segment) : name.slice(dollar + 1);
  if (!path && segment.length > MAX_NAME_LENGTH) throw new StatusError("entlong", segment);
  try {
    if (entry === "") throw new StatusError("no_ext_sym");
    return await (path ? process.linker.entryByPathname(path, entry) : process.linker.commandEntry(segment, entry));
  } catch (error) {
    if (isStatus(error, "seg_not_found", "noentry")) {
      const hint = process.console.interactive ? hintFor(name) : undefined;
      throw new UnknownCommand(`Segment ${entryNameOf(path ?? segment)} not found.${hint ? `\n${hint}` : ""}`);
    }
    if (isStatus(error, "bad_segment"))
      throw new UnknownCommand(`Segment ${path ?? segment} cannot be run. ${error.detail}`);
    if (isStatus(error, "no_ext_sym"))
      throw new UnknownCommand(`Entry point ${entry} not found in segment ${entryNameOf(path ?? segment)}.`);
    throw isStatus(error) ? error.withDetail(`${error.detail} ${path ?? segment}`.trim()) : error;
  }
}
