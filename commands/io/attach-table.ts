// print_attach_table: the I/O switches of the process.
import type { Device, Switch } from "../../process/io/switches.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { choice, flag, repeatable } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { many, text } from "../framework/operands.ts";

const NAME_COLUMNS = 20;
const ATTACHMENT_COLUMNS = 20;

/** How a device is open. A synonym is not itself open. */
function openMode(device: Device | undefined): string {
  if (!device || device.description.startsWith("syn_ ")) return "";
  return ["stream", device.readLine && "input", device.write && "output"].filter(Boolean).join("_");
}

function row({ name, attachments }: Switch): string {
  const device = attachments.at(-1);
  const attachment = device?.description ?? "(not attached)";
  const start = `${name} `.padEnd(NAME_COLUMNS);
  const mode = openMode(device);
  if (mode === "") return start + attachment;
  if (attachment.length < ATTACHMENT_COLUMNS - 1) return start + attachment.padEnd(ATTACHMENT_COLUMNS) + mode;
  return `${start}${attachment}\n${" ".repeat(10)}${mode}`;
}

export const printAttachTable = command({
  names: ["print_attach_table", "pat"],
  summary: "List the I/O switches, and what each is attached to.",
  notes: "As an active function it gives their names.",
  use: "both",
  args: { switch_names: many(text, "Star names that select switches. The default is all of them.", 0) },
  controls: {
    names: repeatable("-name -nm", text, "Select the switch of exactly this name."),
    brief: flag("-brief -bf", "Leave out the four standard switches."),
    which: choice({
      attached: ["-attached -att", "Only attached switches. This is the default."],
      open: ["-open", "Only open switches."],
      all: ["-all -a", "Switches that are not attached too."],
    }),
  },
  examples: example("print_attach_table user_output", "user_output         syn_ user_i/o"),
  async run({ process: { switches }, args, controls: { names = [], brief, which }, asFunction, print, complain }) {
    const eligible = switches
      .all()
      .filter(({ attachments }) => which === "all" || attachments.length > 0)
      .filter(({ attachments }) => which !== "open" || openMode(attachments.at(-1)) !== "");
    const byStar = (starName: string): Switch[] => {
      const matches = starMatcher(starName);
      return eligible.filter(
        (each) => matches(each.name) && !(brief && isStarName(starName) && switches.standard.includes(each)),
      );
    };
    const selections = [
      ...args.switch_names.map((name) => ({
        found: byStar(name),
        missing: `No I/O ${isStarName(name) ? "switches matching the star" : "switch matching the"} name ${name}.`,
      })),
      ...names.map((name) => ({
        found: eligible.filter((each) => each.name === name),
        missing: `No I/O switch matching the name ${name}.`,
      })),
    ];
    if (selections.length === 0)
      selections.push({ found: byStar("**"), missing: "No non-standard I/O switches found." });

    const chosen = eligible.filter((each) => selections.some(({ found }) => found.includes(each)));
    if (asFunction) return chosen.map(({ name }) => name).join(" ");
    for (const each of chosen) await print(row(each));
    for (const { found, missing } of selections) if (found.length === 0) await complain(missing);
    return undefined;
  },
});
