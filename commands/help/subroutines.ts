// The help pages of the system subroutines, made from their declarations: one for each entry, and one for each segment.
import { SUBROUTINE_GROUPS } from "../../library/catalog.ts";
import type { Subroutine, Variable } from "../../library/framework/subroutine.ts";
import { CONTROL_CODES, spaced } from "../../library/reference.ts";
import { errorTable } from "../../library/subroutines/errors.ts";
import { fill, glossary } from "../../machine/text/filling.ts";
import { hanging, plainText } from "./markdown.ts";
import { paragraphs, section } from "./page.ts";
import type { Topic } from "./topics.ts";

type Entry = Subroutine | Variable;
type Parameter = Subroutine["parameters"][string];

const roleOf = (parameter: Parameter): string | undefined => ("role" in parameter ? parameter.role : undefined);

/** An entry's PL/I declaration, and a statement that calls it. */
function syntaxOf(entry: Entry): string[] {
  if (!("parameters" in entry)) return [`dcl ${entry.name} ${entry.declaration} external static;`];
  const all = Object.entries(entry.parameters);
  const result = all.find(([, parameter]) => roleOf(parameter) === "result");
  const passed = all.filter((each) => each !== result);
  const types = passed.map(([, { declaration }]) => declaration);
  const list = types.includes("...") || types.includes("any type") ? "options (variable)" : `(${types.join(", ")})`;
  const names = passed.map(([key, { declaration }]) => spaced(key) + (declaration === "..." ? ", ..." : ""));
  return [
    `dcl ${entry.name} entry ${list}${result ? ` returns (${result[1].declaration})` : ""};`,
    `${result ? `${spaced(result[0])} =` : "call"} ${entry.name} (${names.join(", ")});`,
  ];
}

function describe([key, parameter]: [string, Parameter]): [string, string] {
  const { declaration } = parameter;
  if (declaration === "...")
    return [spaced(key), key === "control" ? "a control string of ioa_, and its values" : "any number of arguments"];
  if (roleOf(parameter) === "status") return [spaced(key), `output, ${declaration}: 0, or a code in error_table_`];
  return [spaced(key), `${roleOf(parameter) ?? ("read" in parameter ? "input" : "output")}, ${declaration}`];
}

/** A long statement is broken at a blank, but never between a type and its size. */
function statementLines(statement: string, width: number): string[] {
  const tied = statement.replace(/(?<=\w) (?=\(|bin|dec|varying|aligned)/g, "\0");
  return hanging(tied, width, "  ").map((line) => line.replaceAll("\0", " "));
}

function entryPage(entry: Entry, width: number, brief: boolean): string {
  const parameters = "parameters" in entry && !brief ? Object.entries(entry.parameters) : [];
  const syntax = syntaxOf(entry).flatMap((statement) => statementLines(statement, width));
  const opening = fill(`${entry.name}: ${entry.summary}`, width);
  if (!("parameters" in entry)) return [...opening, ...syntax].join("\n");
  const described = glossary(parameters.map(describe), width);
  return paragraphs([opening, section("Syntax", syntax), section("Arguments", described)]);
}

function segmentPage(segment: string, entries: Entry[], width: number, brief: boolean): string {
  const contents = fill(entries.map(({ name }) => name).join(" "), width, "  ");
  return paragraphs([
    section(`Entries of ${segment}`, contents),
    brief
      ? []
      : entries
          .map((entry) => entryPage(entry, width, false))
          .join("\n\n")
          .split("\n"),
    brief || segment !== "ioa_" ? [] : [plainText(CONTROL_CODES, width)],
  ]);
}

const segments = new Map<string, Entry[]>();
for (const entry of [...Object.values(SUBROUTINE_GROUPS).flat(), ...errorTable]) {
  const [segment = ""] = entry.name.split("$");
  segments.set(segment, [...(segments.get(segment) ?? []), entry]);
}

/** A segment's name stands for all its entries, unless it has no other entry than the one of that name. */
export const SUBROUTINE_TOPICS: readonly Topic[] = [...segments].flatMap(([segment, entries]) => {
  const namesake = entries.find(({ name }) => name === segment);
  const topics = entries.map((entry): Topic => ({
    names: [entry === namesake && entries.length > 1 ? `${segment}$${segment}` : entry.name],
    summary: entry.summary,
    page: (width, brief) => entryPage(entry, width, brief),
  }));
  if (namesake && entries.length === 1) return topics;
  const whole: Topic = {
    names: [segment],
    summary: namesake?.summary ?? `All the entries of ${segment}.`,
    page: (width, brief) => segmentPage(segment, entries, width, brief),
  };
  return [whole, ...topics];
});
