export * from "./acl-commands.ts";
export * from "./rings.ts";
export * from "./traps.ts";
