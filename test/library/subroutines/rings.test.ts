import { expect } from "chai";
import { compileAll } from "../../support/pl1.ts";
import { ALICE, useSite } from "../../support/site.ts";

const OWNER = "Keeper.Demo";
const HOME = ">udd>Demo>Keeper";
const SHARED = `dcl (iox_$attach_name, iox_$open, iox_$look_iocb, iox_$get_line, hcs_$set_bc_seg) entry options (variable);
  dcl (com_err_, command_query_$yes_no) entry options (variable), (code, n) fixed bin (35), iocb ptr, line char (4), yes bit (1);`;

const GATE = `keep_: proc; ${SHARED}
  call iox_$attach_name ("private", iocb, "vfile_ ${HOME}>secret", null (), code); call iox_$open (iocb, 1, "0"b, code);
  call iox_$get_line (iocb, addr (line), 4, n, code); call com_err_ (0, "inside", "^a", line); return;
  cut: entry (segment); dcl segment ptr; call hcs_$set_bc_seg (segment, 0, code); call com_err_ (code, "cut"); return;
  ask: entry; call command_query_$yes_no (yes, 0, "ask", "", "Sure?");
end;`;

describe("subroutines in an inner ring", () => {
  const site = useSite();

  before(async () => {
    await site.addUser(OWNER, { ring: 2 });
    await compileAll(site, { keep_: GATE }, OWNER);
    await site.upload(OWNER, "secret", "openhidden\n");
    await site.output(
      OWNER,
      "set_ring_brackets keep_ 2 2 4",
      "set_ring_brackets secret 2 2 2",
      "set_acl keep_ re *.Demo.*",
      "set_acl secret rw *.Demo.*",
    );
    await site.output(ALICE, `link ${HOME}>keep_`);
  });

  it("keeps its switches from the caller", async () => {
    await compileAll(site, {
      peek: `peek: proc; ${SHARED} dcl keep_ entry; call keep_; call iox_$look_iocb ("private", iocb, code); call com_err_ (code, "peek"); end;`,
    });
    expect((await site.run(ALICE, "peek")).errors).to.equal("inside: open\npeek: No I/O switch.\n");
  });

  it("does not act on a segment that the caller points to", async () => {
    await compileAll(site, {
      aim: `aim: proc; dcl keep_$cut entry (ptr), q ptr; q = addr (q); call keep_$cut (q); end;`,
    });
    expect((await site.run(ALICE, "aim")).errors).to.equal("cut: Validation level not in ring bracket.\n");
  });

  it("runs no command line for an answer", async () => {
    await compileAll(site, { escape: "escape: proc; dcl keep_$ask entry; call keep_$ask; end;" });
    const { output } = await site.run(ALICE, "escape", `..print ${HOME}>secret`, "no");
    expect(output).to.equal("\nask: Sure?   Please answer yes or no.   ");
  });
});
