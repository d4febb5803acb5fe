export * from "./conditions.ts";
export * from "./do.ts";
