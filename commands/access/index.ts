export * from "./acl-commands.ts";
export * from "./copy-acl.ts";
export * from "./rings.ts";
export * from "./traps.ts";
