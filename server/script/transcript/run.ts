// Runs one file and reports it. A wrong expectation is noted and the run goes on; any other failure ends it.
// The reports are for a person and for a CI server, and both show what a site printed as plain text.
import { isStatus } from "../../../store/vocabulary/status.ts";
import { counted } from "../../../store/vocabulary/text.ts";
import type { Driver } from "../driver/driver.ts";
import { ThrowawayDriver } from "../driver/throwaway.ts";
import { DriverError } from "../driver/watcher.ts";
import { applyRevisions, type Correction, reviseStep } from "./correction.ts";
import { markdownSource, openTranscript, plainSource, ScriptError } from "./file.ts";
import { visible } from "./match.ts";
import { parseScript, type Script } from "./parse.ts";
import { Player } from "./player.ts";

export interface RunOptions {
  timeout?: number;
  /** A running site, which the run closes. Without one, it has a throwaway site. */
  site?: Driver;
  /** The Person.Project who plays a role, in place of the user that the transcript names. */
  cast?: Map<string, string>;
  /** Whether to save what was printed as what is expected. */
  update?: boolean;
  /** Makes the throwaway site. */
  throwaway?: (options: { frames?: number }) => ThrowawayDriver;
}

export interface Failure {
  line: number | undefined;
  message: string;
  /** Only for a wrong expectation. */
  correction?: Correction;
}

export interface Outcome {
  path: string;
  /** The path, and who played what. */
  title: string;
  steps: number;
  seconds: number;
  failures: Failure[];
  /** The steps whose expectations were rewritten. */
  updated: number;
}

function failureOf(error: unknown, line?: number): Failure {
  if (error instanceof ScriptError) return { line: error.line, message: error.message };
  const fromHost = error instanceof Error && "syscall" in error;
  if (error instanceof DriverError || isStatus(error) || fromHost) return { line, message: error.message };
  throw error;
}

async function play(script: Script, player: Player, outcome: Outcome): Promise<void> {
  for (const step of script.steps) {
    try {
      const answer = await player.perform(step);
      const correction = answer && reviseStep(step, answer, player.variables);
      if (correction)
        outcome.failures.push({ line: correction.line, message: "- was expected, and + came.", correction });
      outcome.steps++;
    } catch (error) {
      outcome.failures.push(failureOf(error, step.source.number));
      return;
    }
  }
}

async function playOnSite(script: Script, options: RunOptions, outcome: Outcome): Promise<void> {
  const { cast, timeout, throwaway = (settings) => new ThrowawayDriver(settings, timeout) } = options;
  const users = new Map([...script.roles].map(([role, { user }]) => [role, cast?.get(role) ?? user]));
  const stranger = [...(cast?.keys() ?? [])].find((role) => !users.has(role));
  if (stranger) throw new ScriptError(undefined, `It has no user ${stranger}, only ${[...users.keys()].join(", ")}.`);

  const site = options.site ?? throwaway({ frames: script.frames });
  try {
    if (site instanceof ThrowawayDriver) {
      await site.start();
      const accounts = new Map([...script.roles].map(([role, settings]) => [users.get(role)!, settings.options]));
      await Promise.all([...accounts].map(([user, settings]) => site.addUser(user, settings)));
    }
    await play(script, new Player(site, users, outcome.path), outcome);
  } finally {
    await site.close();
  }
  for (const entry of site instanceof ThrowawayDriver ? site.internalErrors : []) {
    outcome.failures.push({ line: undefined, message: `The site logged an error: ${JSON.stringify(entry)}` });
  }
}

export async function runFile(path: string, options: RunOptions = {}): Promise<Outcome> {
  const started = performance.now();
  const title = [path, ...[...(options.cast ?? [])].map(([role, user]) => `${role}=${user}`)].join(" ");
  const outcome: Outcome = { path, title, steps: 0, seconds: 0, failures: [], updated: 0 };
  try {
    const file = openTranscript(path);
    const source = /\.(md|markdown)$/i.test(path) ? markdownSource(file.lines) : plainSource(file.lines);
    await playOnSite(parseScript(source), options, outcome);
    const corrections = outcome.failures.flatMap(({ correction }) => correction ?? []);
    // After a run that broke off, what came before the break is no guide to what should.
    if (options.update && corrections.length > 0 && corrections.length === outcome.failures.length) {
      file.save(applyRevisions(file.lines, corrections));
      outcome.updated = outcome.failures.splice(0).length;
    }
  } catch (error) {
    outcome.failures.push(failureOf(error));
  }
  outcome.seconds = (performance.now() - started) / 1000;
  return outcome;
}

/** Of one step's diff. `--update` and version control show the rest. */
const MAX_DIFF_LINES = 200;

function describeFailure(path: string, { line, message, correction }: Failure): string {
  const diff = correction?.diff ?? [];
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
    failures.length === 0 ? undefined : failures.every(({ correction }) => correction) ? "failure" : "error";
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
