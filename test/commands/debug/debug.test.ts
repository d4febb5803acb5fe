import { expect } from "chai";
import { compileAll } from "../../support/pl1.ts";
import { ALICE, useSite } from "../../support/site.ts";

describe("the debugging commands", () => {
  const site = useSite({ frames: 16 });
  const tidy = (text) => text.replace(/[ ]+/g, " ").replace(/\|\d+/g, "|N").replaceAll(">user_dir_dir>Demo>Alice>", "");

  before(() =>
    compileAll(site, {
      share: `share: proc (who); % dcl who char (*), (cleanup) condition, never entry, calls fixed bin static;
        on cleanup calls = 0;
        call split (12, 0);
        call never;
        split: proc (a, b); dcl (a, b) fixed bin;
          a = divide (a, b, 17, 0);
        end; end;`,
      greet: 'greet: proc; % dcl never entry; call ioa_ ("hi"); return; other: entry; call never; end;',
    }),
  );

  it("trace_stack shows compiled and built-in frames, with lines, arguments and handlers", async () => {
    const { output } = await site.run(ALICE, 'do "share pie"', "trace_stack -depth 5");
    expect(tidy(output).split("\n")).to.deep.equal([
      "234|N command_processor_",
      "234|N listen_",
      " on any_other",
      " -- zerodivide condition --",
      "234|N share$split|N (line 6) in share",
      " a = divide (a, b, 17, 0);",
      " argument 1: 234|N -> 000000000014 (12)",
      " argument 2: 234|N -> 000000000000 (0)",
      "234|N share|N (line 3) in share",
      " call split (12, 0);",
      ' argument 1: "pie"',
      " on cleanup",
      "234|N command_processor_",
      "",
    ]);
  });

  it("trace_stack -long shows the frame's own pointer to the one before it", async () => {
    const output = await site.output(ALICE, "trace_stack -brief -long");
    const [, previous] = /^234\|(\d+) +listen_/m.exec(output);
    expect(/ 20 {2}(\d+ \d+)/.exec(output)[1]).to.equal(`000234400043 ${previous.padStart(6, "0")}000000`);
  });

  it("trace_links reports a link once, and print_linkage_usage shows the same link snapped", async () => {
    const output = await site.output(ALICE, "trace_links", "greet", "greet", "trace_links off", "plu -long");
    const [report, ...again] = output.matchAll(
      /Link (\S+) of greet snapped: ioa_\$ioa_ -> (\S+) in >system_library_1>ioa_\n/g,
    );
    expect(again).to.deep.equal([]);
    expect(output.replace(/ +/g, " ")).to.contain(`ioa_$ioa_ ${report[1]} -> ${report[2]}\n`);
    expect(output).to.match(/never\$never +\S+ +not snapped/);
    expect(output).not.to.contain("snapped: plu");
  });

  it("print_link_info lists definitions and links, and names what is not an object", async () => {
    const { output, errors } = await site.run(ALICE, "pli greet.pl1 greet -entry -link");
    expect(tidy(output)).to.equal(
      "\n2 definitions:\n text|N greet (entry)\n text|N other (entry)\n\n2 links:\n link|N ioa_$ioa_\n link|N never$never\n",
    );
    expect(tidy(errors)).to.equal("print_link_info: It is not an object segment. greet.pl1\n");
  });

  it("disassemble prints one line's instructions, and leaves out a source that has changed", async () => {
    expect(await site.output(ALICE, "disassemble share -line 4")).to.match(
      /^ {2}line 4: call never;\n.*loadLink .*<never\$never>\n.* call .*\n$/,
    );
    await site.upload(ALICE, "share.pl1", "\n\n\nsomething else\n");
    expect(await site.output(ALICE, "disassemble share -line 4")).to.match(/^ {2}line 4\n/);
    expect((await site.run(ALICE, "disassemble share -entry none")).errors).to.equal(
      "disassemble: External symbol not found. none\n",
    );
  });

  it("page_trace lists the pages that a program touched, in order", async () => {
    await compileAll(site, {
      touch: "touch: proc; dcl pages$ (0:99, 1024) fixed bin external; pages$ (9, 1), pages$ (64, 1) = 1; end;",
    });
    const output = await site.output(ALICE, "create pages", "touch", "page_trace");
    expect(Array.from(output.matchAll(/ (\d+) {2}pages$/gm), ([, page]) => page)).to.deep.equal(["11", "100"]);
  });
});
