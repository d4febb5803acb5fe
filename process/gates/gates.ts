// Calling a gate. The entry checks are written once, here: arguments are checked and copied, the operation runs at
// the caller's ring and is restarted after each fault, and a lasting change leaves the process owing a sync.
// Refusals and changes of access go to the audit log from here.
import { type Branch, pathOf } from "../../store/hierarchy/entries.ts";
import { locate } from "../../store/operations/lookup.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { CpuClock } from "../execution/cpu-clock.ts";
import type { Gate, GateUser } from "./gate.ts";
import { about } from "./open-files.ts";
import { pathname } from "./shapes.ts";
import { GATE_TABLE } from "./table.ts";

/** The functions by which the gates of a table are called. */
export type GatesOf<Table> = {
  [Name in keyof Table]: Table[Name] extends { run: (caller: never, ...args: infer Args) => infer Result }
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export type Gates = GatesOf<typeof GATE_TABLE>;

/** The line of activity that a gate call belongs to. */
export interface Activity {
  readonly process: GateUser & { readonly system: { readonly services: Services } };
  /** The ring at which arguments are checked. */
  readonly ring: number;
  /** Output that the activity has written, and that must be in a file before it next names that file. */
  readonly unfinishedLines?: { readonly isEmpty: boolean; flush(path: string): Promise<void> };
  checkpoint(): Promise<void> | undefined;
  complete<T>(operation: () => T): Promise<T>;
  wait<T>(event: Promise<T>): Promise<T>;
}

/**
 * Work done for a process whatever else it is running: completing a name, a live view, a download, a last save.
 * It takes turns like any other work, but neither a quit nor a hang-up stops it.
 */
export class UninterruptedActivity implements Activity {
  readonly process: Activity["process"];
  readonly ring: number;
  private readonly clock: CpuClock;

  constructor(process: Activity["process"], ring: number) {
    this.process = process;
    this.ring = ring;
    this.clock = new CpuClock(process.system.scheduler, userId(process.user));
  }

  checkpoint(): Promise<void> | undefined {
    return this.clock.sliceIsOver ? this.clock.nextSlice() : undefined;
  }

  wait<T>(event: Promise<T>): Promise<T> {
    return this.clock.wait(event);
  }

  complete<T>(operation: () => T): Promise<T> {
    return this.process.store.restarter.complete(operation);
  }
}

async function enter(
  activity: Activity,
  name: string,
  { shapes, run, audited, interruptible = true }: Gate<unknown[], unknown>,
  given: unknown[],
): Promise<unknown> {
  const { process, unfinishedLines } = activity;
  const args = shapes.map((shape, index) => shape(given[index]));
  const path = shapes[0] === pathname ? String(args[0]) : undefined;
  if (interruptible) await activity.checkpoint();
  if (path !== undefined && unfinishedLines?.isEmpty === false) await unfinishedLines.flush(path);
  const caller = process.callerIn(activity.ring);
  try {
    return await activity.complete(() => {
      if (process.hasEnded && interruptible) throw new StatusError("action_not_performed", "The process has ended.");
      const before = caller.hierarchy.changeCount;
      const result = run(caller, ...args);
      if (caller.hierarchy.changeCount !== before) {
        process.owesSync = true;
        // The record names the branch itself, not a link to it.
        const branch = audited && (locate(caller, path!, true).entry as Branch);
        if (branch)
          process.audit.record("access", userId(caller.user), `${pathOf(branch)} ${audited(branch, ...args)}`);
      }
      return result instanceof Promise ? activity.wait(result) : result;
    });
  } catch (error) {
    const failure = path === undefined ? error : about(path, error);
    process.audit.recordFailure(caller, name, failure);
    throw failure;
  }
}

/** Each set of gates keeps its activity under this key, which no other module has. */
const ACTIVITY = Symbol("activity");
type Bound = { [ACTIVITY]: Activity };

/** One set of methods serves every process, so that an idle one costs little. */
function methodsOf(table: object): object {
  const methods = Object.entries(table).map(([name, declared]) => [
    name,
    function (this: Bound, ...given: unknown[]): Promise<unknown> {
      return enter(this[ACTIVITY], name, declared as Gate<unknown[], unknown>, given);
    },
  ]);
  return Object.fromEntries(methods) as object;
}

const bind = (methods: object, activity: Activity): unknown =>
  Object.create(methods, { [ACTIVITY]: { value: activity } });
const KERNEL_METHODS = methodsOf(GATE_TABLE);

export function gatesFor(activity: Activity): Gates {
  return bind(KERNEL_METHODS, activity) as Gates;
}

/** Given the kernel's gates, it gives a service's for the same caller, as in `mail(gates).send(...)`. */
export type ServiceClient<Table> = (gates: Gates) => GatesOf<Table>;

export function serviceClient<Table>(name: string): ServiceClient<Table> {
  return function client(gates) {
    const activity = (gates as Gates & Bound)[ACTIVITY];
    const methods = activity.process.system.services.methodsFor(client);
    if (!methods) throw new StatusError("seg_not_found", `This site has no ${name} service.`);
    return bind(methods, activity) as GatesOf<Table>;
  };
}

/** The services of one system. The kernel knows nothing of them but their gates. */
export class Services {
  private readonly methods = new Map<unknown, object>();

  register<Table extends object>(client: ServiceClient<Table>, table: NoInfer<Table>): void {
    this.methods.set(client, methodsOf(table));
  }

  methodsFor(client: unknown): object | undefined {
    return this.methods.get(client);
  }
}
