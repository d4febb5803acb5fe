export * from "./attach-table.ts";
export * from "./redirection.ts";
