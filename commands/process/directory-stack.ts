// The working directories that change_wdir has been asked to remember. Location 0 is the working directory itself,
// and 1 the one most recently pushed.
import { processLocal } from "../../process/execution/process-local.ts";
import type { ProcessView } from "../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { StatusError, WordedError } from "../../store/vocabulary/status.ts";
import type { Kind } from "../framework/index.ts";

/** A script that pushes in an endless loop must not fill memory. */
export const MAX_PUSHED_DIRECTORIES = 256;

export interface Remembered {
  readonly path: string;
  readonly label?: string | undefined;
}

export const pushedDirectories = processLocal((): Remembered[] => []);

export const directoryLabel: Kind<string> = {
  label: "LABEL",
  parse(typed) {
    if (typed.length <= MAX_NAME_LENGTH && !/^(?:\d|(?:first|f|last|l|all|a|)$)|:/.test(typed)) return typed;
    throw new StatusError("bad_arg", `${typed} cannot be a label.`);
  },
};

/** A number, a label, `last`, or `first`, which is location `least`. */
export function locationOf(process: ProcessView, typed: string, least: 0 | 1): number {
  const pushed = pushedDirectories(process);
  if (pushed.length < least) throw new WordedError("empty_search_list", "Empty stack.");
  if (typed === "first" || typed === "f") return least;
  if (typed === "last" || typed === "l") return pushed.length;
  const isNumber = /^\d+$/.test(typed);
  const location = isNumber ? Number(typed) : pushed.findIndex(({ label }) => label === typed) + 1;
  if (location < (isNumber ? least : 1) || location > pushed.length) throw new StatusError("bad_arg", typed);
  return location;
}

/** Each may also be `all`, or a range such as 1:3. The result is in order, from the top of the stack. */
export function locationsOf(process: ProcessView, typed: readonly string[], least: 0 | 1): number[] {
  const ranges = typed.map((each) =>
    (each === "all" || each === "a" ? ["first", "last"] : each.split(":")).map((end) =>
      locationOf(process, end, least),
    ),
  );
  return [...Array(pushedDirectories(process).length + 1).keys()].filter((location) =>
    ranges.some((ends) => ends.some((end) => end <= location) && ends.some((end) => end >= location)),
  );
}
