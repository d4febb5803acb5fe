// Nothing that a program can write is trusted: not its pointers, its stack, its linkage or its arguments.
import { expect } from "chai";
import { compileAll } from "../../support/pl1.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const OWNER = "Owner.Demo";
const INNER = ">udd>Demo>Owner";

const GATE = `vault_: proc; %
  dcl secret$ fixed bin external static, (from, to) fixed bin, where ptr, cell fixed bin based, action entry variable parameter;
  dcl get_ring_ entry returns (fixed bin), (cleanup, trouble) condition;
  return;
  copy: entry (from, to); to = from; return;
  follow: entry (where, to); to = where -> cell; return;
  locate: entry (where); where = addr (secret$); return;
  ring: entry (to); to = get_ring_ (); return;
  run: entry (action); call action; return;
  text: entry returns (char (*)); return ("from inside");
  fail: entry; on cleanup call ioa_ ("cleanup in ring ^d", get_ring_ ()); signal trouble; return;
  spin: entry; call ioa_ ("spinning"); do while ("1"b); end;
  fill: entry; call hidden; return;
  hidden: proc; secret$ = 42; end;
end;`;

const DECLARATIONS = `% dcl (vault_$copy, vault_$follow, vault_$locate, vault_$ring, vault_$run, vault_$fail) entry options (variable);
  dcl get_ring_ entry returns (fixed bin), (p, q) ptr, n fixed bin init (0), cell fixed bin based, words (0:63) bit (36) aligned based;`;

