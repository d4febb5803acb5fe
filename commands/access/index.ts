export * from "./acl-commands.ts";
