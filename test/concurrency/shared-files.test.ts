// Several users at work on the same segments, over SSH.
import { expect } from "chai";
import { MAX_APPEND } from "../../store/operations/lengths.ts";
import { useOwnDirectory } from "../support/own-directory.ts";
import { ALICE, BOB, CAROL, useSite } from "../support/site.ts";

const USERS = [ALICE, BOB, CAROL];
const CHANGED = "was changed meanwhile, and is left as it is.";

for (const frames of [16, 4096]) {
  describe(`users who share segments, in ${frames} frames`, () => {
    const site = useSite({ frames });
    const here = useOwnDirectory(site);
    beforeEach(() => here.output("set_acl [wd] sma *.*; set_iacl_seg [wd] rew *.*"));
    const as = (user: string, ...lines: string[]) => site.run(user, `change_wdir ${here.path()}`, ...lines);

    /** Alice is asked a question, Bob acts, and then she says yes. Gives her errors. */
    async function duringQuestion(line: string, bobsLine: string) {
      const alice = await site.login(ALICE);
      await alice.run(`change_wdir ${here.path()}`, line);
      expect(await as(BOB, bobsLine)).to.include({ errors: "" });
      return alice.run("yes").finally(() => alice.hangUp());
    }

    it("all get their components into one archive, which none of them made first", async () => {
      const namesOf = (user: string) => Array.from({ length: 40 }, (_, index) => `${user[0]}${index}`);
      await here.upload(Object.fromEntries(USERS.flatMap(namesOf).map((name) => [name, `${name}\n`])));
      const results = await Promise.all(USERS.map((user) => as(user, `archive ad lib (${namesOf(user).join(" ")})`)));
      expect(results.map(({ errors }) => errors)).to.deep.equal(["", "", ""]);
      expect((await here.output("archive_table lib")).trim().split("\n")).to.have.members(USERS.flatMap(namesOf));
      expect(await here.output("segments **")).to.equal("lib.archive\n");
    });

    it("append long output to one log, and every line arrives whole and in its writer's order", async () => {
      const linesOf = (user: string) =>
        [...Array(300).keys(), 4095, 4096, 70_000, 300_000, 17].map((length) => `${user[0].repeat(length + 1)}.`);
      await here.upload(Object.fromEntries(USERS.map((user) => [user, `${linesOf(user).join("\n")}\n`])));
      await here.output("create log; set_acl log a Bob a Carol");
      const [first, second, third] = USERS;
      await Promise.all([
        as(first, `file_output log; print ${first} -no_header; revert_output`),
        as(second, `${second} ;| log`),
        as(third, `copy ${third} log -extend`),
      ]);
      const lines = (await here.contents("log")).split("\n").filter(Boolean);
      for (const user of USERS) {
        const own = lines.filter((line) => line.startsWith(user[0]));
        expect(own.join("\n") === linesOf(user).join("\n"), user).to.equal(true);
      }
    });

    it("write a line in pieces, and nobody's text comes between them", async () => {
      const alice = await site.login(ALICE);
      const pieces = "file_output log; format_line_nnl one-; terminal_output; query Ready; revert_output";
      await alice.run(`change_wdir ${here.path()}`, `${pieces}; format_line two; revert_output`);
      await as(BOB, "string bob ;| log");
      await alice.run("yes").finally(() => alice.hangUp());
      expect(await here.contents("log")).to.equal("bob\none-two\n");
    });

    it("find their own unfinished line in the file, and so does everyone once they are told that it is done", async () => {
      const seen = "file_output log; format_line_nnl half; terminal_output; string [contents log]; revert_output";
      expect(await here.output(`${seen}; format_line_nnl way`)).to.equal("half\n");
      expect(await here.contents("log")).to.equal("halfway");
    });

    it("append a line longer than a segment in pieces, and lose none of it", async () => {
      const text = `${"x".repeat(MAX_APPEND + 5000)}\n`;
      await here.upload({ long: text });
      await here.output("long ;| log");
      expect((await here.contents("log")) === text).to.equal(true);
    });

    it("append none of a long line that the quota has no room for", async () => {
      const user = `Small${frames}.Demo`;
      await site.addUser(user, { quota: 10 });
      await here.upload({ long: `${"x".repeat(100_000)}\n` });
      const { errors } = await site.run(user, "string short ;| log", `copy ${here.path()}>long log -extend`);
      expect(errors).to.contain("Record quota overflow.");
      expect(await site.output(user, "adjust_bit_count log -character; print log -no_header")).to.equal("short\n");
    });

    for (const line of [
      "sort_seg f",
      "copy other f",
      "move other f",
      "rename other f",
      "create f",
      "pack_words other f",
      "delete f -query_each",
      "switch_on safety f; delete f",
    ]) {
      it(`keep what was added while ${line} was asking`, async () => {
        await here.upload({ f: "b\na\n", other: "other\n" });
        expect((await duringQuestion(line, "string bob ;| f")).errors).to.contain(CHANGED);
        expect([await here.contents("f"), await here.contents("other")]).to.deep.equal(["b\na\nbob\n", "other\n"]);
      });
    }

    it("are asked again about an empty directory that has been filled", async () => {
      await here.output("create_dir box; set_acl box sma Bob");
      expect((await duringQuestion("delete_dir box", "create box>precious")).output).to.contain("nonempty directory");
      expect(await here.output("segments box>*")).to.equal("precious\n");
    });

    it("are refused a segment that was cut short while they read it, and never given zeros for it", async () => {
      await here.upload({ f: "line\n".repeat(10_000) });
      const reader = await site.login(ALICE);
      const { gates } = [...site.system.processes].at(-1)!;
      const { handle } = await gates.openForReading(`${here.path()}>f`);
      await as(BOB, "truncate f");
      expect(await gates.read(handle, 0, 10).catch(({ status }) => status)).to.equal("asynch_change");
      reader.hangUp();
    });

    describe("with only append permission", () => {
      for (const [where, hidden] of [
        ["on the same page", "Ann=90"],
        ["on a later page", `${"\0".repeat(20_000)}Ann=90`],
      ]) {
        it(`cannot overwrite what lies past the bit count ${where}`, async () => {
          await here.upload({ book: `top\n${hidden}`, short: "99\n", long: "9".repeat(MAX_APPEND + 1) });
          await here.output("set_acl book a Bob; set_bit_count book 36");
          for (const line of ["string 99 ;| book", "copy short book -extend", "copy long book -extend"]) {
            expect((await as(BOB, line)).errors, line).to.contain("It holds data past its bit count.");
          }
          await here.output("adjust_bit_count book -character");
          expect(await as(BOB, "string 99 ;| book")).to.include({ errors: "" });
          expect(await here.contents("book")).to.equal(`top\n${hidden}99\n`);
        });
      }
    });
  });
}
