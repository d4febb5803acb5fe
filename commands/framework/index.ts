// What every command needs. Its arguments are declared with operands.ts and controls.ts.
export { BareError, type Context } from "../../library/framework/context.ts";
export * from "./command.ts";
export * from "./declaration.ts";
