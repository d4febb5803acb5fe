// Where values are kept: in the process, or in a value segment. A name's strings are its pushed values, newest last.
import { ringLocal } from "../../process/execution/process-local.ts";
import type { ProcessView } from "../../process/view.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import type { Context } from "../framework/context.ts";
import { type Change, type Entries, StoredTable, type Table, TemporaryTable } from "./table.ts";

export const valueState = ringLocal((process: ProcessView): { perProcess: Table; path?: string | undefined } => ({
  perProcess: new TemporaryTable(process),
}));

export function homeValuePath({ homeDirectory, user }: ProcessView): string {
  return joinPath(homeDirectory, `${user.person}.value`);
}

export function currentValuePath(process: ProcessView): string {
  return valueState(process).path ?? homeValuePath(process);
}

interface TableChoice {
  perProcess?: boolean;
  permanent?: boolean;
  path?: string | undefined;
}

/** The default segment reads as empty until it is first needed, and is then made without a question. */
class ValueSegment extends StoredTable {
  private readonly context: Context;
  private readonly isDefault: boolean;

  constructor(context: Context, path: string | undefined) {
    super(context.process, "value segment", path ?? currentValuePath(context.process));
    this.context = context;
    this.isDefault = path === undefined;
  }

  override async read(): Promise<Entries> {
    return this.isDefault ? ((await unlessStatus(super.read(), "noentry")) ?? new Map()) : super.read();
  }

  override async update<T>(change: Change<T>): Promise<T> {
    const { gates, confirm, process } = this.context;
    try {
      return await super.update(change);
    } catch (error) {
      if (!isStatus(error, "noentry")) throw error;
      // A change that will be refused must not leave an empty segment behind.
      change(new Map());
      if (!this.isDefault && !(await confirm(`Do you want to create the value segment ${this.path} ?`))) throw error;
    }
    await unlessStatus(gates.createSegment(this.path), "namedup");
    if (this.isDefault && process.console.interactive) await process.switches.userIo.write(`Created ${this.path}\n`);
    return super.update(change);
  }
}

/** The tables to look in, in order. There is at least one. */
export function placesFor(context: Context, { perProcess, permanent, path }: TableChoice): [Table, ...Table[]] {
  const [own, segment] = [valueState(context.process).perProcess, new ValueSegment(context, path)];
  if (perProcess && !permanent && path !== undefined)
    throw new StatusError("inconsistent", "-perprocess and -pathname");
  return Boolean(perProcess) === Boolean(permanent) ? [own, segment] : [perProcess ? own : segment];
}

/** The first of the tables in which a name has a value. */
export async function holderOf(places: readonly Table[], name: string): Promise<Table | undefined> {
  for (const place of places) if ((await place.read()).has(name)) return place;
  return undefined;
}
