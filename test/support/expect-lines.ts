import { expect } from "chai";
import { ALICE, type TestSite } from "./site.ts";

/**
 * Types each line in one login, and compares all that it prints, errors after output, with the text given for it.
 * Alice's home is written `~`.
 */
export async function expectLines(site: TestSite, table: Record<string, string | RegExp>, user = ALICE) {
  const login = await site.login(user);
  for (const [line, expected] of Object.entries(table)) {
    const { output, errors } = await login.run(line);
    const printed = (output + errors).replaceAll(">user_dir_dir>Demo>Alice", "~").replace(/\n$/, "");
    if (expected instanceof RegExp) expect(printed, line).to.match(expected);
    else expect(printed, line).to.equal(expected);
  }
  await login.logout();
}
