// Everything that a command's declaration needs.

export { BareError, type Context } from "../../library/framework/context.ts";
export * from "./command.ts";
export * from "./controls.ts";
export * from "./declaration.ts";
export * from "./filters.ts";
export * from "./kinds.ts";
export * from "./operands.ts";
export * from "./parse-arguments.ts";
export * from "./storage-arguments.ts";
