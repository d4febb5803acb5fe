export * from "./mail.ts";
export { acceptMessages, deferMessages, printMessages, sendMessage } from "./messages.ts";
export * from "./who.ts";
