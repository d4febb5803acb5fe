// What the lines under a step would have to be, to agree with what it printed. It is shown as a diff, or saved.
import type { Answer } from "../api.ts";
import { editsFor, linesOf } from "./match.ts";
import type { Step } from "./parse.ts";
import type { Variables } from "./variables.ts";

export interface Correction {
  /** Numbers of lines of the file. */
  dropped: Set<number>;
  /** New lines, by the number of the line that they follow. */
  added: Map<number, string[]>;
  /** The step, with `-` before what was expected and `+` before what came. */
  diff: string[];
  /** Where the first difference is. */
  line: number;
}

/** Undefined if the step printed what was expected. */
export function reviseStep(step: Step, answer: Answer, variables: Variables): Correction | undefined {
  const { source, expected, contents } = step;
  const dropped = new Set<number>();
  const added = new Map<number, string[]>();
  for (const stream of ["output", "errors"] as const) {
    const own = expected.filter((line) => line.stream === stream);
    const before = stream === "errors" && own.length === 0 ? expected.at(-1)?.source : undefined;
    let after = (before ?? contents.at(-1) ?? source).number;
    let next = 0;
    for (const edit of editsFor(variables.patternsOf(step, stream), linesOf(answer[stream]))) {
      if (typeof edit === "string") after = own[next++]!.source.number;
      if (edit === "drop") dropped.add(after);
      if (typeof edit === "string") continue;
      if (!added.has(after)) added.set(after, []);
      added
        .get(after)!
        .push(`${source.margin}${stream === "errors" ? "! " : "  "}${variables.expectationFor(edit.add)}`);
    }
  }
  if (dropped.size + added.size === 0) return undefined;

  const lines = [source, ...contents, ...expected.map((line) => line.source)];
  const diff = lines.flatMap(({ number, text }) => [
    ...(contents.some((line) => line.number === number) ? [] : [`${dropped.has(number) ? "-" : " "} ${text}`]),
    ...(added.get(number) ?? []).map((line) => `+ ${line.slice(source.margin.length)}`),
  ]);
  return { dropped, added, diff, line: lines.find(({ number }) => dropped.has(number) || added.has(number))!.number };
}

export function applyRevisions(lines: string[], corrections: Correction[]): string[] {
  const dropped = new Set(corrections.flatMap((correction) => [...correction.dropped]));
  const added = new Map(corrections.flatMap((correction) => [...correction.added]));
  return lines.flatMap((text, index) => [...(dropped.has(index + 1) ? [] : [text]), ...(added.get(index + 1) ?? [])]);
}
