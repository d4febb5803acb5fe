// The archive and archive_sort commands.
import { startingOver } from "../../library/files/rewriting.ts";
import { matchingSources } from "../../library/files/sources.ts";
import { compareText } from "../../machine/text/sorting.ts";
import { directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { isStarName } from "../../store/vocabulary/star-names.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { command, type Context, example, usageError } from "../framework/index.ts";
import { many, one, pathname, text } from "../framework/operands.ts";
import { type ArchiveContext, type ArchiveKey, archiveKey, destinationOf } from "./context.ts";
import {
  archivePathname,
  type OpenArchive,
  requireComponents,
  rewriteArchive,
  starArchivePathname,
  withArchive,
} from "./open-archive.ts";
import { createArchive, deleteComponents, extract, putIn, table } from "./operations.ts";

interface Operation {
  readonly perform: (context: ArchiveContext, archive: OpenArchive) => Promise<void>;
  /** The archive may be empty or missing. */
  readonly creates?: true;
  /** The operation prints or makes segments as it goes, and so cannot start over. */
  readonly takesOut?: true;
  readonly allowsStars?: true;
  readonly needsNames?: true;
  /** Its arguments are names of components, with no segments to go with them. */
  readonly onlyNames?: true;
}

const OPERATIONS: Record<ArchiveKey["operation"], Operation> = {
  table: { perform: table, takesOut: true, allowsStars: true, onlyNames: true },
  append: { perform: putIn, creates: true, needsNames: true },
  replace: { perform: putIn, creates: true },
  update: { perform: putIn },
  delete: { perform: deleteComponents, needsNames: true, onlyNames: true },
  extract: { perform: extract, takesOut: true, allowsStars: true },
};

export const archive = command({
  names: ["archive", "ac"],
  summary: "Keep many segments as the components of one, and get them back.",
  syntax: "key archive_path {component_names}",
  notes: `The key says what to do:

  t   list the table of contents; tl adds modes and bit counts; tb and tlb leave out the heading
  a   append segments that are not in the archive yet
  r   replace components, and append those that are new
  u   replace only the components whose segments have changed since
  d   delete components
  x   extract components as segments; xd then deletes them from the archive

After a, r or u, a d deletes the segments that went in. Before a, r, u or d, a c leaves the archive alone and puts the result in the working directory. An f at the end (adf, xf, xdf) deletes protected or duplicate entries without asking.

With no names, t and x take every component, and r and u take every component that has a segment in the working directory. Commands that read a segment can read a component in place, as lib::name.

Several people may change one archive at once. Whoever finds it changed starts over or, after a question or an extraction, is told that it was not updated.`,
  literal: true,
  args: {
    key: one(archiveKey, "What to do."),
    archive_path: one(starArchivePathname, "The suffix .archive is implied. With t and x it may be a star name."),
    component_names: many(text, "Names of components or, for a, r, u and x, pathnames of their segments.", 0),
  },
  wrongCount: usageError,
  examples: [
    {
      type: "archive a lib memo poem; archive tb lib",
      shows: "archive: Creating >user_dir_dir>Demo>Alice>lib.archive\n...    memo\n...    poem",
    },
    {
      type: "archive ad lib memo; archive x lib notes>memo; contents notes>memo",
      shows: "archive: Creating >user_dir_dir>Demo>Alice>lib.archive\nhello",
    },
  ],
  async run(invocation) {
    const { key, archive_path: path, component_names: typed } = invocation.args;
    const operation = OPERATIONS[key.operation];
    if (isStarName(path) && !operation.allowsStars)
      fail("nostars", `Star convention cannot be used with this key. ${key.letters}`);
    const context: ArchiveContext = { ...invocation, key, named: await namedComponents(invocation, typed, operation) };
    if (typed.length > 0 && context.named.size === 0) return;
    for (const each of await matchingSources(context.gates, path)) {
      const perform = (fresh: ArchiveContext): Promise<void> => work(fresh, operation, each);
      await context.attempt(() => (operation.takesOut ? perform(context) : startingOver(context, perform)));
    }
  },
});

async function namedComponents(context: Context, typed: string[], operation: Operation): Promise<Map<string, string>> {
  const named = new Map<string, string>();
  for (const argument of typed) {
    await context.process.checkpoint();
    await context.attempt(async () => {
      if (argument === "") throw new StatusError("bad_arg", "A component's name cannot be empty.");
      const path = operation.onlyNames ? argument : pathname.parse(argument, context.process);
      const name = operation.onlyNames ? argument : entryNameOf(path);
      if (named.has(name)) fail("bad_arg", `Duplicated request for this component. ${name}`);
      named.set(name, path);
    });
  }
  return named;
}

async function work(context: ArchiveContext, operation: Operation, path: string): Promise<void> {
  const { gates, key, named } = context;
  const requireNames = (): void => {
    if (operation.needsNames && named.size === 0)
      fail("noarg", `Some component names must be specified with this key - ${key.letters}`);
  };
  if (operation.creates && (await isMissing(context, path))) {
    if (key.copy) fail("no_file", `Attempt to use copy feature when original not found. ${path}`);
    requireNames();
    if (named.size === 0) throw new StatusError("noentry", path);
    return createArchive(context, path);
  }
  return withArchive(gates, path, async (open) => {
    if (!operation.creates) requireComponents(open);
    if (key.copy) {
      const copy = await unlessStatus(gates.status(destinationOf(context, path)));
      if (directoryOf(path) === context.process.workingDirectory || copy?.uid === open.file.status.uid)
        fail("sameseg", `Attempt to copy onto original. ${path}`);
    }
    requireNames();
    await operation.perform(context, open);
  });
}

function isMissing({ gates }: ArchiveContext, path: string): Promise<boolean> {
  return gates.status(path, true).then(
    () => false,
    (error: unknown) => isStatus(error, "noentry") || Promise.reject(error),
  );
}

export const archiveSort = command({
  names: ["archive_sort", "as"],
  summary: "Put the components of archives in order of name.",
  args: { paths: many(archivePathname, "The suffix .archive is implied.") },
  examples: example(
    "archive a lib poem memo; archive_sort lib; archive_table lib",
    "archive: Creating >user_dir_dir>Demo>Alice>lib.archive\nmemo\npoem",
  ),
  async run(context) {
    const sort = (context: Context, path: string): Promise<boolean> =>
      withArchive(context.gates, path, (open) => {
        requireComponents(open);
        const sorted = open.components.toSorted((a, b) => compareText(a.name, b.name));
        return rewriteArchive(context, open, sorted);
      });
    for (const path of context.args.paths)
      await context.attempt(() => startingOver(context, (each) => sort(each, path)));
  },
});
