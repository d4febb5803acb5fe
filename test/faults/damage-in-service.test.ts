// What users and the operator see of one damaged row, while the site serves and after its repair.
import fs, { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { repair } from "../../server/backup/repair.ts";
import { checkVolume } from "../../store/check.ts";
import { Database } from "../../store/volume/database.ts";
import { openSftp } from "../support/client.ts";
import { trewa, trewaOutput } from "../support/host.ts";
import { scratchFolder } from "../support/programs.ts";
import { ALICE, BOB, CAROL, useSite } from "../support/site.ts";
import { alterVolume, named, spoilPage } from "./damage-support.ts";

const HOME = ">user_dir_dir>Demo>Alice";
const BUSTED = 'Entry has been damaged.  Please type "help damaged_segments.gi".';
const THREE_PAGES = "0123456789abcde\n".repeat(768);

/** A site that is damaged while stopped, and must be sound again by the end. */
function useDamagedSite() {
  const site = useSite({ webPort: 0 });
  const takeLogged = (message = "volume damaged") => {
    const logged = site.log.filter(({ msg }) => msg === message);
    site.log.splice(0, Infinity, ...site.log.filter((line) => !logged.includes(line)));
    return logged.map(({ damage }) => damage);
  };
  const whileStopped = async (work) => {
    site.dropAll();
    await site.server.stop();
    takeLogged();
    return work(site.server.folder).finally(() => site.start());
  };
  return Object.assign(site, {
    takeLogged,
    whileStopped,
    damage: (statements) => whileStopped(({ volume }) => alterVolume(volume, statements)),
    repair: () => whileStopped(async (folder) => (await repair(folder)).problems.join("\n")),
    health: () => fetch(`${site.url}/health`).then(async (reply) => [reply.status, (await reply.json()).status]),
  });
}

describe("damage that breaks a record's line", () => {
  const site = useDamagedSite();

  it("costs none of the entries that are read with it", async () => {
    await site.output(ALICE, "string a ;| first", "string b ;| broken", "string c ;| last");
    await site.damage(`UPDATE entries SET record = replace(record, ',', char(10)) WHERE ${named("broken")}`);
    expect(await site.output(ALICE, "string [contents first] [contents last]")).to.equal("a c\n");
    expect((await site.run(ALICE, "print broken")).errors).to.contain(BUSTED);
    expect(await site.repair())
      .to.contain(`The entry ${HOME}>broken is damaged.`)
      .and.not.match(/first|last/);
  });
});

describe("damaged entries and pages", () => {
  const site = useDamagedSite();
  const errorsOf = async (line, user = ALICE) => (await site.run(user, line)).errors;

  before(async () => {
    await site.output(ALICE, "create_dir box", "string a ;| flipped", "string b ;| box>gone", "string c ;| sound");
    for (const name of ["torn", "replaced", "deleted"]) await site.upload(ALICE, name, THREE_PAGES);
    await site.damage(`
      UPDATE entries SET record = replace(record, '"bitCount":18', '"bitCount":19') WHERE ${named("flipped")};
      DELETE FROM entries WHERE ${named("gone")};
      ${["torn", "replaced", "deleted"].map((name) => spoilPage(name, 1)).join("")}`);
  });

  it("refuses a damaged entry by its pathname, logs it once, and shows it in /health", async () => {
    expect(await site.health()).to.deep.equal([200, "ok"]);
    for (const line of ["status flipped -bit_count", "print flipped", "string more ;| flipped", "delete flipped"]) {
      expect(await errorsOf(line), line).to.contain(`${BUSTED} ${HOME}>flipped`);
    }
    expect(await errorsOf("print <Alice>flipped", BOB)).to.contain("Insufficient access to return any information.");
    expect(await site.output(ALICE, "string d ;| new", "string [contents sound] [contents new]")).to.equal("c d\n");
    expect(await site.output(ALICE, "help damaged_segments.gi")).to.contain("NAME.damaged");
    expect(site.takeLogged()).to.deep.equal([`The entry ${HOME}>flipped is damaged.`]);
    expect(await site.health()).to.deep.equal([503, "damaged"]);
  });

  it("lists its neighbours, and gives no length for it", async () => {
    const { output, errors } = await site.run(ALICE, "list");
    expect(output).to.contain("sound").and.not.contain("flipped");
    expect(errors).to.contain(`${BUSTED} ${HOME}>flipped`);
    const listed = await (await openSftp(await site.connect(ALICE))).readdir(".");
    const sizes = Object.fromEntries(listed.map(({ filename, attrs }) => [filename, attrs.size]));
    expect(sizes).to.include({ sound: 2, flipped: undefined });
  });

  it("does not take a directory whose only row has vanished for an empty one", async () => {
    for (const line of ["print box>gone", "delete_dir box -force", "copy_dir box copy"]) {
      expect(await errorsOf(line), line).to.contain(BUSTED);
    }
    expect(await site.output(ALICE, "string [segments box>*]")).to.equal("gone\n");
  });

  it("lets a file with a damaged page be replaced or deleted", async () => {
    expect(await errorsOf("print torn")).to.contain(`The volume is damaged. Page 1 of ${HOME}>torn`);
    await site.upload(ALICE, "replaced", "anew\n");
    expect(await site.output(ALICE, "delete deleted", "contents replaced")).to.equal("anew\n");
  });

  it("backs up what is sound, names the rest, and restores to a sound site", async () => {
    const [backup, restored] = [join(scratchFolder(), "backup"), scratchFolder()];
    const { errors, status } = await trewa(site.server.folder.path, "backup", backup);
    expect(status).to.equal(0);
    for (const name of ["flipped", "box>gone", "torn"]) expect(errors).to.contain(`${HOME}>${name} `);
    await trewaOutput(restored, "restore", backup);
    expect((await checkVolume(join(restored, "volume.sqlite"))).problems).to.deep.equal([]);
  });

  it("is repaired, with a copy kept, and no file with a hole under its own name", async () => {
    const said = await site.whileStopped(async ({ path, volume }) => {
      const before = readFileSync(volume);
      const output = await trewaOutput(path, "check", "--repair");
      expect(readFileSync(/kept as (\S+)\. Delete/.exec(output)![1]).equals(before), "the copy").to.equal(true);
      expect(readdirSync(path).filter((name) => name.startsWith("."))).to.deep.equal([]);
      return output;
    });
    expect(said).to.contain(`The entry ${HOME}>flipped is damaged. It is given up.`);
    expect(await errorsOf("print torn")).to.contain("Entry not found.");
    const rest = THREE_PAGES.slice(0, 4096);
    expect((await site.download(ALICE, "torn.damaged")).toString()).to.equal(rest + "\0".repeat(4096) + rest);
    expect(await site.output(ALICE, "delete_dir box -force", "create flipped", "contents sound")).to.equal("c\n");
    expect(await site.health()).to.deep.equal([200, "ok"]);
  });
});

describe("damaged directories and accounts", () => {
  const site = useDamagedSite();
  const both = (change) => ["", "spare_"].map(change).join(";");

  before(() =>
    site.output(ALICE, "create_dir box", "string own ;| box>own", "string all ;| box>all", "set_acl box>all r Bob"),
  );

  it("lose nothing with one of their two rows", async () => {
    await site.damage(`DELETE FROM entries WHERE record ->> 'kind' = 'directory'; UPDATE records SET key = key || 'x'`);
    expect(await site.output(ALICE, "contents box>own")).to.equal("own\n");
    expect(site.takeLogged()).to.include(`One of the two rows of ${HOME} is damaged.`);
    await site.repair();
  });

  it("keep the entries of a home that has lost both, under their own ACLs", async () => {
    await site.damage(both((spare) => `UPDATE ${spare}entries SET checksum = 0 WHERE ${named("Alice")}`));
    expect((await site.run(ALICE, "list")).errors).to.contain(`${BUSTED} ${HOME}`);
    expect(await site.output(ALICE, "contents box>own")).to.equal("own\n");
    expect(await site.repair()).to.contain(`${HOME} is given the ACL and quota of a new home.`);
    expect(await site.output(ALICE, "create new", "contents box>own")).to.equal("own\n");
  });

  it("give a place to the entries of a directory that has left no trace", async () => {
    await site.damage(both((spare) => `DELETE FROM ${spare}entries WHERE ${named("box")}`));
    const [, place] = /The entry own is in no directory\. It is now (\S+)>own\./.exec(await site.repair())!;
    expect(await site.output(ALICE, `contents ${place}>own`)).to.equal("own\n");
    expect(await site.output(BOB, `contents ${place}>all`)).to.equal("all\n");
    for (const line of [`print ${place}>own`, `list -pathname ${place}`, `set_acl ${place}>own r Bob`]) {
      expect((await site.run(BOB, line)).errors, line).to.contain("access");
    }
  });

  it("lose only the account that has lost both, and keep its home", async () => {
    await site.output(CAROL, "string kept ;| memo");
    await site.damage(both((spare) => `UPDATE ${spare}records SET value = value || ' ' WHERE key = 'Carol'`));
    expect(site.registry.accounts().map(({ person }) => person)).to.have.members(["Alice", "Bob"]);
    expect(await site.repair()).to.contain("The account Carol.Guest is lost");
    await site.addUser(CAROL);
    expect(await site.output(CAROL, "contents <Carol.1>memo")).to.equal("kept\n");
  });

  it("are repaired when the definition of a table is damaged", async () => {
    await site.whileStopped(async ({ path, volume }) => {
      writeFileSync(
        volume,
        readFileSync(volume, "latin1").replace("CREATE TABLE pages", "CREATE TABLD pages"),
        "latin1",
      );
      expect(await trewaOutput(path, "check", "--repair")).to.contain("is repaired");
    });
    expect(await site.output(CAROL, "contents <Carol.1>memo")).to.equal("kept\n");
  });
});

describe("a broken block of SQLite's", () => {
  const site = useDamagedSite();

  /** Overwrites the leaf of a table that holds this text. */
  const breakLeaf = (table, text) =>
    site.whileStopped(async ({ volume }) => {
      const database = await Database.open(volume);
      const leaves = await database.all("SELECT pgoffset FROM dbstat WHERE name = ? AND pagetype = 'leaf'", [table]);
      await database.close();
      const bytes = readFileSync(volume);
      const { pgoffset } = leaves.find(({ pgoffset: at }) => bytes.subarray(at, at + 4096).includes(text));
      writeFileSync(volume, bytes.fill(0, pgoffset, pgoffset + 4096));
    });

  before(async () => {
    await site.upload(ALICE, "torn", "torn\n".repeat(3000));
    await site.output(ALICE, "copy torn s([index_set 150])", "string kept ;| last");
  });

  for (const [table, text] of [
    ["entries", '["Alice"]'],
    ["spare_entries", '["Alice"]'],
  ]) {
    it(`in ${table} does not stop commits`, async () => {
      await breakLeaf(table, text);
      expect(await site.output(ALICE, `copy last ${table}`)).to.equal("");
      await site.repair();
      expect(await site.output(ALICE, `contents ${table}`)).to.equal("kept\n");
    });
  }

  it("in pages does not keep the files that it held from being deleted", async () => {
    await breakLeaf("pages", "");
    await site.output(ALICE, "delete s? s?? s???");
    await site.repair();
    expect(await site.output(ALICE, "string [segments s??] [contents last]")).to.equal("kept\n");
  });
});

describe("a damaged audit log", () => {
  const site = useDamagedSite();

  it("fails no administrative command, goes on in a new segment, and says what is missing", async () => {
    for (let number = 0; number < 100; number++) site.system.audit.record("admin", "host", `Act ${number}.`);
    await site.damage(spoilPage("admin.1", -1));
    const data = site.server.folder.path;
    await trewaOutput(data, "project", "add", "Later");
    const expected = /Act 0\.[^]*Records are missing here: page \d of \S+>audit>admin\.1 was damaged\.\n.*Later/;
    expect(await trewaOutput(data, "audit", "--last", "200")).to.match(expected);
    await site.repair();
    expect(await trewaOutput(data, "audit", "--last", "200")).to.match(expected);
  });
});

describe("a mailbox", () => {
  const site = useDamagedSite();
  const subjects = async () => (await site.output(BOB, "print_mail -no_delete")).match(/(?<=^Subject: {2}).*/gm) ?? [];
  const send = (subject, file = "short") => site.output(ALICE, `send_mail Bob -input_file ${file} -subject ${subject}`);
  const forgery = '{"id":5,"kind":"mail","from":"Admin.SysAdmin","sentAt":5,"subject":"Forged","length":2}\nhi\n';

  before(async () => {
    await site.upload(ALICE, "short", "hello\n");
    await site.upload(ALICE, "long", THREE_PAGES + forgery);
  });

  it("loses only the letters on a damaged page, says so, and goes on", async () => {
    for (const [subject, file] of [["First"], ["Long", "long"], ["Last"]]) await send(subject, file);
    await site.damage(spoilPage("Bob.mbx", 1));
    expect(await subjects()).to.deep.equal(["Damaged mailbox", "First", "Last"]);
    await site.repair();
    await send("Later");
    expect(await subjects()).to.deep.equal(["Damaged mailbox", "First", "Last", "Later"]);
    await site.output(BOB, "print_mail -delete");
    expect(await subjects()).to.deep.equal([]);
  });

  it("goes on when its first page or its entry is damaged", async () => {
    for (const [subject, file] of [["Long", "long"], ["Last"]]) await send(subject, file);
    await site.damage(spoilPage("Bob.mbx", 0));
    await send("Later");
    expect(await subjects()).to.deep.equal(["Damaged mailbox", "Last", "Later"]);
    await site.damage(`DELETE FROM entries WHERE ${named("Bob.mbx")}`);
    await send("Anew");
    expect(await subjects()).to.deep.equal(["Damaged mailbox", "Anew"]);
    await site.repair();
  });

  it("lets its owner delete letters when over quota, and on a full disk", async () => {
    await site.output(BOB, "print_mail -delete");
    for (const subject of ["A", "B", "C", "D"]) await send(subject, "long");
    await trewaOutput(site.server.folder.path, "user", "set", BOB, "--quota", "1");
    await site.output(BOB, "print_mail", "yes", "quit");
    expect(await subjects()).to.deep.equal(["B", "C", "D"]);

    const { statfsSync } = fs;
    const { store } = site.system;
    fs.statfsSync = () => ({ bsize: 1, blocks: 1, bavail: 0 });
    try {
      for (let count = 0; count < 50 && !store.commits.isFailing; count++) await site.run(ALICE, `copy long f${count}`);
      expect(store.commits.isFailing).to.equal(true);
      await site.run(BOB, "print_mail", "yes", "quit");
    } finally {
      fs.statfsSync = statfsSync;
    }
    await store.sync();
    site.takeLogged("commit failed");
    expect(await subjects()).to.deep.equal(["C", "D"]);
  });
});
