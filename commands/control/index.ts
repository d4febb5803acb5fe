export * from "./answer.ts";
export * from "./choices.ts";
export { on, signalCommand } from "./conditions.ts";
export * from "./do.ts";
export * from "./exec-com.ts";
export * from "./pause.ts";
export * from "./queries.ts";
