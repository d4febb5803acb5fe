// Outcomes, for a person and for a CI server. What a site printed is shown as text in both.
import { counted } from "../../../store/vocabulary/text.ts";
import { visible } from "./match.ts";
import type { Failure, Outcome } from "./run.ts";

/** Of one step's diff. `--update` and version control show the rest. */
const MAX_DIFF_LINES = 200;

function describeFailure(path: string, { line, message, revision }: Failure): string {
  const diff = revision?.diff ?? [];
  const rest = diff.length > MAX_DIFF_LINES ? [`  (${counted(diff.length - MAX_DIFF_LINES, "more line")})`] : [];
  const place = line === undefined ? path : `${path}:${line}`;
  return visible([`${place}: ${message}`, ...diff.slice(0, MAX_DIFF_LINES), ...rest].join("\n"));
}

export function describeOutcome({ path, title, steps, failures, updated }: Outcome): string {
  if (failures.length > 0)
    return `FAIL ${title}\n${failures.map((each) => `${describeFailure(path, each)}\n`).join("\n")}`;
  return updated > 0
    ? `updated ${title} (${updated} of ${counted(steps, "step")})`
    : `ok ${title} (${counted(steps, "step")})`;
}

function xml(text: string): string {
  return visible(text).replace(/[&<>"\ufffe\uffff]/g, (code) =>
    code > "\x7f" ? "\ufffd" : `&#${code.charCodeAt(0)};`,
  );
}

/** A file is a test case. A wrong expectation is a failure, and whatever else went wrong is an error. */
export function junitReport(outcomes: Outcome[]): string {
  const kindOf = ({ failures }: Outcome): string | undefined =>
    failures.length === 0 ? undefined : failures.every(({ revision }) => revision) ? "failure" : "error";
  const cases = outcomes.map((outcome) => {
    const { path, title, seconds, failures } = outcome;
    const head = `    <testcase classname="trewa script" name="${xml(title)}" file="${xml(path)}" time="${seconds.toFixed(3)}"`;
    const kind = kindOf(outcome);
    if (!kind) return `${head}/>`;
    const details = failures.map((failure) => describeFailure(path, failure)).join("\n\n");
    const message = xml(details.split("\n", 1)[0]!);
    return `${head}>\n      <${kind} message="${message}">${xml(details)}</${kind}>\n    </testcase>`;
  });
  const count = (kind: string): number => outcomes.filter((outcome) => kindOf(outcome) === kind).length;
  const time = outcomes.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  const totals = `tests="${outcomes.length}" failures="${count("failure")}" errors="${count("error")}" time="${time}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites ${totals}>`,
    `  <testsuite name="trewa script" ${totals}>`,
    ...cases,
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}
