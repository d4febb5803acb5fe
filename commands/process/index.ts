export * from "./directories.ts";
export * from "./disconnection.ts";
export * from "./levels.ts";
export * from "./meters.ts";
export * from "./reference-names.ts";
export * from "./search-rules.ts";
export * from "./user.ts";
export * from "./password.ts";
