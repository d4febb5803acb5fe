// Every built-in command, by family. A family's module exports its commands, singly or in lists, and nothing else.
import * as absentee from "./absentee/requests.ts";
import * as access from "./access/index.ts";
import * as admin from "./admin/administration.ts";
import * as archive from "./archive/index.ts";
import * as communication from "./communication/index.ts";
import * as control from "./control/index.ts";
import * as dates from "./dates/index.ts";
import * as debug from "./debug/index.ts";
import * as editing from "./editing/qedx.ts";
import type { Command, Family } from "./framework/index.ts";
import * as functions from "./functions/index.ts";
import { helpCommands } from "./help/help.ts";
import * as io from "./io/index.ts";
import * as learning from "./learning/index.ts";
import * as pl1 from "./pl1/index.ts";
import * as process from "./process/index.ts";
import * as screen from "./screen/index.ts";
import * as storage from "./storage/index.ts";
import * as text from "./text/index.ts";
import * as values from "./values/index.ts";

function family(title: string, exported: Record<string, Command | readonly Command[]>): Family {
  // Loaders differ in the order of a module's exports, and the manual is made from this list.
  const names = Object.keys(exported).sort();
  return { title, commands: names.flatMap((name) => exported[name] ?? []) };
}

/** In the order that list_help shows: files and people, then programs, then what scripts are made of. */
export const FAMILIES: readonly Family[] = [
  family("Help", { help: helpCommands(() => FAMILIES), ...learning }),
  family("Segments and directories", storage),
  family("Editing", editing),
  family("The full screen", screen),
  family("Access", access),
  family("Other people", communication),
  family("Your process", process),
  family("Compiling", pl1),
  family("Debugging", debug),
  family("Sorting, comparing and searching", text),
  family("Archives", archive),
  family("Running commands", control),
  family("Input and output", io),
  family("Background jobs", absentee),
  family("Values and abbreviations", values),
  family("Functions", functions),
  family("Dates and times", dates),
  family("Administration, for administrators only", admin),
];
