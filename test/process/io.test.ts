import { expect } from "chai";
import { compileAll } from "../support/pl1.ts";
import { ALICE, useSite } from "../support/site.ts";

const DECLARED = `dcl (iox_$attach_name, iox_$open, iox_$close, iox_$detach_iocb, ioa_$ioa_switch, com_err_, cu_$arg_ptr)
  entry options (variable), (code, n) fixed bin (35), (iocb, at) ptr, arg char (n) based (at);`;

describe("switches and I/O modules", () => {
  const site = useSite();

  it("reads vfile_'s control arguments alike in a pipe and in iox_", async () => {
    await compileAll(site, {
      put: `put: proc; ${DECLARED} call cu_$arg_ptr (1, at, n, code);
        call iox_$attach_name ("out", iocb, "vfile_ f " || arg, null (), code);
        if code ^= 0 then do; call com_err_ (code, "put"); return; end;
        call iox_$open (iocb, 2, "0"b, code); call ioa_$ioa_switch (iocb, "new");
        call iox_$close (iocb, code); call iox_$detach_iocb (iocb, code); end;`,
    });
    const [kept, replaced] = ["old\nnew\n", "new\n"];
    const cases = {
      "-extend": kept,
      "-append": kept,
      "-truncate": replaced,
      "-extend -tc": replaced,
      "-tc -append": kept,
    };
    for (const [controls, expected] of Object.entries(cases)) {
      for (const line of [`put "${controls}"`, `string new ;| vfile_ f ${controls}`]) {
        expect(await site.output(ALICE, "string old ;| f -tc", line, "print f -nhe"), line).to.equal(expected);
      }
    }
    expect((await site.run(ALICE, "put -old", "string new ;| f -old")).errors).to.equal(
      "put: Specified control argument is not accepted.\n" +
        "command_processor_: Illegal syntax in command line pipe.\nf is not a command, and a file does not take -old\n",
    );
  });

  it("gives an inner ring one table of switches, for its programs and the commands that they call", async () => {
    const keeper = "Keeper.Demo";
    await site.addUser(keeper, { ring: 2 });
    const inside = `inside: proc; ${DECLARED} dcl print_attach_table entry options (variable);
      call iox_$attach_name ("own", iocb, "syn_ user_output", null (), code); call print_attach_table ("own"); end;`;
    await compileAll(site, { inside }, keeper);
    await site.output(keeper, "set_ring_brackets inside 2 2 4", "set_acl inside re *.Demo.*");
    expect(await site.run(ALICE, ">udd>Demo>Keeper>inside", "print_attach_table own")).to.include({
      output: "own                 syn_ user_output\n",
      errors: "print_attach_table: No I/O switch matching the name own.\n",
    });
  });
});
