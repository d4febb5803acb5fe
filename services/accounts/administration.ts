// Every administrative operation, with the shape of its one argument. Each is both a gate and a request that the
// trewa command can make, and `administer` is the only way to either. Names and arguments that are released stay.
import { AUDIT_KINDS, type AuditQuery, MAX_RECORDS_READ } from "../../process/audit/records.ts";
import type { Gate } from "../../process/gates/gate.ts";
import {
  count,
  flag,
  integer,
  listOf,
  oneOf,
  optional,
  record,
  type Shape,
  shortText,
  time,
} from "../../process/gates/shapes.ts";
import type { Process, ServiceCaller } from "../../process/process.ts";
import { fail, isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { addUsers, type Import, importUsers, MAX_IMPORTED_USERS } from "./add-user.ts";
import { AdminContext } from "./admin-context.ts";
import { changingRegistry } from "./enrolment.ts";
import type { Identity } from "./identity.ts";
import { deleteHome, giveHome } from "./kept-homes.ts";
import { listKeptHomes, listProjects, listUsers } from "./listings.ts";
import type { NewUser, RosterUser } from "./new-user.ts";
import { bump, MAX_MESSAGE_OF_THE_DAY, MAX_NOTICE_LENGTH, type Notice, setMessageOfTheDay, warn } from "./notices.ts";
import { MAX_KEY_FILE_LENGTH } from "./public-keys.ts";
import { type ProjectRemoval, type Removal, removeProject, removeUser } from "./removal.ts";
import * as settings from "./settings.ts";

/**
 * What an operation does to the site, which decides what is said if the disk cannot then be written.
 * - "reads": nothing, so the answer stands.
 * - "saves": when it ends, it is on disk, was taken back, or has nothing to save. Only its audit record can be late.
 * - "changes": it holds at once, and is saved by a later commit. Removing is what makes room on a full disk.
 */
type Effect = "reads" | "saves" | "changes";

interface Operation<Argument, Result> {
  effect: Effect;
  shape: Shape<Argument>;
  /** Does what `shape` does, for an argument that is too long to check in one step. */
  shapeInSteps?(admin: AdminContext, argument: unknown): Promise<Argument>;
  run(admin: AdminContext, argument: Argument): Result | Promise<Result>;
}

type Run<Argument, Result> = (admin: AdminContext, argument: Argument) => Result | Promise<Result>;

function operation<Argument, Result>(
  shape: Shape<Argument>,
  run: Run<NoInfer<Argument>, Result>,
  effect: Effect = "changes",
): Operation<Argument, Result> {
  return { effect, shape, run };
}

/** For an operation that must not overlap with the adding or removing of users. */
function alone<Argument, Result>(run: Run<Argument, Result>): Run<Argument, Result> {
  return (admin, argument) =>
    changingRegistry(admin.store, async () => {
      admin.authorize();
      return run(admin, argument);
    });
}

/** An act that holds in memory only. */
export class UnsavedAct extends WordedError {
  /** What it would have answered. */
  readonly words: string;

  constructor(words: string, failure: StatusError) {
    const outlook = "It will be saved as soon as that is possible, and is lost if the site stops first.";
    super("not_done", `${words}\nThat holds now, but is not yet on disk. ${failure.message} ${outlook}`);
    this.words = words;
  }
}

const name = shortText(1024);
const [maybeText, maybeFlag, maybeCount] = [optional(name), optional(flag), optional(count)];
const nothing = record<object>({});
const named = record<settings.Named>({ name });
const limits = { quota: maybeCount, ring: maybeCount };
const notice = record<Notice>({ users: name, message: optional(shortText(MAX_NOTICE_LENGTH)) });
const newUserFields = {
  name,
  keys: optional(shortText(MAX_KEY_FILE_LENGTH)),
  password: maybeText,
  mustChangePassword: maybeFlag,
  administrator: maybeFlag,
  ...limits,
  fullName: maybeText,
  rosterId: maybeText,
};
const rosterUser = record<RosterUser>({
  ...newUserFields,
  row: maybeCount,
  identity: optional(
    record<Identity>({ studentId: maybeText, otherId: maybeText, email: maybeText, login: maybeText }),
  ),
  section: maybeText,
  isNameChosen: maybeFlag,
  expectedName: maybeText,
  generatedPassword: maybeText,
});
const auditQuery = record<AuditQuery>({
  kind: optional(oneOf(...AUDIT_KINDS)),
  user: maybeText,
  match: maybeText,
  since: optional(time),
  last: optional(integer(1, MAX_RECORDS_READ)),
});

const importOf = <User>(user: Shape<User>): Shape<{ users: User[]; dryRun?: boolean }> =>
  record({ users: listOf(user, MAX_IMPORTED_USERS), dryRun: maybeFlag });

async function shapeImport(admin: AdminContext, argument: unknown): Promise<Import> {
  const { users: unchecked, dryRun } = importOf((user) => user)(argument);
  const users: RosterUser[] = [];
  for (const user of unchecked) {
    await admin.letOthersRun();
    users.push(rosterUser(user));
  }
  return { users, dryRun };
}

async function addUser(admin: AdminContext, wanted: NewUser): Promise<string> {
  const [added] = await addUsers(admin, [wanted]);
  const { home, generatedPassword } = added!;
  const role = wanted.administrator ? " as an administrator" : "";
  const act = admin.record(`Added ${wanted.name}${role}, with the home directory ${home}.`);
  const condition = wanted.mustChangePassword ? ", must be changed at the first login" : "";
  return generatedPassword ? `${act}\nThe password, shown only now${condition}: ${generatedPassword}` : act;
}

const OPERATIONS = {
  addUser: operation(record<NewUser>(newUserFields), alone(addUser), "saves"),
  importUsers: { ...operation(importOf(rosterUser), alone(importUsers), "saves"), shapeInSteps: shapeImport },
  listUsers: operation(record<{ project?: string }>({ project: maybeText }), listUsers, "reads"),
  disableUser: operation(named, settings.disableUser),
  enableUser: operation(named, alone(settings.enableUser)),
  removeUser: operation(record<Removal>({ name, deleteHomes: maybeFlag }), alone(removeUser)),
  setUser: operation(record<settings.Settings>({ name, ...limits, administrator: maybeFlag }), settings.setUser),
  resetPassword: operation(
    record<settings.PasswordReset>({ name, password: maybeText, deleteKeys: maybeFlag }),
    settings.resetPassword,
    "saves",
  ),

  addProject: operation(named, alone(settings.addProject)),
  listProjects: operation(nothing, listProjects, "reads"),
  disableProject: operation(named, settings.disableProject),
  enableProject: operation(named, settings.enableProject),
  removeProject: operation(
    record<ProjectRemoval>({ name, deleteHomes: maybeFlag, withUsers: maybeFlag }),
    alone(removeProject),
  ),
  setProject: operation(record<Omit<settings.Settings, "administrator">>({ name, ...limits }), settings.setProject),

  listKeptHomes: operation(nothing, listKeptHomes, "reads"),
  giveKeptHome: operation(record<{ name: string; user: string }>({ name, user: name }), alone(giveHome)),
  deleteKeptHome: operation(named, alone(deleteHome)),

  warn: operation(notice, warn, "saves"),
  bump: operation(notice, bump, "saves"),
  setMessageOfTheDay: operation(
    record<{ message: string }>({ message: shortText(MAX_MESSAGE_OF_THE_DAY) }),
    setMessageOfTheDay,
  ),

  readAuditLog: operation(auditQuery, ({ audit }, query) => audit.read(query), "reads"),
};

/** What only the trewa command has any use for. */
const HOST_OPERATIONS = {
  /** Like every operation, it leaves all that came before it on the disk. */
  noteBackup: operation(named, (admin, { name: file }) => admin.record(`Began a backup to ${file}.`)),
};

type Operations = typeof OPERATIONS & typeof HOST_OPERATIONS;
export type OperationName = keyof Operations;
export type ArgumentOf<Name extends OperationName> = ReturnType<Operations[Name]["shape"]>;
export type ResultOf<Name extends OperationName> = Awaited<ReturnType<Operations[Name]["run"]>>;

const BY_NAME = new Map<string, Operation<unknown, unknown>>(Object.entries({ ...OPERATIONS, ...HOST_OPERATIONS }));

/** Resolves when the act and, unless the disk has just failed, its record in the audit log are on disk. */
export async function administer(admin: AdminContext, operationName: string, argument: unknown): Promise<unknown> {
  admin.authorize();
  const wanted =
    BY_NAME.get(operationName) ?? fail("unsupported_operation", `This site cannot perform ${operationName}.`);
  const checked = wanted.shapeInSteps ? await wanted.shapeInSteps(admin, argument) : wanted.shape(argument);
  const result = await wanted.run(admin, checked);
  try {
    await admin.audit.flush();
    await admin.store.sync();
  } catch (error) {
    if (!isStatus(error)) throw error;
    if (wanted.effect === "changes") throw new UnsavedAct(String(result), error);
  }
  return result;
}

export const ADMINISTRATIVE_GATES = Object.fromEntries(
  Object.entries(OPERATIONS).map(([operationName, { shape }]) => {
    const run = (caller: ServiceCaller, argument: unknown): Promise<unknown> =>
      administer(new AdminContext(caller.process.system, caller), operationName, argument);
    return [operationName, { shapes: [shape], run }];
  }),
) as unknown as { [Name in keyof typeof OPERATIONS]: Gate<[ArgumentOf<Name>], Promise<ResultOf<Name>>, Process> };