describe("protection", () => {
  const site = useSite({ frames: 32 });
  let programs = 0;

  /** Compiles statements as Alice, and runs them with the gate in her search rules. */
  async function attempt(statements, ...more) {
    const name = `try${++programs}`;
    await compileAll(site, { [name]: `${name}: proc; ${DECLARATIONS} ${statements} end;` });
    return site.run(ALICE, `add_search_rules ${INNER}`, name, ...more);
  }

  before(async () => {
    await site.addUser(OWNER, { ring: 2 });
    await compileAll(site, { vault_: GATE }, OWNER);
    await site.output(
      OWNER,
      "create secret",
      "vault_$fill",
      "set_ring_brackets vault_ 2 2 4",
      "set_acl secret rw *.*.*",
      "set_acl vault_ re *.Demo.*",
    );
  });

  it("runs a gate in its own ring, on a stack and linkage segment that the caller cannot read", async () => {
    const { output, errors } = await attempt(
      'dcl vault_$text entry returns (char (*)); call vault_$ring (n); call ioa_ ("^d ^d ^a", n, get_ring_ (), vault_$text ());',
      "string [status [pd]>(stack_2 combined_linkage_2) -ring_brackets]",
      "print [pd]>stack_2",
    );
    expect(output).to.match(/^2 4 from inside\n2,? ?2,? ?2 2,? ?2,? ?2\n$/);
    expect(errors).to.match(/^print: Incorrect access on entry/);
  });

  const refusals = {
    "a direct reference to the gate's data": ["call vault_$locate (p); n = p -> cell;", "no_read_permission"],
    "the gate's data as an input argument": [
      "call vault_$locate (p); call vault_$copy (p -> cell, n);",
      "no_read_permission condition by vault_$copy",
    ],
    "the gate's data as an output argument": [
      "call vault_$locate (p); call vault_$copy (n, p -> cell);",
      "no_write_permission condition by vault_$copy",
    ],
    "a pointer with a forged ring": [
      'call vault_$locate (p); substr (addr (p) -> words (0), 19, 3) = "000"b; call vault_$follow (p, n);',
      "no_read_permission condition by vault_$follow",
    ],
    "a forged pointer to the inner stack": [
      "call vault_$ring (n); p = baseptr (154); call vault_$copy (n, p -> cell);",
      "no_write_permission",
    ],
    "a forged segment number": ["n = baseptr (1500) -> cell;", "Segment-fault error"],
    "a call outward": [
      "dcl string_ entry variable; string_ = back; call vault_$run (string_); back: proc; n = 1; end;",
      "bad_outward_call condition by vault_$run",
    ],
    "an entry value that would have the gate call the system": ["call vault_$run (ioa_);", "bad_outward_call"],
    "a goto into the gate": [
      "dcl l label variable, e entry variable; e = vault_$ring; l = here; addr (l) -> words (0) = addr (e) -> words (0); goto l; here:;",
      "unwinder_error",
    ],
  };
  for (const [what, [statements, complaint]] of Object.entries(refusals)) {
    it(`refuses ${what}`, async () => {
      const { output, errors } = await attempt(
        `dcl substr builtin; ${statements} call ioa_ ("got ^d", n);`,
        "release",
        "string alive",
      );
      expect(errors).to.contain(complaint);
      expect(output).to.equal("alive\n");
    });
  }

  it("refuses entry at every word of a gate but its external entry points", async () => {
    const listing = await site.output(OWNER, "print_link_info vault_ -entry -length");
    const entries = Array.from(listing.matchAll(/text\|(\d+) .*\(entry\)/g), ([, offset]) => parseInt(offset, 8));
    const length = parseInt(/Length +\d+ +(\d+)/.exec(listing)[1], 8);
    const { output, errors } =
      await attempt(`dcl e entry variable, not_a_gate condition, pointer builtin, i fixed bin, code ptr based (addr (e));
      e = vault_$ring; on not_a_gate begin; n = n + 1; goto next; end;
      do i = 0 to ${length - 1}; code = pointer (code, i); if ${entries.map((offset) => `i ^= ${offset}`).join(" & ")} then call e; next: end;
      call ioa_ ("^d", n);`);
    expect({ output, errors }).to.deep.equal({ output: `${length - entries.length}\n`, errors: "" });
  });

  it("abandons the inner ring before an outer handler hears of its condition", async () => {
    const { output, errors } = await attempt(
      'dcl trouble condition; on trouble begin; call ioa_ ("handler in ring ^d", get_ring_ ()); goto out; end; call vault_$fail; out:;',
    );
    expect({ output, errors }).to.deep.equal({ output: "cleanup in ring 2\nhandler in ring 4\n", errors: "" });
  });

  it("opens the command level for a quit in the user's ring, not the gate's", async () => {
    const login = await site.login(ALICE);
    login.type(`${INNER}>vault_$spin`);
    await login.waitFor("spinning");
    await login.interrupt();
    const { errors } = await login.run(`print ${INNER}>secret`, "start");
    expect(errors).to.match(/^print: Insufficient access[^]*cannot be restarted/);
    await login.logout();
  });

  it("survives a stack header and linkage segment overwritten with any words", async () => {
    for (const pattern of ["000000000000", "777777777777", "000232000043", "000232000046"]) {
      const { output } = await attempt(
        `dcl (stackbaseptr, pointer) builtin, own fixed bin static, all (0:4095) bit (36) aligned based;
        call vault_$ring (n); stackbaseptr () -> words = "${pattern}"b3; call vault_$ring (n); call ioa_ ("ring ^d", n);
        pointer (addr (own), 0) -> all = "${pattern}"b3; call vault_$ring (n);`,
        "new_proc",
      );
      expect(output).to.match(/^ring 2\n/);
    }
    expect(await site.output(BOB, "string unharmed")).to.equal("unharmed\n");
  });

  it("takes access away from a running program at its next reference", async () => {
    await compileAll(site, {
      watch:
        'watch: proc; % dcl board$ fixed bin external; board$ = 1; call ioa_ ("watching"); do while (board$ > 0); board$ = 1; end; end;',
    });
    await site.output(ALICE, "create board");
    for (const [change, complaint] of [
      ["board r", "no_write_permission"],
      ["watch r", "no_execute_permission"],
    ]) {
      await site.output(ALICE, "set_acl board rw Bob.Demo.*", "set_acl watch re Bob.Demo.*");
      const bob = await site.login(BOB);
      bob.type(">udd>Demo>Alice>watch");
      await bob.waitFor("watching");
      await site.output(ALICE, `set_acl ${change} Bob.Demo.*`);
      expect((await bob.waitFor("permission on entry")).errors).to.contain(`${complaint} condition by watch`);
      await bob.logout();
    }
  });
});
