// The commands that set, list, delete and copy the terms of an ACL or an initial ACL. A command line makes one
// change to each list, so nobody sees half of it.
import { copyAcl } from "../../library/entries/attributes.ts";
import { BRANCHES, equalPathname, forEachPath } from "../../library/entries/selection.ts";
import {
  type AccessName,
  type Acl,
  type AclTerm,
  DAEMONS,
  formatAccessName,
  sameAccessName,
  userId,
} from "../../store/vocabulary/acl.ts";
import { formatBrackets } from "../../store/vocabulary/entry-status.ts";
import { type BranchKind, formatMode, type Mode, parseMode } from "../../store/vocabulary/modes.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { fail, isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { flag, toggle } from "../framework/controls.ts";
import { type Command, command, type Description, type Example, example, usageBelow } from "../framework/index.ts";
import { many, one, openPairs, optional, pathname, text, typedPath } from "../framework/operands.ts";
import { workingDirectory } from "../framework/storage-arguments.ts";
import {
  aclControls,
  forEachAcl,
  type InitialKind,
  isComplete,
  matchesPattern,
  noMatch,
  parseAccessPattern,
  type SelectedAcl,
} from "./acls.ts";

const wrongCount = usageBelow("noarg");

function modeFor(typed: string, name: AccessName, { kind, path }: SelectedAcl): Mode {
  try {
    return parseMode(typed, kind);
  } catch (error) {
    if (isStatus(error, "bad_acl_mode")) fail("bad_acl_mode", `Invalid mode. ${typed} on ${path}`);
    throw isStatus(error) ? error.withDetail(`${typed} ${formatAccessName(name)} on ${path}`) : error;
  }
}

/** What a star name selects. The first mode that fits only one kind of branch decides; `a` alone means directories. */
function kindSuitedTo(modes: string[]): BranchKind {
  const decisive = modes.find((mode) => mode !== "null" && /[smrew]/.test(mode));
  return (decisive ? /[sm]/.test(decisive) : modes.some((mode) => mode.includes("a"))) ? "directory" : "segment";
}

function aclSetter(initial: InitialKind, description: Description): Command {
  return command({
    ...description,
    args: {
      path: one(typedPath, `The ${initial ? "directory" : "branch"}. A star name is allowed.`),
      mode_user: openPairs(
        text,
        text,
        "A mode, and the Person.Project.tag that gets it. The last name defaults to you.",
      ),
    },
    controls: {
      ...aclControls(initial),
      replace: flag("-replace -rp", "Start afresh, with only the term for *.SysDaemon.*.", [
        "-modify -md",
        "Keep the other terms. This is the default.",
      ]),
      daemons: toggle("-sysdaemon -sd", "-no_sysdaemon -nsd", "Keep the term for *.SysDaemon.* after -replace", "on"),
    },
    wrongCount,
    run({ args, controls, ...context }) {
      const { replace, daemons } = controls;
      if (daemons !== undefined && !replace) {
        throw new StatusError(
          "badopt",
          `\n-${daemons ? "" : "no_"}sysdaemon may only be used in conjunction with -replace`,
        );
      }
      const wanted = args.mode_user.map(([mode, user]) => ({
        mode,
        pattern: parseAccessPattern(user ?? userId(context.process.user)),
      }));
      const starKinds = [kindSuitedTo(wanted.map(({ mode }) => mode))];
      return forEachAcl(context, args.path, initial, { ...controls, starKinds }, async (target) => {
        const old: Acl = replace || wanted.every(({ pattern }) => isComplete(pattern)) ? [] : await target.read();
        const terms = new Map<string, AclTerm>();
        const set = (term: AclTerm): unknown => terms.set(formatAccessName(term), term);
        if (replace && daemons !== false)
          set({ ...DAEMONS, mode: modeFor(target.kind === "segment" ? "rw" : "sma", DAEMONS, target) });
        for (const { mode: typed, pattern } of wanted) {
          await context.process.checkpoint();
          const mode = modeFor(typed, pattern, target);
          const names = isComplete(pattern)
            ? [pattern]
            : [...old, ...terms.values()].filter((term) => matchesPattern(pattern, term));
          if (names.length === 0 && !controls.brief) await context.complain(noMatch(pattern, target));
          for (const name of names) set({ ...name, mode });
        }
        await target.change({ clear: replace, set: [...terms.values()] });
      });
    },
  });
}

