// Ring brackets, and the access that results from an ACL and the brackets together.
import { BRANCHES, forEachPath } from "../../library/entries/selection.ts";
import { type AccessName, parseAccessName } from "../../store/vocabulary/acl.ts";
import type { BranchStatus } from "../../store/vocabulary/entry-status.ts";
import { type BranchKind, formatMode } from "../../store/vocabulary/modes.ts";
import { concerning, StatusError } from "../../store/vocabulary/status.ts";
import { option } from "../framework/controls.ts";
import { type Command, command, type Description, example } from "../framework/index.ts";
import { type Kind, many, one, ring, typedPath } from "../framework/operands.ts";
import { bracketsFrom, bracketsProblem } from "../framework/storage-arguments.ts";

const ringNumber: Kind<number> = {
  label: "N",
  parse(typed) {
    if (!/^[+-]?\d{1,10}$/.test(typed)) throw new StatusError("bad_conversion", `"${typed}" isn't numeric.`);
    return Number(typed);
  },
};

function bracketSetter(kind: BranchKind, description: Description): Command {
  const most = kind === "segment" ? 3 : 2;
  return command({
    ...description,
    args: {
      path: one(typedPath, `The ${kind}. A star name is allowed.`),
      rings: many(
        ringNumber,
        `Up to ${most} rings, in rising order. Those left off repeat the last; the default is your ring.`,
        0,
        most,
      ),
    },
    wrongCount: (usage, given) =>
      given === 0 ? new StatusError("noarg", `\n${usage}`) : new StatusError("too_many_args"),
    run({ args, ...context }) {
      const { gates, process } = context;
      const brackets = bracketsFrom(args.rings, process.ring);
      const problem = bracketsProblem(brackets, process.ring);
      if (problem) throw new StatusError(problem, brackets.slice(0, most).join(" "));
      return forEachPath(context, [args.path], { kinds: [kind] }, async (path) => {
        const entry = await concerning(`${path}.`, gates.status(path, true));
        if (entry.kind !== kind) throw new StatusError(kind === "segment" ? "dirseg" : "notadir", `${path}.`);
        await concerning(`${path}.`, gates.setRingBrackets(path, brackets));
      });
    },
  });
}

const RIGHT_TO_SET =
  "No bracket may be below your ring. You need modify permission on the containing directory, from a ring no higher than the first bracket.";

export const setRingBrackets = bracketSetter("segment", {
  names: ["set_ring_brackets", "srb"],
  summary: "Set the rings from which a segment may be used.",
  notes: `With brackets r1, r2 and r3, it can be written from rings up to r1, read from rings up to r2, executed in r1 to r2, and called as a gate from rings up to r3. ${RIGHT_TO_SET}`,
  examples: example("set_ring_brackets memo 4 5; get_effective_access memo -ring 5", "r"),
});

export const setDirRingBrackets = bracketSetter("directory", {
  names: ["set_dir_ring_brackets", "sdrb"],
  summary: "Set the rings from which a directory may be used.",
  notes: `With brackets r1 and r2, it can be changed from rings up to r1 and listed from rings up to r2. ${RIGHT_TO_SET}`,
  examples: example("set_dir_ring_brackets notes 4 5; status notes -ring_brackets", "4, 5"),
});

const user: Kind<AccessName> = { label: "USER", parse: (typed) => parseAccessName(typed) };

export const getEffectiveAccess = command({
  names: ["get_effective_access", "gea"],
  summary: "Give the mode that a user has on a branch, from its ACL and ring brackets together.",
  notes:
    "A mode with t may be narrowed further by the trap procedure. To ask about someone else you need status permission on the containing directory.",
  use: "both",
  args: { paths: many(typedPath, "The branches. Star names are allowed.") },
  controls: {
    ring: option("-ring", ring, "The ring to suppose. The default is yours."),
    user: option("-user", user, "The Person.Project.tag to suppose. The default is you."),
  },
  examples: [
    { type: "get_effective_access memo", shows: "rw" },
    { type: "string [gea memo -user Bob.Demo]", shows: "null" },
  ],
  async run({ args, controls, ...context }) {
    const { gates, asFunction, print } = context;
    const modes: string[] = [];
    await forEachPath(context, args.paths, { kinds: BRANCHES, chase: true }, async (path, starred) => {
      const { kind } = (await gates.status(path, true)) as BranchStatus;
      const mode = formatMode(await gates.effectiveMode(path, controls.user, controls.ring), kind);
      if (!asFunction)
        await print(starred || args.paths.length > 1 ? `${modes.length > 0 ? "\n" : ""}   ${path}\n${mode}` : mode);
      modes.push(mode);
    });
    return asFunction ? modes.join(" ") : undefined;
  },
});
