// The system subroutines, by the headings of their page in the manual.
import type { BuiltInSegment } from "../../process/library.ts";
import { OPERATOR_ENTRIES } from "../pl1/runtime/entries/index.ts";
import { archives } from "./archives.ts";
import { areas } from "./areas.ts";
import { bigLetters } from "./big-letters.ts";
import { clocks } from "./clocks.ts";
import { argumentEntries } from "./command-arguments.ts";
import { conditions } from "./conditions.ts";
import { calls } from "./control.ts";
import { integers, numbers } from "./conversions.ts";
import { copying } from "./copying.ts";
import { dateParts } from "./date-parts.ts";
import { dateTexts } from "./dates.ts";
import { deletion } from "./deletion.ts";
import { convertStatusCode, errorTable, reporters } from "./errors.ts";
import { files } from "./files.ts";
import { segmentsOf, type Subroutine, type Variable } from "./framework/subroutine.ts";
import { accessEntries } from "./hardcore/access.ts";
import { addressSpace } from "./hardcore/address-space.ts";
import { changes } from "./hardcore/changes.ts";
import { entryTypes } from "./hardcore/entry-types.ts";
import { interrupts } from "./hardcore/interrupts.ts";
import { stars } from "./hardcore/star.ts";
import { statuses } from "./hardcore/status.ts";
import { identity } from "./identity.ts";
import { attachments } from "./io/attachments.ts";
import { standardSwitches, transfers } from "./io/transfers.ts";
import { generalForms, stringMakers, writers } from "./ioa.ts";
import { equalNames, starNames } from "./name-conventions.ts";
import { expansions } from "./pathnames.ts";
import { queries } from "./questions.ts";
import { scratchSegments } from "./scratch.ts";
import { sorts } from "./sorting.ts";
import { standalone } from "./standalone.ts";
import { strings } from "./strings.ts";
import { systemConstants } from "./sys-info.ts";
import { textEntries } from "./text.ts";
import { values } from "./values.ts";
import { virtualPointers } from "./virtual-pointers.ts";

export const SUBROUTINE_GROUPS: Record<string, (Subroutine | Variable)[]> = {
  "Formatted output": [...writers, ...stringMakers, ...generalForms],
  "Errors and questions": [...reporters, convertStatusCode, ...queries],
  "Command arguments": argumentEntries,
  "Standalone invocations": standalone,
  "Calls and command lines": calls,
  Conditions: [...conditions, ...interrupts],
  "Input and output": [...standardSwitches, ...transfers, ...attachments],
  "Pathnames and names": [...expansions, ...starNames, ...equalNames],
  "Files and scratch storage": [...files, ...archives, ...scratchSegments, ...areas, ...systemConstants],
  "The address space": addressSpace,
  "Entries and their attributes": [...statuses, ...stars, ...entryTypes, ...changes, ...copying, ...deletion],
  Access: accessEntries,
  "The user and the process": identity,
  "Named values": values,
  "Dates and times": [...clocks, ...dateTexts, ...dateParts],
  Conversions: [...integers, ...numbers, ...strings, ...virtualPointers],
  "Sorting and text": [...sorts, ...textEntries, ...bigLetters],
};

export const SUBROUTINE_SEGMENTS: BuiltInSegment[] = segmentsOf([
  ...Object.values(SUBROUTINE_GROUPS).flat(),
  ...errorTable,
  ...OPERATOR_ENTRIES,
]);
