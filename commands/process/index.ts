export * from "./directories.ts";
export * from "./levels.ts";
