// Every built-in command, by family. A family's index exports its commands, singly or in lists, and nothing else.
import * as absentee from "./absentee/requests.ts";
import * as communication from "./communication/index.ts";
import * as access from "./access/index.ts";
import * as admin from "./admin/index.ts";
import * as keys from "./admin/keys.ts";
import * as storage from "./storage/index.ts";
import type { Command, Family } from "./framework/index.ts";
import * as archive from "./archive/index.ts";
import * as editing from "./editing/index.ts";
import * as text from "./text/index.ts";
import * as pl1 from "./pl1/index.ts";
import * as debug from "./debug/index.ts";
import * as control from "./control/index.ts";
import { helpCommands } from "./help/help.ts";
import * as learning from "./learning/index.ts";
import * as values from "./values/index.ts";
import * as io from "./io/index.ts";
import * as process from "./process/index.ts";
import * as screen from "./screen/index.ts";
import * as dates from "./dates/index.ts";
import * as functions from "./functions/index.ts";
import * as searchPaths from "./search-paths/index.ts";
import * as traps from "./traps/traps.ts";

function family(title: string, exported: Record<string, Command | readonly Command[]>): Family {
  return { title, commands: Object.values(exported).flat() };
}

export const FAMILIES: readonly Family[] = [
  family("Help", { help: helpCommands(() => FAMILIES), ...learning }),
  family("Segments and directories", storage),
  family("Access", { ...access, ...traps }),
  family("Your process", { ...process, ...keys }),
  family("Other people", communication),
  family("Background jobs", absentee),
  family("Running commands", control),
  family("Input and output", io),
  family("Values and abbreviations", values),
  family("Functions", functions),
  family("Dates and times", dates),
  family("Editing", editing),
  family("Sorting, comparing and searching", text),
  family("Archives", archive),
  family("The full screen", screen),
  family("Compiling", { ...pl1, ...searchPaths }),
  family("Debugging", debug),
  family("Administration, for administrators only", admin),
];
