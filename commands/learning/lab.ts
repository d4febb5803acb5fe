// Sets up a student's directory for a lab. Running it again loses no work.
import { listEntries, readText, writeText } from "../../process/io/files.ts";
import { EXECUTE, READ, STATUS } from "../../store/vocabulary/modes.ts";
import { entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { fail, unlessStatus } from "../../store/vocabulary/status.ts";
import { command } from "../framework/index.ts";
import { optional, text } from "../framework/operands.ts";
import { INFO_DIRECTORY, LAB_DIRECTORY } from "../help/topics.ts";

/** The person, in the student's own project, as whom an instructor checks the work. */
const GRADER = "Grader";

export const lab = command({
  names: ["lab"],
  summary: "Begin a lab, or go back to one.",
  notes:
    "It makes the directory labN in your home, copies the lab's programs there unless you have them already, and " +
    `makes it the working directory. The user ${GRADER} of your project may list it, and read and run what you put in it.`,
  args: { number: optional(text, "Which lab. With none, they are listed.") },
  examples: [
    {
      type: "lab 4; list -name -no_header",
      shows: 'You are in >user_dir_dir>Demo>Alice>lab4. Type "help lab4" for the handout.\nsalute.pl1\ngreet.pl1',
    },
  ],
  async run({ args: { number }, gates, process }) {
    if (number === undefined) return (await readText(gates, `${INFO_DIRECTORY}>labs.info`)).trimEnd();
    const name = `lab${number.replace(/^lab/, "")}`;
    const exists = /^lab\d{1,3}$/.test(name) && (await unlessStatus(gates.status(`${LAB_DIRECTORY}>${name}.info`)));
    if (!exists) fail("name_not_found", `There is no lab ${number}. Type "lab" for a list.`);

    const directory = joinPath(process.homeDirectory, name);
    await unlessStatus(gates.createDirectory(directory), "namedup");
    await gates.setWorkingDirectory(directory);
    const grader = { person: GRADER, project: process.user.project, tag: "*" };
    if (process.user.person !== GRADER) {
      await gates.changeAcl(directory, { set: [{ ...grader, mode: STATUS }] });
      await gates.changeInitialAcl(directory, "segment", { set: [{ ...grader, mode: READ | EXECUTE }] });
    }
    const [programs] = await listEntries(gates, LAB_DIRECTORY, name);
    for (const { path } of programs ? await listEntries(gates, programs.path) : []) {
      const program = await readText(gates, path);
      await unlessStatus(
        writeText(gates, joinPath(directory, entryNameOf(path)), program, { basis: NO_ENTRY }),
        "namedup",
      );
    }
    return `You are in ${directory}. Type "help ${name}" for the handout.`;
  },
});
