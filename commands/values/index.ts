export * from "./abbrev.ts";
export * from "./values.ts";
