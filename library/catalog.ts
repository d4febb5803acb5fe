// The system subroutines, by the headings of their page in the manual.
import type { BuiltInSegment } from "../process/library.ts";
import { segmentsOf, type Subroutine, type Variable } from "./framework/subroutine.ts";
import { OPERATOR_ENTRIES } from "./pl1/routines/index.ts";
import { archives } from "./subroutines/archives.ts";
import { bigLetters } from "./subroutines/big-letters.ts";
import { argumentEntries } from "./subroutines/command-arguments.ts";
import { conditions, interrupts } from "./subroutines/conditions.ts";
import { calls } from "./subroutines/control.ts";
import { integers, numbers } from "./subroutines/conversions.ts";
import { copying } from "./subroutines/copying.ts";
import { clocks, dateParts, dateTexts } from "./subroutines/dates.ts";
import { deletion } from "./subroutines/deletion.ts";
import { convertStatusCode, errorTable, reporters } from "./subroutines/errors.ts";
import { files } from "./subroutines/files.ts";
import { accessEntries } from "./subroutines/hardcore/access.ts";
import { addressSpace } from "./subroutines/hardcore/address-space.ts";
import { changes } from "./subroutines/hardcore/changes.ts";
import { entryTypes } from "./subroutines/hardcore/entry-types.ts";
import { stars } from "./subroutines/hardcore/star.ts";
import { statuses } from "./subroutines/hardcore/status.ts";
import { identity } from "./subroutines/identity.ts";
import { attachments } from "./subroutines/io/attachments.ts";
import { standardSwitches, transfers } from "./subroutines/io/transfers.ts";
import { generalForms, stringMakers, writers } from "./subroutines/ioa.ts";
import { equalNames, starNames } from "./subroutines/name-conventions.ts";
import { expansions } from "./subroutines/pathnames.ts";
import { queries } from "./subroutines/questions.ts";
import { areas, scratchSegments, systemConstants } from "./subroutines/scratch.ts";
import { sorts } from "./subroutines/sorting.ts";
import { standalone } from "./subroutines/standalone.ts";
import { strings, textEntries } from "./subroutines/text.ts";
import { values } from "./subroutines/values.ts";
import { virtualPointers } from "./subroutines/virtual-pointers.ts";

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
