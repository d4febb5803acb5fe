// Everything that a command's declaration needs.
export * from "./command.ts";
export * from "./controls.ts";
export * from "./declaration.ts";
export * from "./kinds.ts";
export * from "./operands.ts";
export * from "./wrong-count.ts";
