export * from "./functions.ts";
export * from "./interval.ts";