function aclDeleter(initial: InitialKind, description: Description): Command {
  return command({
    ...description,
    args: {
      path: one(typedPath, `The ${initial ? "directory" : "branch"}. A star name is allowed.`),
      users: many(text, "The terms to remove, as Person.Project.tag. The default is your own.", 0),
    },
    controls: { ...aclControls(initial), all: flag("-all -a", "Remove every term but that for *.SysDaemon.*.") },
    wrongCount,
    run({ args, controls, ...context }) {
      const users = args.users.length > 0 || controls.all ? args.users : [userId(context.process.user)];
      const patterns = users.map(parseAccessPattern);
      return forEachAcl(context, args.path, initial, controls, async (target) => {
        const acl = await target.read();
        const remove = new Set(controls.all ? acl.filter((term) => !sameAccessName(term, DAEMONS)) : []);
        for (const pattern of patterns) {
          await context.process.checkpoint();
          const terms = acl.filter((term) => matchesPattern(pattern, term));
          if (terms.length === 0 && acl.length > 0 && !controls.brief) await context.complain(noMatch(pattern, target));
          for (const term of terms) remove.add(term);
        }
        await target.change({ remove: [...remove] });
      });
    },
  });
}

/** An access name may hold characters that the command processor would act on. */
function asArgument(name: string): string {
  return /["()[\];|]/.test(name) ? requote(name) : name;
}

function aclLister(initial: InitialKind, description: Description): Command {
  return command({
    ...description,
    use: "both",
    args: {
      path: optional(
        typedPath,
        `The ${initial ? "directory" : "branch"}. A star name is allowed. The default is the working directory.`,
      ),
      users: many(text, "The terms to list, as Person.Project.tag. The default is all.", 0),
    },
    controls: {
      ...aclControls(initial),
      brackets: initial
        ? []
        : toggle("-ring_brackets -rb", "-no_ring_brackets -nrb", "Print the ring brackets first", "off"),
    },
    async run({ args: { path = "", users }, controls, ...context }) {
      const { asFunction, print, complain } = context;
      const brief = controls.brief ?? asFunction;
      const patterns = users.map(parseAccessPattern);
      const value: string[] = [];
      await forEachAcl(
        context,
        asFunction ? pathname.parse(path, context.process) : path,
        initial,
        controls,
        async (target, starred) => {
          const acl = await target.read();
          const terms = new Set<AclTerm>(patterns.length === 0 ? acl : []);
          for (const pattern of patterns) {
            await context.process.checkpoint();
            const matching = acl.filter((term) => matchesPattern(pattern, term));
            if (matching.length === 0 && acl.length > 0 && !brief) await complain(noMatch(pattern, target));
            for (const term of matching) terms.add(term);
          }
          const rows = [...terms].map((term) => [formatMode(term.mode, target.kind), formatAccessName(term)] as const);
          if (asFunction) return void value.push(...rows.flat().map(asArgument));
          if (starred) await print(`  ${target.path}`);
          if (controls.brackets) await print(formatBrackets(target.branch));
          if (acl.length === 0 && !brief)
            await complain(`Empty ${initial ? `${initial} ` : ""}${target.title} for ${target.path}.`);
          if (rows.length > 0) await print(rows.map(([mode, name]) => `${mode.padEnd(4)}  ${name}\n`).join(""));
        },
      );
      return asFunction ? value.join(" ") : undefined;
    },
  });
}

const MATCHING =
  "Parts left off the end of a name become *, so Bob is the term Bob.*.* and no other. An empty part matches anything: Bob.. is every term for Bob, and .Demo. every term for that project.";

export const setAcl = aclSetter(undefined, {
  names: ["set_acl", "sa"],
  summary: "Say who may use a segment or directory, and how.",
  notes: [
    "A segment's mode is made of r (read), e (execute), w (write), a (add at the end only) and t (ask the trap procedure first). A directory's is made of s (list), m (modify, which needs s), a (add entries) and t. The mode null refuses everything. The most specific term that fits a user decides alone.",
    `${MATCHING} A name with an empty part changes terms, and never adds one.`,
    "A star name selects directories if the mode has s or m, or is just a, and otherwise segments. You need modify permission on the containing directory.",
  ].join("\n\n"),
  examples: [
    {
      type: "set_acl poem r *.Demo null Bob; list_acl poem",
      shows: "rw    Alice.Demo.*\nnull  Bob.*.*\nr     *.Demo.*\nrw    *.SysDaemon.*",
    },
    { type: "set_acl notes sa Carol; list_acl notes Carol", shows: "sa    Carol.*.*" },
  ],
});

export const listAcl = aclLister(undefined, {
  names: ["list_acl", "la"],
  summary: "List who may use a segment or directory.",
  notes: `${MATCHING} You need status permission on the containing directory.`,
  examples: example("list_acl memo", "rw    Alice.Demo.*\nrw    *.SysDaemon.*"),
});

export const deleteAcl = aclDeleter(undefined, {
  names: ["delete_acl", "da"],
  summary: "Remove terms from the ACL of a segment or directory.",
  notes: `${MATCHING} You need modify permission on the containing directory.`,
  examples: example(
    "set_acl memo r Bob; delete_acl memo Bob; list_acl memo",
    "rw    Alice.Demo.*\nrw    *.SysDaemon.*",
  ),
});

function initialAclCommands(kind: BranchKind, suffix: string, plural: string, mode: string): Command[] {
  const names = (verb: string): [string, string] => [`${verb}_iacl_${suffix}`, `${verb[0]}i${suffix[0]}`];
  const what = `the terms that new ${plural} get in a directory`;
  const notes = (permission: string): string =>
    `An initial ACL is copied to each new ${kind} as it is made, and has no effect on those that exist. You need ${permission} permission on the directory itself. ${MATCHING}`;
  const examples = (changes: string): [Example] => [
    { type: `${changes}; list_iacl_${suffix} notes`, shows: `${mode}     Bob.*.*` },
  ];
  const setting = `set_iacl_${suffix} notes ${mode} Bob`;
  return [
    aclSetter(kind, {
      names: names("set"),
      summary: `Set ${what}.`,
      notes: notes("modify"),
      examples: examples(setting),
    }),
    aclLister(kind, {
      names: names("list"),
      summary: `List ${what}.`,
      notes: notes("status"),
      examples: examples(setting),
    }),
    aclDeleter(kind, {
      names: names("delete"),
      summary: `Remove some of ${what}.`,
      notes: notes("modify"),
      examples: examples(`${setting} ${mode} Carol; delete_iacl_${suffix} notes Carol`),
    }),
  ];
}

export const initialAcls = [
  ...initialAclCommands("segment", "seg", "segments", "r"),
  ...initialAclCommands("directory", "dir", "directories", "s"),
];

export const copyAclCommand = command({
  names: ["copy_acl"],
  summary: "Give a segment or directory the ACL of another.",
  notes:
    "The old ACL is replaced whole. Both must be segments, or both directories. You need status permission on the directory that holds the first, and modify permission on the one that holds the second.",
  args: {
    path_target: openPairs(
      typedPath,
      pathname,
      "A branch, which may be a star name, and the one that gets its ACL, which may be an equal name. The last defaults to the same name in the working directory.",
    ),
  },
  controls: { workingDirectory },
  examples: example(
    "set_acl memo r Bob; copy_acl memo poem; list_acl poem",
    "rw    Alice.Demo.*\nr     Bob.*.*\nrw    *.SysDaemon.*",
  ),
  async run({ args, ...context }) {
    const { gates, process } = context;
    for (const [typed, equalPath = joinPath(process.workingDirectory, "===")] of args.path_target) {
      await forEachPath(context, [typed], { kinds: BRANCHES }, async (source) => {
        const target = equalPathname(equalPath, source);
        const [from, to] = [await gates.status(source, true), await gates.status(target, true)];
        if (from.kind !== to.kind) throw new StatusError(to.kind === "directory" ? "dirseg" : "nondirseg", target);
        await copyAcl(gates, source, target);
      });
    }
  },
});
