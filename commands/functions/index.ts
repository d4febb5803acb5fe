export * from "./arithmetic.ts";
export * from "./bases.ts";
export * from "./characters.ts";
export * from "./contents.ts";
export * from "./entries.ts";
export * from "./logic.ts";
export * from "./pathnames.ts";
export * from "./strings.ts";
