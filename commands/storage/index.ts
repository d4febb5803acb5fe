export * from "./create.ts";
export * from "./delete.ts";
export * from "./list/list.ts";
export * from "./print/print.ts";
export * from "./status/status.ts";
