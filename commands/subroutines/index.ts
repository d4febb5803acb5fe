// The system subroutines, by the headings of their page in the manual.
import type { BuiltInSegment } from "../../process/library.ts";
import { OPERATOR_ENTRIES } from "../pl1/runtime/entries/index.ts";
import { areas } from "./areas.ts";
import { argumentEntries } from "./command-arguments.ts";
import { conditions } from "./conditions.ts";
import { calls } from "./control.ts";
import { integers, names, numbers } from "./conversions.ts";
import { clocks, dateParts, dateTexts } from "./dates.ts";
import { convertStatusCode, errorTable, reporters } from "./errors.ts";
import { files } from "./files.ts";
import { segmentsOf, type Subroutine, type Variable } from "./framework/subroutine.ts";
import { addressSpace } from "./hardcore/address-space.ts";
import { changes } from "./hardcore/changes.ts";
import { statuses } from "./hardcore/status.ts";
import { identity } from "./identity.ts";
import { attachments, standardSwitches, transfers } from "./io/iox.ts";
import { generalForms, stringMakers, writers } from "./ioa.ts";
import { equalNames, expansions, starNames } from "./pathnames.ts";
import { queries } from "./questions.ts";
import { scratchSegments } from "./scratch.ts";
import { standalone } from "./standalone.ts";

export const SUBROUTINE_GROUPS: Record<string, (Subroutine | Variable)[]> = {
  "Formatted output": [...writers, ...stringMakers, ...generalForms],
  "Errors and questions": [...reporters, convertStatusCode, ...queries],
  "Command arguments": argumentEntries,
  "Standalone invocations": standalone,
  "Calls and command lines": calls,
  Conditions: conditions,
  "Input and output": [...standardSwitches, ...transfers, ...attachments],
  "Pathnames and names": [...expansions, ...starNames, ...equalNames],
  "Files and scratch storage": [...files, ...scratchSegments, ...areas],
  "The address space": addressSpace,
  "Entries and their attributes": [...statuses, ...changes],
  "The user and the process": identity,
  "Dates and times": [...clocks, ...dateTexts, ...dateParts],
  Conversions: [...integers, ...numbers, ...names],
};

export const SUBROUTINE_SEGMENTS: BuiltInSegment[] = segmentsOf([
  ...Object.values(SUBROUTINE_GROUPS).flat(),
  ...errorTable,
  ...OPERATOR_ENTRIES,
]);
