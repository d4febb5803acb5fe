export { printLinkageUsage, traceLinks } from "./linkage.ts";
export { disassembleCommand, printLinkInfo } from "./objects.ts";
export { pageTrace } from "./page-trace.ts";
export { traceStack } from "./trace-stack.ts";
