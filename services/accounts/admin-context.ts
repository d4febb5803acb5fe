// What an administrative operation works with: the site, and whoever has asked. The operations are the same whether
// that is an administrator's process or the trewa command, and whether or not the system is running.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { AuditLog } from "../../process/audit/audit-log.ts";
import { SLICE_MS } from "../../process/execution/scheduler.ts";
import type { Process, ServiceCaller } from "../../process/process.ts";
import type { QuotaHolder } from "../../store/hierarchy/quota.ts";
import { type Caller, findDirectory } from "../../store/operations/lookup.ts";
import type { Store } from "../../store/store.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { homeDirectoryOf } from "../../store/vocabulary/pathnames.ts";
import { fail, isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { type Account, Registry } from "./registry.ts";

/** The parts of a site that are administered. A running System has them, and a stopped site has no processes. */
export interface AdministeredSite {
  readonly store: Store;
  readonly audit: AuditLog;
  readonly processes: ReadonlySet<Process>;
}

export class AdminContext {
  readonly store: Store;
  readonly audit: AuditLog;
  readonly processes: ReadonlySet<Process>;
  readonly registry: Registry;
  /** Undefined for the trewa command, whose authority is that it can reach the data folder. */
  readonly caller: ServiceCaller | undefined;
  /** Who is acting, as the audit log names them. */
  readonly actor: string;
  private sliceStart = performance.now();

  constructor({ store, audit, processes }: AdministeredSite, caller?: ServiceCaller) {
    this.store = store;
    this.audit = audit;
    this.processes = processes;
    this.registry = new Registry(store);
    this.caller = caller;
    this.actor = caller ? userId(caller.user) : "host";
  }

  /** What an administrator runs in an outer ring, or lets visitors set off as a trap, has no authority. */
  authorize(): void {
    const { caller } = this;
    if (!caller) return;
    const account = this.registry.account(this.actor);
    if (!account?.administrator || !actsForItsUser(caller)) throw new StatusError("not_privileged");
  }

  /** Runs a restartable step as the supervisor. Authority is checked again, since it may have ended during a wait. */
  change<T>(step: (supervisor: Caller) => T): Promise<T> {
    return this.store.asSupervisor((supervisor) => {
      this.authorize();
      return step(supervisor);
    });
  }

  /** Await this between the steps of long work. It lets others run once a slice is used up. */
  async letOthersRun(): Promise<void> {
    if (performance.now() - this.sliceStart < SLICE_MS) return;
    await nextTurn();
    this.sliceStart = performance.now();
  }

  /**
   * As `letOthersRun`, for work that changes many entries. It also waits while the volume is behind, so that no commit
   * grows large, and throws if that commit fails.
   */
  giveWay(): Promise<void> {
    return this.store.hierarchy.backlog.isBehind ? this.store.sync() : this.letOthersRun();
  }

  /** Undefined if damage has taken it. */
  async findHome(account: Account): Promise<QuotaHolder | undefined> {
    try {
      return await this.change(
        (supervisor) => findDirectory(supervisor, homeDirectoryOf(account)).entry as QuotaHolder,
      );
    } catch (error) {
      if (isStatus(error, "no_dir", "bad_segment", "seg_busted")) return undefined;
      throw error;
    }
  }

  /** Puts an act in the audit log, and gives the same words back for whoever did it. */
  record(act: string): string {
    this.audit.record("admin", this.actor, act);
    return act;
  }

  /** The accounts that Person.Project or Person stands for: at least one. */
  accountsNamed(name: string): Account[] {
    const accounts = this.registry.accountsNamed(name);
    return accounts.length > 0 ? accounts : fail("id_not_found", `${name} is not registered.`);
  }

  membersOf(project: string): Account[] {
    if (!this.registry.projects.get(project)) fail("id_not_found", `There is no project ${project}.`);
    return this.registry.accounts().filter((account) => account.project === project);
  }

  /** Refuses a change that would leave no administrator who can log in. */
  keepAnAdministrator(leaving: readonly Account[]): void {
    const { registry } = this;
    const names = new Set(leaving.map(userId));
    const administrators = registry.accounts().filter((each) => each.administrator && registry.isEnabled(each));
    if (administrators.length > 0 && administrators.every((each) => names.has(userId(each)))) {
      fail("resource_reserved", "That would leave the site without an administrator. Appoint another first.");
    }
  }
}

/** Whether a call may change its user's account, or use an administrator's authority. */
export function actsForItsUser({ process, ring }: ServiceCaller): boolean {
  return ring <= process.initialRing && process.channel !== "trap";
}
