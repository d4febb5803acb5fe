// Pointers and entries as a user types them: `path`, `name$symbol`, `path|12` or `240|12(9)`, with numbers in octal.
import { addBits, isNull, NULL_POINTER, type Pointer, pointerTo } from "../../machine/calling/pointer.ts";
import { absolutePathname, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { code, entryValue, pointer, result, text } from "../framework/parameters.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";

const VIRTUAL_POINTER = /^([^$|]{1,200})(?:([$|])([^()]{0,256})(?:\((\d{1,2})\))?)?$/;

async function locate(
  { process, gates }: SubroutineContext,
  typed: string,
  asEntry: boolean,
  from = NULL_POINTER,
): Promise<Pointer> {
  const [, segment, mark, after = "", bit = "0"] = VIRTUAL_POINTER.exec(typed.trim()) ?? [];
  if (segment === undefined) throw new StatusError("bad_conversion", typed);
  const isOffset = /^[0-7]{0,6}$/.test(after) && (mark !== undefined || !asEntry);
  const offsetFrom = (base: Pointer): Pointer => addBits({ ...base, word: parseInt(after || "0", 8) }, Number(bit));
  if (isOffset && mark === "|" && /^(-1|[0-7]{1,5})$/.test(segment))
    return offsetFrom(segment === "-1" ? NULL_POINTER : pointerTo(parseInt(segment, 8)));

  const isPath = /[<>]/.test(segment) || mark === "|" || (mark === undefined && !asEntry);
  const path = absolutePathname(segment, process.workingDirectory);
  if (isPath && isOffset) return offsetFrom(pointerTo((await gates.initiate(path)).number));
  if (isPath) return process.linker.entryByPathname(path, after || entryNameOf(path));
  const found = await process.linker.findSymbol(
    { name: segment, from: from.segment },
    isOffset ? "" : after || segment,
  );
  return isOffset ? offsetFrom(found) : found;
}

export const virtualPointers = [
  subroutine(
    "cv_ptr_",
    "Reads a pointer: `path`, `name$symbol`, or a path or segment number, a bar and an offset.",
    { typed: text, code, at: result(pointer) },
    async (call) => ({ at: await locate(call, call.typed, false) }),
  ),
  subroutine(
    "cv_ptr_$terminate",
    "Ends the use of a segment that cv_ptr_ made known.",
    { at: pointer },
    async ({ process, gates, at }) => {
      if (!isNull(at) && at.ring <= process.ring) await unlessStatus(gates.terminateUse(at.segment));
    },
  ),
  subroutine(
    "cv_entry_",
    "Reads the name of an entry point.",
    { typed: text, from: pointer, code, entry: result(entryValue) },
    async (call) => ({ entry: { code: await locate(call, call.typed, true, call.from), environment: NULL_POINTER } }),
  ),
];
