// One call of a version 2 exec_com: its main flow, and the running of its &on units when conditions arise.
import { ANY_OTHER, establish } from "../../../process/conditions/conditions.ts";
import { ProcessEnded, Unwind } from "../../../process/execution/unwind.ts";
import { uniqueName } from "../../../process/memory/process-directory.ts";
import { type Call, ScriptFailure } from "../interpreter.ts";
import { Tracing } from "../tracing.ts";
import { Flow, Jump } from "./flow.ts";
import { readStatements, Structure } from "./statements.ts";
import { Variables } from "./variables.ts";

export class Version2 extends Flow {
  /** The conditions whose units are running. A unit does not handle its own condition again. */
  private readonly handling = new Set<string>();

  static async load(call: Call): Promise<Version2> {
    const { process, script, budget, trace, absentee } = call;
    const structure = new Structure(await readStatements(process, script, budget));
    const tracing = new Tracing(process, true, trace, absentee ? process.switches.userIo : undefined);
    return new Version2(call, tracing, {
      structure,
      variables: new Variables(call),
      uniqueName: uniqueName(),
      handlers: new Map(),
    });
  }

  protected override async runLines(): Promise<void> {
    const { handlers } = this.program;
    establish(this.call.process, ANY_OTHER, ({ name }) =>
      this.handle(name, handlers.get(name) ?? handlers.get(ANY_OTHER)),
    );
    for (;;) {
      try {
        return await super.runLines();
      } catch (error) {
        if (error instanceof Jump && error.program === this.program) {
          this.next = error.target;
          this.finished = false;
          continue;
        }
        if (this.needsCleanup(error)) await this.handle("cleanup", handlers.get("cleanup"));
        throw error;
      }
    }
  }

  /** Cleanup is for a call that is abandoned from outside, in a process that can still run commands. */
  private needsCleanup(error: unknown): boolean {
    if (error instanceof ScriptFailure) return error.call !== this.call;
    return error instanceof Unwind && !(error instanceof ProcessEnded);
  }

  private async handle(condition: string, begin: number | undefined): Promise<"continue" | void> {
    if (begin === undefined || this.handling.has(condition)) return "continue";
    const { call, program, isAttached: wasAttached } = this;
    const unit = new Flow(call, new Tracing(call.process, false, call.trace), program, {
      condition,
      begin,
      wasAttached,
    });
    this.handling.add(condition);
    try {
      await this.whileSuspended(() => unit.run());
    } finally {
      this.handling.delete(condition);
    }
    return unit.continuesSignal ? "continue" : undefined;
  }
}
