// Writes the pages of the manual that are made from declarations. A test fails while they are out of date.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { FAMILIES } from "../commands/catalog.ts";
import { commandReference } from "../commands/help/reference.ts";
import { subroutineReference } from "../library/reference.ts";
import { withEffectsTable } from "../machine/instructions/reference.ts";
import { includeNames } from "../server/site/content.ts";

rmSync("docs/using/commands", { recursive: true, force: true });
mkdirSync("docs/using/commands");
for (const [name, text] of commandReference(FAMILIES)) writeFileSync(`docs/using/commands/${name}`, text);
writeFileSync("docs/using/subroutines.md", subroutineReference(includeNames()));

const INSTRUCTIONS = "docs/studying/instruction-set.md";
writeFileSync(INSTRUCTIONS, withEffectsTable(readFileSync(INSTRUCTIONS, "utf8")));
