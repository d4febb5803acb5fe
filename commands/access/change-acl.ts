// Setting and deleting terms. Each command line is one change to each list, so nobody sees half of it.
import {
  type AccessName,
  type Acl,
  type AclTerm,
  DAEMONS,
  formatAccessName,
  sameAccessName,
  userId,
} from "../../store/vocabulary/acl.ts";
import { type BranchKind, type Mode, parseMode } from "../../store/vocabulary/modes.ts";
import { isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { toggle } from "../framework/controls.ts";
import {
  type Command,
  command,
  type Description,
  flag,
  many,
  one,
  openPairs,
  text,
  typedPath,
  usageBelow,
} from "../framework/index.ts";
import { isComplete, matchesPattern, parseAccessPattern } from "./access-patterns.ts";
import { forEachAcl, type HeldAcl, holderControls, type Initial, noMatch } from "./acls.ts";

const wrongCount = usageBelow("noarg");

function modeFor(typed: string, name: AccessName, { kind, path }: HeldAcl): Mode {
  try {
    return parseMode(typed, kind);
  } catch (error) {
    if (isStatus(error, "bad_acl_mode")) throw new WordedError("bad_acl_mode", `Invalid mode. ${typed} on ${path}`);
    throw isStatus(error) ? error.withDetail(`${typed} ${formatAccessName(name)} on ${path}`) : error;
  }
}

/** A star name selects directories if the first telling mode is written in their letters. */
function kindSuitedTo(modes: string[]): BranchKind {
  const telling = modes.find((mode) => mode !== "null" && /[smrew]/.test(mode));
  return (telling ? /[sm]/.test(telling) : modes.some((mode) => mode.includes("a"))) ? "directory" : "segment";
}

export function aclSetter(initial: Initial, description: Description): Command {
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
      ...holderControls(initial),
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
      return forEachAcl(context, args.path, initial, { ...controls, starKinds }, async (held) => {
        const old: Acl = replace || wanted.every(({ pattern }) => isComplete(pattern)) ? [] : await held.read();
        const terms = new Map<string, AclTerm>();
        const set = (term: AclTerm): unknown => terms.set(formatAccessName(term), term);
        if (replace && daemons !== false)
          set({ ...DAEMONS, mode: modeFor(held.kind === "segment" ? "rw" : "sma", DAEMONS, held) });
        for (const { mode: typed, pattern } of wanted) {
          await context.process.checkpoint();
          const mode = modeFor(typed, pattern, held);
          const names = isComplete(pattern)
            ? [pattern]
            : [...old, ...terms.values()].filter((term) => matchesPattern(pattern, term));
          if (names.length === 0 && !controls.brief) await context.complain(noMatch(pattern, held));
          for (const name of names) set({ ...name, mode });
        }
        await held.change({ clear: replace, set: [...terms.values()] });
      });
    },
  });
}

export function aclDeleter(initial: Initial, description: Description): Command {
  return command({
    ...description,
    args: {
      path: one(typedPath, `The ${initial ? "directory" : "branch"}. A star name is allowed.`),
      users: many(text, "The terms to remove, as Person.Project.tag. The default is your own.", 0),
    },
    controls: { ...holderControls(initial), all: flag("-all -a", "Remove every term but that for *.SysDaemon.*.") },
    wrongCount,
    run({ args, controls, ...context }) {
      const users = args.users.length > 0 || controls.all ? args.users : [userId(context.process.user)];
      const patterns = users.map(parseAccessPattern);
      return forEachAcl(context, args.path, initial, controls, async (held) => {
        const acl = await held.read();
        const remove = new Set(controls.all ? acl.filter((term) => !sameAccessName(term, DAEMONS)) : []);
        for (const pattern of patterns) {
          await context.process.checkpoint();
          const terms = acl.filter((term) => matchesPattern(pattern, term));
          if (terms.length === 0 && acl.length > 0 && !controls.brief) await context.complain(noMatch(pattern, held));
          for (const term of terms) remove.add(term);
        }
        await held.change({ remove: [...remove] });
      });
    },
  });
}
