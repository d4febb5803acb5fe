import { ALICE, type TestSite } from "./site.ts";

/** Declarations that most test programs want. `%` in a source stands for them. */
const COMMON = "dcl (ioa_, string) entry options (variable); dcl (addr, addrel, baseptr, divide, null) builtin;";

/** Uploads programs to the user's home, each under its key, and compiles them. */
export async function compileAll(site: TestSite, sources: Record<string, string>, user = ALICE) {
  const files = Object.entries(sources).map(([name, text]) => [`${name}.pl1`, text.replace("%", COMMON)]);
  await site.uploadAll(user, Object.fromEntries(files));
  await site.output(user, `pl1 (${Object.keys(sources).join(" ")})`);
}
