// Volumes that cannot be trusted. A start reads only what it needs, so it refuses damage there, and leaves the rest to
// the reader who meets it and to `trewa check`.
import { cpSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { pino } from "pino";
import { OperatorError } from "../../server/host/operator-error.ts";
import { Site } from "../../server/site/site.ts";
import { checkVolume } from "../../store/check.ts";
import { Database } from "../../store/volume/database.ts";
import { connect, converse, openExec } from "../support/client.ts";
import { scratchFolder } from "../support/programs.ts";
import { FREE_PORTS, ServedSite } from "../support/served-site.ts";
import { ALICE, TestSite } from "../support/site.ts";
import { alterVolume } from "./damage-support.ts";

const SQLITE_PAGE_BYTES = 4096;
const MEMO = "a line of the memo\n".repeat(1000);

const alter = (statements: string) => (volume: string) => alterVolume(volume, statements);

describe("a damaged volume", () => {
  let original: string;
  before(async () => {
    const site = new TestSite();
    await site.start();
    await site.upload(ALICE, "memo", MEMO);
    await site.stop();
    original = site.server.folder.path;
  });

  function copyOfSite() {
    const data = join(scratchFolder(), "data");
    cpSync(original, data, { recursive: true });
    return { data, volume: join(data, "volume.sqlite") };
  }

  const start = (data: string, log = pino({ level: "silent" })) =>
    Site.start({ data, host: "127.0.0.1", sshPort: 0, log }).catch((error) => error);

  function expectRefusal(error: unknown, volume: string, before: Buffer) {
    expect(error).to.be.instanceOf(OperatorError);
    expect(error.message).to.match(/^\S+volume\.sqlite is damaged \(.*\)\..*$/);
    expect(readFileSync(volume).equals(before), "untouched").to.equal(true);
  }

  const SPOILERS = {
    "is cut short": (volume) => truncateSync(volume, statSync(volume).size - 2 * SQLITE_PAGE_BYTES),
    "is cut to nothing": (volume) => truncateSync(volume, 0),
    "has lost both rows of its root": alter(
      "DELETE FROM entries WHERE uid = 1; DELETE FROM spare_entries WHERE uid = 1",
    ),
    "has a wrong label": alter("UPDATE label SET next_id = next_id - 1"),
    "has lost its table of pages": alter("DROP TABLE pages"),
    "has lost its table of entries": alter("DROP TABLE entries"),
  };
  for (const [what, spoil] of Object.entries(SPOILERS)) {
    it(`is refused untouched, in one line, if it ${what}`, async () => {
      const { data, volume } = copyOfSite();
      await spoil(volume);
      const before = readFileSync(volume);
      expectRefusal(await start(data), volume, before);
    });
  }

  it("is refused, or gives an error and never wrong text, whichever of its blocks is overwritten", async () => {
    const sound = readFileSync(join(original, "volume.sqlite"));
    const outcomes = new Set<string>();
    for (let at = 0; at < sound.length; at += SQLITE_PAGE_BYTES) {
      const { data, volume } = copyOfSite();
      const spoiled = Buffer.from(sound).fill("?", at, at + SQLITE_PAGE_BYTES);
      writeFileSync(volume, spoiled);
      const { problems } = await checkVolume(volume).catch((error) => ({ problems: [error.message] }));
      expect(problems, `the check of block ${at}`).not.to.deep.equal([]);

      const site = await start(data);
      if (site instanceof Error) {
        expectRefusal(site, volume, spoiled);
        outcomes.add("refused");
        continue;
      }
      const client = await connect(site.sshPort, ALICE);
      const { output, errors } = await converse(await openExec(client, "print memo -no_header"));
      client.end();
      // The record of this login may have to go into the block that is broken.
      await site.stop().catch((error) => expect(error.message).to.contain("The volume is damaged."));
      if (output === MEMO) continue;
      expect(MEMO.startsWith(output), `what was printed with block ${at} overwritten`).to.equal(true);
      expect(errors).to.contain("damaged.");
      outcomes.add("reported");
    }
    expect([...outcomes]).to.have.members(["refused", "reported"]);
  });
});

describe("a volume that a newer Trewa left in a crash", () => {
  it("is refused by every command, with its log still unapplied", async () => {
    const running = new ServedSite();
    await running.addUser(ALICE);
    const database = await Database.open(join(running.data, "volume.sqlite"));
    await database.all("PRAGMA user_version = 3");
    const site = new ServedSite();
    cpSync(running.data, site.data, { recursive: true });
    await database.close();

    const files = () =>
      ["volume.sqlite", "volume.sqlite-wal"].map((name) => readFileSync(join(site.data, name), "hex"));
    const before = files();
    for (const words of [["serve", ...FREE_PORTS], ["check"], ["user", "add", "Bob.Demo"]]) {
      const { errors, status } = await site.trewa(words);
      expect(errors).to.match(/^trewa: \S+ has format 3, and this Trewa reads up to 2\. Upgrade Trewa\.\n$/);
      expect(status).to.equal(1);
      expect(files().join() === before.join(), "untouched").to.equal(true);
    }
  });
});
