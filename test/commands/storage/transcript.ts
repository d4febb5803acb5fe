// Tests as transcripts. Each test has a fresh directory, which everyone may list, and writes it as `~`.
//
//   Alice: create memo        a line that this user types, in a login that lasts for the test
//   hello                     a line on user_output
//   ! print: ...              a line on error_output
//
// Blank lines are dropped, and runs of blanks count as one.
import { expect } from "chai";
import type { Login } from "../../support/login.ts";
import { ALICE, BOB, CAROL, type TestSiteOptions, useSite } from "../../support/site.ts";

const USERS = new Map([ALICE, BOB, CAROL].map((user) => [user.split(".")[0], user]));

function tidy(text: string, prefix = "") {
  const lines = text.split("\n").map((line) => line.trim().replace(/\s+/g, " "));
  return lines.filter(Boolean).map((line) => prefix + line);
}

export function useTranscripts(options?: TestSiteOptions) {
  const site = useSite(options);
  const logins = new Map<string, Login>();
  let count = 0;
  let directory = "";

  async function login(user: string) {
    if (!logins.has(user)) logins.set(user, await site.login(user));
    return logins.get(user)!;
  }

  beforeEach(async () => {
    directory = `>user_dir_dir>Demo>Alice>t${++count}`;
    const made = await (await login(ALICE)).run(`create_dir ${directory}; set_acl ${directory} s *; cwd ${directory}`);
    expect(made.errors).to.equal("");
  });

  afterEach(async () => {
    await (await login(ALICE)).run(`cwd; delete_dir ${directory} -force`);
    for (const each of logins.values()) await each.logout();
    logins.clear();
  });

  async function type(user: string, line: string) {
    if (!logins.has(user)) await (await login(user)).run(`cwd ${directory}`);
    const { output, errors } = await (await login(user)).run(line.replaceAll("~", directory));
    return { output: output.replaceAll(directory, "~"), errors: errors.replaceAll(directory, "~") };
  }

  return {
    site,
    path: (name = "") => [directory, name].filter(Boolean).join(">"),
    /** The exact output of a line of Alice's, which must report no error. */
    output: async (line: string) => {
      const { output, errors } = await type(ALICE, line);
      expect(errors).to.equal("");
      return output;
    },
    files: (files: Record<string, string | Buffer>) =>
      site.uploadAll(
        ALICE,
        Object.fromEntries(Object.entries(files).map(([name, data]) => [`${directory}>${name}`, data])),
      ),
    play: async (transcript: string) => {
      const expected = tidy(transcript);
      const actual: string[] = [];
      for (const line of expected) {
        const [, person, typed] = /^(\w+): (.*)$/.exec(line) ?? [];
        if (!USERS.has(person)) continue;
        const { output, errors } = await type(USERS.get(person)!, typed);
        actual.push(line, ...tidy(output), ...tidy(errors, "! "));
      }
      expect(actual.join("\n")).to.equal(expected.join("\n"));
    },
  };
}
