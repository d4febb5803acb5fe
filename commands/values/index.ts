export * from "./abbrev.ts";
export * from "./listing.ts";
export * from "./values.ts";
