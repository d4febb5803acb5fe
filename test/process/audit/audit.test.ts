import { expect } from "chai";
import { AuditLog, RECORD_RATE } from "../../../process/audit/audit-log.ts";
import { makeSkeleton } from "../../../process/skeleton.ts";
import { generateKeyPair } from "../../../server/host/host-key.ts";
import { Store } from "../../../store/store.ts";
import { failureOf } from "../../support/client.ts";
import { compileAll } from "../../support/pl1.ts";
import { scratchFolder } from "../../support/programs.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

describe("the audit log", () => {
  const site = useSite({ frames: 16 });
  const texts = async (query) => (await site.system.audit.read(query)).map(({ user, text }) => `${user} ${text}`);

  it("records refused logins, with a visitor's text made harmless", async () => {
    await failureOf(site.connect(ALICE, { password: "guess" }));
    await failureOf(site.connect(BOB, { privateKey: generateKeyPair().private }));
    await failureOf(site.connect("x\n\x1b[2J y", { password: "guess" }));
    expect(await texts({ kind: "refused_login" })).to.have.members([
      "Alice.Demo from 127.0.0.1: wrong password",
      "Bob.Demo from 127.0.0.1: no key accepted",
      "x\\012\\033[2J\\040y from 127.0.0.1: not registered",
    ]);
  });

  it("records a program's refused reference", async () => {
    await compileAll(site, { poke: "poke: proc; dcl target$ fixed bin external; target$ = 1; end;" });
    await site.run(ALICE, "create target; set_acl target r; poke");
    expect(await texts({ kind: "refusal", user: "Alice" })).to.deep.equal([
      "Alice.Demo write from ring 4: >user_dir_dir>Demo>Alice>target",
    ]);
  });

  it("counts a flood, and still records others", async () => {
    const attempts = Array.from({ length: RECORD_RATE.most + 40 }, (_, index) => index).join(" ");
    await site.run(CAROL, `status >udd>Demo>Alice>(${attempts})`);
    await site.run(BOB, "print >udd>Demo>Alice>target");
    await site.restart();
    const flood = await texts({ kind: "refusal", user: CAROL, last: 10_000 });
    expect(flood.length).to.be.within(RECORD_RATE.most, RECORD_RATE.most + 4);
    expect(flood.at(-1)).to.match(/Too many to record: \d+ left out/);
    expect(await texts({ kind: "refusal", user: BOB })).not.to.be.empty;
  });

  it("rotates each kind by itself, and keeps the latest records in order", async () => {
    const store = await Store.open(`${scratchFolder()}/volume`, { frames: 16 });
    await makeSkeleton(store);
    const log = new AuditLog(store, { characters: 10_000, segments: 3 });
    log.record("login", "Early.Bird", "first");
    for (let number = 1; number <= 1000; number++) log.record("admin", "host", String(number));
    const [first, ...rest] = (await log.read({ last: 10_000 })).map(({ text }) => text);
    await store.close();
    expect(first).to.equal("first");
    expect(rest.length).to.be.within(200, 360);
    expect(rest.map(Number)).to.deep.equal(rest.map((_, index) => 1001 - rest.length + index));
  });
});
