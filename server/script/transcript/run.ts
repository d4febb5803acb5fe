// Runs one file. A wrong expectation is noted and the run goes on; anything else that fails ends it.
import { isStatus } from "../../../store/vocabulary/status.ts";
import type { Driver } from "../driver/driver.ts";
import { ThrowawayDriver } from "../driver/throwaway.ts";
import { DriverError } from "../driver/watcher.ts";
import { markdownSource, openTranscript, plainSource, ScriptError } from "./file.ts";
import { parseScript, type Script } from "./parse.ts";
import { Player } from "./player.ts";
import { applyRevisions, reviseStep, type Revision } from "./revision.ts";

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
  revision?: Revision;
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
      const revision = answer && reviseStep(step, answer, player.variables);
      if (revision) outcome.failures.push({ line: revision.line, message: "- was expected, and + came.", revision });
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
    const revisions = outcome.failures.flatMap(({ revision }) => revision ?? []);
    // After a run that broke off, what came before the break is no guide to what should.
    if (options.update && revisions.length > 0 && revisions.length === outcome.failures.length) {
      file.save(applyRevisions(file.lines, revisions));
      outcome.updated = outcome.failures.splice(0).length;
    }
  } catch (error) {
    outcome.failures.push(failureOf(error));
  }
  outcome.seconds = (performance.now() - started) / 1000;
  return outcome;
}
