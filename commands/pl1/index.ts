// The pl1 command: finds the source and its include files, runs the compiler, and reports. Each product is built in a
// scratch segment, and only once it is whole does it replace the segment in the working directory, all or nothing.
import { COMPILER } from "../../compiler/pl1/compile.ts";
import { MAX_SOURCE_CHARACTERS } from "../../compiler/pl1/limits.ts";
import { prefixNamed } from "../../compiler/pl1/syntax/simple-statements.ts";
import { readSource, sourceNameOf, splitSourcePath } from "../../library/files/sources.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { readText, withFile, writeText } from "../../process/io/files.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { searchDirectories } from "../../shell/search-paths.ts";
import { sameAccessName } from "../../store/vocabulary/acl.ts";
import { EXECUTE, READ, WRITE } from "../../store/vocabulary/modes.ts";
import { directoryOf, entryNameProblem, joinPath, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import {
  CHARACTERS_PER_PAGE,
  CHARACTERS_PER_WORD,
  textFromWords,
  type WordArray,
} from "../../store/vocabulary/words.ts";
import { choice, flag, option, toggle } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { type Kind, one } from "../framework/operands.ts";
import { sourcePathname } from "../framework/storage-arguments.ts";
import { compileSharing } from "./sharing.ts";

const prefixList: Kind<string[]> = {
  label: "STR",
  parse: (typed) =>
    (typed.match(/[^\s,]+/g) ?? []).map((name) => {
      const prefix = prefixNamed(name);
      if (!prefix) throw new StatusError("bad_arg", `${name} is not a condition prefix.`);
      return prefix;
    }),
};

export const pl1 = command({
  names: ["pl1"],
  summary: "Compile a PL/I program.",
  notes: `The object segment goes in the working directory, under the source's name without .pl1, and is run by typing that name. The name should also be the label of the procedure. After an error the old object is left as it was.

%include NAME; reads NAME.incl.pl1 from the first directory of the translator search list that has it: see add_search_paths.`,
  args: {
    path: one(sourcePathname, "The source program, or a component of an archive. The suffix .pl1 is assumed."),
  },
  controls: {
    listing: choice({
      source: ["-source -sc", "Write the numbered source to NAME.list."],
      symbols: ["-symbols -sb", "Write the source and the declared names to NAME.list."],
      map: ["-map", "Write the source, names, object's sections and each statement's offset to NAME.list."],
      list: ["-list -ls", "Write the source, names, object's sections and instructions to NAME.list."],
      none: ["-no_list -nls", "Write no listing. This is the default."],
    }),
    check: flag("-check -ck", "Only look for errors; make no object segment.", [
      "-no_check -nck",
      "Make an object segment. This is the default.",
    ]),
    prefix: option("-prefix", prefixList, 'Turn on conditions for the whole program, as in -prefix "size,subrg,strg".'),
    brief: flag("-brief -bf", "Print only the heading of each message.", [
      "-long -lg",
      "Print messages in full. This is the default.",
    ]),
    severity: choice({
      1: ["-severity1 -sv1", "Print all messages. This is the default."],
      2: ["-severity2 -sv2 -severity3 -sv3", "Print no warnings."],
      4: ["-severity4 -sv4", "Print only an error that stops the compiler."],
    }),
    version: toggle("-version", "-no_version", "Print the compiler's name", "on"),
    ignored: flag(
      "-optimize -ot -no_optimize -not -table -tb -brief_table -bftb -no_table -ntb",
      "Accepted and ignored: code is always generated the same way, with a table of source lines.",
    ),
  },
  examples: example(
    'string "hi: proc; put list (""Hello""); put skip; end;" ;| hi.pl1\npl1 hi; hi',
    "PL/1 Trewa\nHello",
  ),
  async run({ process, gates, args, controls, print }) {
    const name = withSuffix(sourceNameOf(args.path), "pl1");
    const path = args.path.slice(0, -sourceNameOf(args.path).length) + name;
    const output = joinPath(process.workingDirectory, name.slice(0, -".pl1".length));
    const level = controls.listing === "none" ? undefined : controls.listing;
    const listingPath = level && withSuffix(`${output}.list`, "list");
    if (name === ".pl1") throw new StatusError("badpath", path);
    const text = await readSource(gates, path, MAX_SOURCE_CHARACTERS);
    if (text === "") throw new StatusError("zero_length_seg", path);
    if (controls.version !== false) await print(COMPILER);

    const { messages, listing, object } = await compileSharing(
      process,
      { name, text, prefixes: controls.prefix, level },
      (include, gates) => findInclude(process, gates, include, directoryOf(splitSourcePath(path).file)),
    );
    for (const { severity, heading, whole } of messages) {
      if (severity >= Number(controls.severity ?? 1)) await print(controls.brief ? heading : whole);
    }
    if (listingPath) await installListing(process, listingPath, listing);
    if (!object) throw new StatusError("translation_failed", name);
    if (!controls.check) await installObject(process, output, object);
  },
});

/** A directory of the list that is missing or closed is passed over, but a file that cannot be read is an error. */
async function findInclude(
  process: ProcessView,
  gates: Gates,
  name: string,
  referencing: string,
): Promise<string | undefined> {
  if (entryNameProblem(name)) return undefined;
  for (const directory of searchDirectories(process, "translator", referencing)) {
    const reading = readText(gates, joinPath(directory, name), MAX_SOURCE_CHARACTERS);
    const text = await unlessStatus(reading, "noentry", "no_dir", "no_info", "notadir");
    if (text !== undefined) return text;
  }
  return undefined;
}

async function throughScratch(
  process: ProcessView,
  role: string,
  text: Iterable<string>,
  install: (pieces: AsyncIterable<string>) => Promise<unknown>,
): Promise<void> {
  const scratch = joinPath(process.directory.path, `${uniqueName()}.pl1.${role}`);
  await writeText(process.gates, scratch, text, { basis: NO_ENTRY });
  try {
    await withFile(process.gates, scratch, (file) => install(file.pieces()));
  } finally {
    await process.uninterruptedGates().delete(scratch, "segment", ANY_REVISION);
  }
}

function installListing(process: ProcessView, path: string, text: Iterable<string>): Promise<void> {
  return throughScratch(process, "list", text, (pieces) =>
    writeText(process.gates, path, pieces, { basis: ANY_REVISION }),
  );
}

/** The linker notices the change by itself, and unsnaps the links to the old object. */
async function installObject(process: ProcessView, path: string, words: WordArray): Promise<void> {
  const { gates } = process;
  function* pages(): Generator<string> {
    const length = words.length * CHARACTERS_PER_WORD;
    for (let done = 0; done < length; done += CHARACTERS_PER_PAGE)
      yield textFromWords(words, done, Math.min(CHARACTERS_PER_PAGE, length - done));
  }
  await throughScratch(process, "object", pages(), (pieces) =>
    whileWritable(process, path, async () => {
      await writeText(gates, path, pieces, { basis: ANY_REVISION, mode: READ | EXECUTE });
    }),
  );
}

/** An object segment is pure: its owner has re. As on Multics, the compiler lends itself w to replace one. */
async function whileWritable(process: ProcessView, path: string, replace: () => Promise<void>): Promise<void> {
  const { gates } = process;
  const status = await gates.status(path, true).catch((error: unknown) => {
    if (isStatus(error, "noentry")) return undefined;
    throw error;
  });
  const needed = READ | EXECUTE | WRITE;
  if (status?.kind !== "segment" || (status.mode & needed) === needed) return replace();
  const owner = { ...process.user, tag: "*" };
  const before = (await gates.listAcl(status.path)).find((term) => sameAccessName(term, owner));
  await gates.changeAcl(status.path, { set: [{ ...owner, mode: (before?.mode ?? 0) | needed }] });
  let after = before && { set: [before] };
  try {
    await replace();
    after = { set: [{ ...owner, mode: (before?.mode ?? 0) | READ | EXECUTE }] };
  } finally {
    await process.uninterruptedGates().changeAcl(status.path, after ?? { remove: [owner] });
  }
}
