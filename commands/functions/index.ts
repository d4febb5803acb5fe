export * from "./arithmetic.ts";
export * from "./bases.ts";
export * from "./characters.ts";
export * from "./index-set.ts";
export * from "./logic.ts";
export * from "./strings.ts";
