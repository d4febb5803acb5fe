// Someone else's code, in an inner ring or a trap, can be neither steered by its caller nor used to hold them.
import { expect } from "chai";
import { compileAll } from "../support/pl1.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";

const OWNER = "Owner.Demo";

const GATE = `inner: proc; %
  dcl cu_$cp entry (ptr, fixed bin (21), fixed bin (35)), line char (64), code fixed bin (35), book file;
  dcl hcs_$truncate_seg entry (ptr, fixed bin (19), fixed bin (35)), given ptr parameter, result fixed bin (35) parameter;
  dcl secret$ fixed bin external, term_$seg_ptr entry (ptr, fixed bin (35));
  return;
  obey: entry; line = "do ""string [value_get key -pp -df own]; psp ec""";
    call cu_$cp (addr (line), 64, code); return;
  locate: entry (given); given = addr (secret$); return;
  wipe: entry (given, result); call hcs_$truncate_seg (given, 0, result); return;
  forget: entry (given, result); call term_$seg_ptr (given, result); return;
  leave: entry; open file (book) title ("vfile_ >udd>Demo>Owner>secret") input; get file (book) list (line); return;
end;`;

describe("an inner ring", () => {
  const site = useSite();
  const alice = (...lines) => site.run(ALICE, "add_search_rules >udd>Demo>Owner", ...lines);

  before(async () => {
    await site.addUser(OWNER, { ring: 2 });
    await site.upload(OWNER, "secret", "first\nsecond\n");
    await compileAll(site, { inner: GATE }, OWNER);
    await site.output(OWNER, "set_ring_brackets inner 2 2 4", "set_acl secret rw *.*.*", "set_acl inner re *.Demo.*");
  });

  it("has none of its caller's abbreviations, values or search lists", async () => {
    const plain = await alice("inner$obey");
    expect(plain).to.include({ errors: "" });
    expect(plain.output).to.match(/^own\n/);
    const planting = ["value_set key planted -pp", "add_search_paths ec >udd", "abbrev", ".a string print_wdir;string"];
    expect((await alice("create Alice.profile", ...planting, "inner$obey")).output).to.equal(plain.output);
  });

  it("neither changes nor forgets a segment through its caller's pointer", async () => {
    const wipe = `wipe: proc; % dcl (inner$locate, inner$wipe, inner$forget) entry options (variable);
      dcl p ptr, (one, other) fixed bin (35);
      call inner$locate (p); call inner$wipe (p, one); call inner$forget (p, other);
      call ioa_ ("^[refused^;done^] ^[refused^;done^]", one ^= 0, other ^= 0); end;`;
    await compileAll(site, { wipe });
    expect(await alice("wipe")).to.include({ output: "refused refused\n", errors: "" });
    expect((await site.download(OWNER, "secret")).toString()).to.equal("first\nsecond\n");
  });

  it("keeps to itself a switch that it leaves open, and what that has read ahead", async () => {
    const peek = `peek: proc; % dcl (iox_$look_iocb, iox_$get_line) entry options (variable);
      dcl p ptr, code fixed bin (35), line char (8) init (""), n fixed bin (21);
      call iox_$look_iocb ("book", p, code);
      if code = 0 then call iox_$get_line (p, addr (line), 8, n, code); else line = "none";
      call ioa_ ("^a", line); end;`;
    await compileAll(site, { peek });
    expect(await alice("inner$leave", "peek")).to.include({ output: "none\n", errors: "" });
  });
});

describe("a trap that sets itself anew each time", () => {
  const site = useSite();

  it("gives no access, and lets the visitor go", async () => {
    await site.uploadAll(ALICE, { memo: "hello\n", "again.ec": "&version 2\nset_trap memo again.ec\n&return true\n" });
    await site.output(ALICE, "set_acl memo tr Bob", "set_trap memo again.ec");
    const { output, errors } = await site.run(BOB, "print >udd>Demo>Alice>memo", "string free");
    expect(errors).to.include("A trap keeps changing");
    expect(output).to.equal("free\n");
  });
});
