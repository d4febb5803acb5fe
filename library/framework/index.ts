export { ringLocal } from "../../process/execution/process-local.ts";
export { Arguments, type Operand } from "./arguments.ts";
export * from "./parameters.ts";
export { raise } from "./signals.ts";
export { makeStatic, staticBlock, variable } from "./static-storage.ts";
export { codeOf, messageOf, statusOf } from "./status-codes.ts";
export * from "./storage.ts";
export { type SubroutineContext, type Subroutine, subroutine, type Variable } from "./subroutine.ts";
