// From a command name to an entry point: `list`, `pile$clear`, or either with a pathname for its segment.
import type { Pointer } from "../../machine/calling/pointer.ts";
import type { ProcessView } from "../../process/view.ts";
import { absolutePathname, entryNameOf, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { fail, isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";

/** Reported without a prefix. */
export class UnknownCommand extends WordedError {
  constructor(message: string) {
    super("seg_not_found", message);
  }
}

export async function findCommand(process: ProcessView, name: string): Promise<Pointer> {
  if (name.trim() === "") fail("noarg", "Blank command name.");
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

/** One-line hints for people who bring Unix habits. They appear only on a terminal. */
const INSTEAD: [unixNames: string, advice: string][] = [
  ["cat more less head tail", "print (pr) shows a segment"],
  ["rm", "delete (dl) removes a segment"],
  ["rmdir", "delete_dir (dd) removes a directory"],
  ["mkdir", "create_dir (cd) makes a directory"],
  ["touch", "create (cr) makes an empty segment"],
  ["exit quit bye logoff", "logout ends the session"],
  ["man info apropos ?", "help NAME describes a command, and help alone lists them"],
  ["echo printf", "string prints its arguments"],
  ["chmod chown", "set_acl (sa) says who may use a segment"],
  ["vi vim nano emacs ed", "edit is a full-screen editor, and qedx a line editor"],
  ["ll", "list (ls) shows a directory, and list -all its subdirectories too"],
  ["grep", "search_segments (ssg) finds the lines that contain a string"],
  ["find", "hunt finds entries by name"],
  ["tree", "print_tree (ptr) draws a directory and all beneath it"],
  ["sort", "sort_seg (ss) sorts the lines of a segment"],
  ["tar ar zip", "archive (ac) keeps several segments in one"],
  ["passwd", "change_password changes your password"],
  ["whoami id", "user name prints your name"],
  ["ps top w", "who lists the people logged in, and monitor shows the machine at work"],
  ["which", "where (wh) finds a command"],
  ["df du", "get_quota shows the space you have used"],
  ["diff", "compare_ascii (cpa) compares two texts"],
];

const HINTS = new Map(INSTEAD.flatMap(([names, advice]) => names.split(" ").map((name) => [name, advice])));

export function hintFor(unknownCommand: string): string | undefined {
  const advice = HINTS.get(unknownCommand);
  return advice && `Hint: ${advice}.`;
}
