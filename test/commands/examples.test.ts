// Every example in a help page is typed, and all that it prints is compared with what the page shows.
import { expect } from "chai";
import { FAMILIES } from "../../commands/catalog.ts";
import type { Example } from "../../commands/framework/index.ts";
import { NULL_CONSOLE } from "../../process/io/console.ts";
import type { Process } from "../../process/process.ts";
import { Driver } from "../../server/script/driver/driver.ts";
import { matchLines, visible, WILDCARD } from "../../server/script/transcript/match.ts";
import { INITIALIZER } from "../../store/hierarchy/access.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import type { Login } from "../support/login.ts";
import { ALICE, TestSite, useSite } from "../support/site.ts";

const ADMINISTRATOR = "Root.SysAdmin";
/** What a user types to make ssh drop the link. The example goes on at the next login. */
const DROP_LINK = "~.";
/** Makes what examples may assume to be in Alice's home. */
const SET_UP = 'create_dir notes; string hello ;| memo; format_line "red^/green^/blue" ;| poem';
/** Removes what an example may have left. Its errors say only that there was nothing to remove. */
const CLEAN_UP = "(delete delete_dir unlink) ** -force; cancel_abs_request **; delete_ssh_key laptop";
/** Only an inner ring can delete it. */
const MAILBOX = ">udd>Demo>Alice>Alice.mbx";

/** Unlike a transcript, an example must have the blank lines too, except before its first line and after its last. */
function linesOf(text: string) {
  const lines = text.split("\n").map((line) => visible(line).trimEnd());
  return lines.slice(lines.findIndex(Boolean), lines.findLastIndex(Boolean) + 1);
}

function matchesWhole(shows: string, printed: string) {
  if (!/[a-z\d]/i.test(shows)) throw new Error("An example must show a word or a number.");
  const patterns = linesOf(shows).map((line) => (line.trim() === WILDCARD ? undefined : line.split(WILDCARD)));
  return matchLines(patterns, linesOf(printed), true) !== undefined;
}

function check({ shows }: Example, printed: string) {
  if (!matchesWhole(shows, printed)) expect.fail(linesOf(printed).join("\n"), shows, "It printed something else.");
}

async function checkWithoutTerminal(site: TestSite, user: string, example: Example) {
  const login = await site.login(user);
  let printed = "";
  for (const line of example.type.split("\n")) {
    const { output, errors } = await login.run(line);
    printed += output + errors;
    if (errors !== "") expect(example.shows, "An error must be shown in full").to.include(errors.trim());
  }
  await login.logout();
  check(example, printed);
}

/** The driver's own terminal, unlike that of a TestSite, knows when a line has been answered and leaves out its echo. */
const openTerminal = (site: TestSite) => Driver.prototype.terminal.call(site, ALICE, { columns: 78, rows: 24 });

async function checkAtTerminal(site: TestSite, example: Example) {
  let terminal = await openTerminal(site);
  await terminal.finish();
  const answers: string[] = [];
  for (const line of example.type.split("\n")) {
    if (line === DROP_LINK) {
      await site.untilDisconnected(() => terminal.drop());
      terminal = await openTerminal(site);
    }
    answers.push(...linesOf((await (line === DROP_LINK ? terminal.finish() : terminal.run(line))).output));
  }
  for (const process of site.system.processes) process.hangUp();
  check(example, answers.join("\n"));
}

async function checkOnScreen(site: TestSite, example: Example) {
  const terminal = await openTerminal(site);
  await terminal.finish();
  terminal.start(example.type);
  await terminal.waitForScreen((screen) => matchesWhole(example.shows, screen)).catch(() => {});
  check(example, terminal.screen);
}

/** These examples change accounts or leave processes behind, so each has a site of its own. */
async function checkOnOwnSite(example: Example) {
  const site = new TestSite();
  await site.start();
  try {
    if (example.needs === "administrator") {
      await site.addUser(ADMINISTRATOR, { administrator: true });
      return await checkWithoutTerminal(site, ADMINISTRATOR, example);
    }
    await site.output(ALICE, SET_UP);
    await (example.needs === "screen" ? checkOnScreen : checkAtTerminal)(site, example);
  } finally {
    await site.close();
  }
}

describe("the examples in help pages", () => {
  let preparer: Login;
  let initializer: Process;
  after(() => initializer.end());
  const site = useSite();

  before(async () => {
    preparer = await site.login(ALICE);
    initializer = site.system.createProcess({ user: INITIALIZER, ring: 0, console: NULL_CONSOLE, channel: "test" });
  });

  for (const { declaration } of FAMILIES.flatMap(({ commands }) => commands)) {
    for (const example of declaration.examples) {
      it(`${declaration.names[0]}: ${example.type.split("\n")[0]}`, async () => {
        if (example.needs) return checkOnOwnSite(example);
        await unlessStatus(initializer.gates.delete(MAILBOX, "segment", ANY_REVISION), "noentry");
        await preparer.run(CLEAN_UP);
        expect((await preparer.run(SET_UP)).errors).to.equal("");
        await checkWithoutTerminal(site, ALICE, example);
      });
    }
  }
});

describe("the matching of an example", () => {
  it("accepts the whole output, with wildcards in a line or for whole lines", () => {
    expect(matchesWhole("3", "3\n")).to.equal(true);
    expect(matchesWhole("r ... level 2", "\nr 14:07 0.012 3 level 2\n\n")).to.equal(true);
    expect(matchesWhole("a\n...\nd", "a\nb\n\nc\nd\n")).to.equal(true);
  });

  for (const [fault, shows, printed] of [
    ["more at the end of a line", "3", "3.5\n"],
    ["more at the start of a line", "3", "-3\n"],
    ["a further line", "red", "red\ngreen\n"],
    ["an earlier line", "green", "red\ngreen\n"],
    ["a missing line", "red\ngreen", "red\n"],
    ["no output", "red", ""],
    ["lines in another order", "red\ngreen", "green\nred\n"],
    ["other spacing", "r Bob", "r    Bob\n"],
    ["a further blank line", "red\ngreen", "red\n\ngreen\n"],
    ["a control character", "red", "red\0\n"],
    ["a wildcard that would span lines", "red...blue", "red\ngreen\nblue\n"],
    ["more after the lines left out", "red\n...\ngreen", "red\ngreen\nblue\n"],
  ]) {
    it(`refuses ${fault}`, () => expect(() => check({ type: "", shows }, printed)).to.throw("something else"));
  }

  it("refuses an example that shows nothing definite", () => {
    for (const shows of ["", " \n", "...", "...\n...", "... ...", "...:..."])
      expect(() => matchesWhole(shows, shows), shows).to.throw("must show");
  });
});
