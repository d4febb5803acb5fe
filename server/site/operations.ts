// What an operator can ask of a site from the host. Arguments and results cross the control socket as JSON.
import { addUser } from "../../process/accounts/add-user.ts";
import type { Store } from "../../store/store.ts";
import type { ControlRequest } from "./control.ts";
import { OperatorError } from "./operator-error.ts";

const OPERATIONS = { addUser } satisfies Record<string, (store: Store, argument: never) => Promise<unknown>>;

export type Operation = keyof typeof OPERATIONS;
export type OperationArgument<Name extends Operation> = Parameters<(typeof OPERATIONS)[Name]>[1];
export type OperationResult<Name extends Operation> = Awaited<ReturnType<(typeof OPERATIONS)[Name]>>;

export async function perform(store: Store, { operation, argument }: ControlRequest): Promise<unknown> {
  if (!Object.hasOwn(OPERATIONS, operation)) throw new OperatorError(`This site cannot perform ${operation}.`);
  return OPERATIONS[operation as Operation](store, argument as never);
}
