// Listing terms: all of them in the order in which they are tried, or those that match some names.
import { type AclTerm, formatAccessName } from "../../store/vocabulary/acl.ts";
import { formatBrackets } from "../../store/vocabulary/entry-status.ts";
import { formatMode } from "../../store/vocabulary/modes.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { toggle } from "../framework/controls.ts";
import {
  type Command,
  command,
  type Description,
  many,
  optional,
  pathname,
  text,
  typedPath,
} from "../framework/index.ts";
import { matchesPattern, parseAccessPattern } from "./access-patterns.ts";
import { forEachAcl, holderControls, type Initial, noMatch } from "./acls.ts";

/** An access name may hold characters that the command processor would act on. */
function asArgument(name: string): string {
  return /["()[\];|]/.test(name) ? requote(name) : name;
}

export function aclLister(initial: Initial, description: Description): Command {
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
      ...holderControls(initial),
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
        async (held, starred) => {
          const acl = await held.read();
          const terms = new Set<AclTerm>(patterns.length === 0 ? acl : []);
          for (const pattern of patterns) {
            await context.process.checkpoint();
            const matching = acl.filter((term) => matchesPattern(pattern, term));
            if (matching.length === 0 && acl.length > 0 && !brief) await complain(noMatch(pattern, held));
            for (const term of matching) terms.add(term);
          }
          const rows = [...terms].map((term) => [formatMode(term.mode, held.kind), formatAccessName(term)] as const);
          if (asFunction) return void value.push(...rows.flat().map(asArgument));
          if (starred) await print(`  ${held.path}`);
          if (controls.brackets) await print(formatBrackets(held.branch));
          if (acl.length === 0 && !brief)
            await complain(`Empty ${initial ? `${initial} ` : ""}${held.title} for ${held.path}.`);
          if (rows.length > 0) await print(rows.map(([mode, name]) => `${mode.padEnd(4)}  ${name}\n`).join(""));
        },
      );
      return asFunction ? value.join(" ") : undefined;
    },
  });
}
