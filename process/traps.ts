// Traps, the T of TREWA. Before a mode with `t` is used, the branch's trap procedure is asked what to allow of it.
// A procedure run in the visitor's process would be a Trojan horse, so it runs in a short-lived process of the person
// who set it. It has a small budget, and any failure means no access.
import { grantedMode } from "../store/hierarchy/access.ts";
import { type Branch, pathOf } from "../store/hierarchy/entries.ts";
import { TrapFault } from "../store/paging/fault.ts";
import { type AccessName, formatAccessName, parseAccessName } from "../store/vocabulary/acl.ts";
import type { Trap } from "../store/vocabulary/entry-status.ts";
import { formatMode, type Mode, NULL_MODE, parseMode, REWA, TRAP } from "../store/vocabulary/modes.ts";
import { entryNameOf, joinPath, STANDARD_LIBRARY } from "../store/vocabulary/pathnames.ts";
import { isStatus, unlessRefused } from "../store/vocabulary/status.ts";
import { callFunction } from "./calls/command-calls.ts";
import { ANY_OTHER, establish, isInformative } from "./conditions/conditions.ts";
import type { Execution } from "./execution/execution.ts";
import { Turns } from "./execution/turns.ts";
import { ProcessEnded, Unwind } from "./execution/unwind.ts";
import type { ProcessView } from "./view.ts";

export const TRAP_CHANNEL = "trap";
export const TRAP_CPU_MS = 500;
/** From the asking to the answer, including the wait for the setter's other traps. */
const TRAP_DEADLINE_MS = 5000;
/** An answer stands until the visitor's next command, or for this long. A program is not asked about every word. */
const VERDICT_LIFE_MS = 10_000;
const BUDGET_CHECK_MS = 10;

/** What traps need of the process that sets one off, and of the one that runs it. */
interface TrapProcess extends ProcessView, Pick<Execution, "owesSync" | "hangUp" | "end"> {}

/** Makes a process for a trap's setter, in this ring or the setter's own. Undefined if the setter may not log in. */
type StartProcess = (setter: AccessName, ring: number) => TrapProcess | undefined;

interface Verdict {
  /** What was asked about. If either has changed, the trap is asked again. */
  trap: Trap;
  granted: Mode;
  allowed: Mode;
  expires: number;
}

/** What traps have told one process. */
export class TrapVerdicts {
  private readonly visitor: TrapProcess;
  private readonly runner: TrapRunner;
  /** By branch id and ring. */
  private readonly verdicts = new Map<string, Verdict>();

  constructor(visitor: TrapProcess, runner: TrapRunner) {
    this.visitor = visitor;
    this.runner = runner;
  }

  /** Throws a Fault, whose service is to run the trap, unless there is a fresh answer. */
  on(branch: Branch, ring: number): Mode {
    const { visitor } = this;
    const { trap } = branch;
    // One trap may not set off another, or there would be no bound on their work.
    if (!trap || visitor.channel === TRAP_CHANNEL) return NULL_MODE;
    const granted = grantedMode(visitor.user, ring, branch) & ~TRAP;
    const key = `${branch.uid} ${ring}`;
    const known = this.verdicts.get(key);
    if (known?.trap === trap && known.granted === granted && known.expires > performance.now()) return known.allowed;

    const question = [pathOf(branch), formatAccessName(visitor.user), String(ring), formatMode(granted, branch.kind)];
    throw new TrapFault(async () => {
      const allowed = readVerdict(await this.runner.ask(trap, question, visitor), branch);
      const now = performance.now();
      for (const [old, { expires }] of this.verdicts) {
        if (expires > now) break;
        this.verdicts.delete(old);
      }
      this.verdicts.delete(key);
      this.verdicts.set(key, { trap, granted, allowed, expires: now + VERDICT_LIFE_MS });
    });
  }

  forget(): void {
    this.verdicts.clear();
  }
}

function readVerdict(answer: string | undefined, { kind }: Branch): Mode {
  const word = answer?.replaceAll('"', "").trim() ?? "null";
  return word === "true" ? REWA : (unlessRefused(() => parseMode(word, kind)) ?? NULL_MODE);
}

/** Runs the system's trap procedures, one at a time for each setter. */
export class TrapRunner {
  private readonly turns = new Turns();
  private readonly start: StartProcess;

  constructor(start: StartProcess) {
    this.start = start;
  }

  /** The procedure's value, or undefined if it failed. */
  ask(trap: Trap, question: string[], visitor: TrapProcess): Promise<string | undefined> {
    const deadline = performance.now() + TRAP_DEADLINE_MS;
    return this.turns.take(trap.setter, () => runTrap(this.start, trap, question, visitor, deadline));
  }
}

async function runTrap(
  start: StartProcess,
  trap: Trap,
  question: string[],
  visitor: TrapProcess,
  deadline: number,
): Promise<string | undefined> {
  if (performance.now() > deadline) return undefined;
  let process: TrapProcess | undefined;
  const watch = setInterval(() => {
    if (process && (process.clock.total > TRAP_CPU_MS || performance.now() > deadline)) process.hangUp();
  }, BUDGET_CHECK_MS);
  try {
    process = start(parseAccessName(trap.setter), trap.ring);
    if (!process) return undefined;
    const answer = await callProcedure(process, trap, question);
    await process.unfinishedLines.flush();
    return process.errorReported ? undefined : answer;
  } catch (error) {
    if (!isStatus(error) && !(error instanceof Unwind)) process?.reportInternalError(error);
    return undefined;
  } finally {
    clearInterval(watch);
    // What a trap has logged is on disk before the visitor is told that their command is done.
    visitor.owesSync ||= process?.owesSync ?? false;
    process?.end();
  }
}

function callProcedure(process: TrapProcess, { procedure, args }: Trap, question: string[]): Promise<string> {
  return process.callStack.inFrame({ name: "trap_" }, async () => {
    establish(process, ANY_OTHER, (condition) =>
      isInformative(condition) ? Promise.resolve() : Promise.reject(new ProcessEnded("fatal")),
    );
    const isScript = procedure.endsWith(".ec");
    const path = isScript ? joinPath(STANDARD_LIBRARY, "exec_com") : procedure;
    const entry = await process.linker.entryByPathname(path, entryNameOf(path));
    return callFunction(process, entry, [...(isScript ? [procedure] : []), ...question, ...args]);
  });
}
