export * from "./attach-table.ts";
export * from "./close-file.ts";
export * from "./format-line.ts";
export * from "./redirection.ts";
