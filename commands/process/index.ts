export * from "./directories.ts";
export * from "./levels.ts";
export * from "./meters.ts";
export * from "./credentials.ts";
export * from "./reference-names.ts";
export * from "./search-lists.ts";
export * from "./search-rules.ts";
export * from "./user.ts";
