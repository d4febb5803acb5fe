export * from "./operating.ts";
export * from "./projects.ts";
export * from "./administration.ts";
