import { expect } from "chai";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

describe("redirecting output", () => {
  const site = useSite();
  const here = useOwnDirectory(site);

  it("stacks files, the terminal and synonyms", async () => {
    const output = await here.output(
      "fo log; string a; to; string b; ro; so user_output -ssw error_output; divide 1 0; ro -all; string c",
    );
    expect(output).to.equal("b\nc\n");
    expect(await here.contents("log")).to.equal("a\ndivide: Attempt to divide by zero.\n");
  });

  it("takes the output switches along when user_i/o is redirected", async () => {
    expect(
      await here.output(
        "fo log -ssw user_i/o; string a; do -long string; ro -all",
        "so user_output -ssw user_i/o; string b",
      ),
    ).to.equal("b\n");
    expect(await here.contents("log")).to.equal('a\ndo: (6) "string"\n\n');
  });

  it("needs only append permission to extend a file, and write to empty it", async () => {
    const log = `${here.path()}>log`;
    await here.output("fo log; string first; ro", "set_acl log a Bob");
    await site.output(BOB, `fo ${log}; string second; ro`);
    expect((await site.run(BOB, `fo ${log} -truncate`)).errors).to.contain("Incorrect access on entry");
    await here.output("set_acl log r Bob");
    expect(await site.run(BOB, `fo ${log}; string seen`)).to.include({ output: "seen\n", status: 1 });
    expect(await here.contents("log")).to.equal("first\nsecond\n");
  });

  it("says so when the quota is full, and carries on at the terminal", async () => {
    await site.addUser("Dora.Small", { quota: 2 });
    const { output, errors, status } = await site.run(
      "Dora.Small",
      "fo log -ssw user_i/o",
      "copy_characters x 20000",
      "string heard; ro -all",
    );
    expect(errors).to.match(
      /^file_output: Record quota overflow\. .*>log\nThe rest of user_i\/o goes to the terminal\.\n/,
    );
    expect([output.slice(-7), status]).to.deep.equal(["\nheard\n", 1]);
  });

  it("gives a new command level the terminal, and the interrupted work its file again", async () => {
    expect((await here.run("fo log; signal x; string later; ro", "string between", "start")).output).to.equal(
      "between\n",
    );
    expect(await here.contents("log")).to.equal("later\n");
  });

  it("refuses loops, unknown switches, directories and too many attachments", async () => {
    const errors = await here.errors(
      "so user_output",
      "so error_output; so user_output -ssw error_output; ro -all",
      "fo log -ssw nothing",
      "fo [wd]",
      "ro -all",
      'do "to" ([index_set 64]); ro -all',
    );
    expect(errors).to.deep.equal([
      "syn_output: Attachment loop. user_output",
      "syn_output: Attachment loop. user_output",
      "file_output: No I/O switch. nothing",
      "file_output: This operation is not allowed for a directory. {wd}",
      "revert_output: No previous attachments.",
      "terminal_output: The requested action was not performed. user_output already has 64 attachments.",
    ]);
  });

  it("shows the attachments in force", async () => {
    const { output, errors } = await here.run(
      "dco -osw error_output pat *_output user_i/o",
      "string [pat -open]",
      "pat -brief",
    );
    expect(output.replace(/\s+/g, " ")).to.equal(
      "user_i/o tty_ -login_channel stream_input_output user_output syn_ user_i/o error_output discard_ stream_output user_i/o ",
    );
    expect(errors).to.equal("print_attach_table: No non-standard I/O switches found.\n");
  });

  it("formats lines, with and without their end", async () => {
    expect(await site.output(ALICE, 'flnnl "^a^x" -a; fl "^(<^a>^)" b c', 'length [flnnl "^3x"]')).to.equal(
      "-a <b><c>\n3\n",
    );
  });
});
