// Random damage, to rows and to the file itself. Whatever is read afterwards is right or is an error that says so,
// before a salvage and after it, and the salvage accounts for everything that is gone.
// SEED and ROUNDS in the environment repeat or lengthen a run.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { listEntries, readText, writeText } from "../../process/io/files.ts";
import { Progress } from "../../server/backup/progress.ts";
import { salvageSite } from "../../server/backup/repair.ts";
import { addUser } from "../../services/accounts/add-user.ts";
import { Registry } from "../../services/accounts/registry.ts";
import { checkVolume } from "../../store/check.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { Database } from "../../store/volume/database.ts";
import { VolumeError } from "../../store/volume/format.ts";
import { BareSite, outcome } from "../store/bare-site.ts";
import { TEST_KEY } from "../support/client.ts";
import { scratchFolder } from "../support/programs.ts";

const FIRST_SEED = Number(process.env.SEED ?? 1);
const ROUNDS = Number(process.env.ROUNDS ?? 12);
const PEOPLE = ["Alice", "Bob"];
const TABLES = [
  "entries",
  "entries",
  "entries",
  "pages",
  "pages",
  "spare_entries",
  "records",
  "spare_records",
  "label",
];
const BLOCK_BYTES = 4096;

function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  const below = (limit) => {
    for (const shift of [13, -17, 5]) state ^= shift > 0 ? state << shift : state >>> -shift;
    return (state >>> 0) % limit;
  };
  return { below, oneOf: (items) => items[below(items.length)] };
}

function flipped(value, { below }) {
  if (typeof value === "number") return Number(BigInt(value) ^ (1n << BigInt(below(4) === 0 ? below(40) : below(6))));
  const bytes = Buffer.from(value);
  bytes[below(bytes.length)] ^= 1 << below(7);
  return typeof value === "string" ? bytes.toString() : bytes;
}

async function damageRows(volume, random, count) {
  const database = await Database.open(volume);
  for (let done = 0; done < count; done++) {
    const table = random.oneOf(TABLES);
    const { place, ...row } = random.oneOf(await database.all(`SELECT rowid AS place, * FROM ${table}`)) ?? {};
    const column = random.oneOf([...Object.keys(row), undefined]);
    if (!column) await database.all(`DELETE FROM ${table} WHERE rowid = ?`, [place ?? 0]);
    else {
      const statement = `UPDATE OR REPLACE ${table} SET ${column} = ? WHERE rowid = ?`;
      await database.all(statement, [flipped(row[column], random), place]);
    }
  }
  await database.close();
}

/** Half of the bits are near the start of a block, where SQLite keeps its pointers. The first block says where the tables are, and is spared. */
function damageFile(volume, { below }) {
  const bytes = readFileSync(volume);
  for (let count = 1 + below(6); count > 0; count--) {
    const block = 1 + below(bytes.length / BLOCK_BYTES - 1);
    if (below(8) === 0) bytes.fill(below(256), block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES);
    bytes[block * BLOCK_BYTES + below(below(2) ? BLOCK_BYTES : 24)] ^= 1 << below(8);
  }
  writeFileSync(volume, bytes);
}

describe("random damage", () => {
  const files = new Map();
  const directories = new Map();
  let original, accounts;

  before(async () => {
    const site = await BareSite.open({ frames: 64 });
    for (const person of PEOPLE) {
      await addUser(site.store, { name: `${person}.Demo`, keys: TEST_KEY.public });
      const { gates } = site.process(`${person}.Demo`);
      const home = `>user_dir_dir>Demo>${person}`;
      for (const directory of [home, `${home}>d`, `${home}>d>e`]) {
        if (directory !== home) await gates.createDirectory(directory);
        directories.set(directory, person);
        for (const [index, lines] of [0, 3, 100, 300].entries()) {
          const path = `${directory}>f${index}`;
          const text = Array.from({ length: lines }, (_, line) => `${line} of ${path}\n`).join("");
          await writeText(gates, path, text, { basis: ANY_REVISION });
          files.set(path, { person, text });
        }
      }
    }
    accounts = new Map(new Registry(site.store).persons.entries());
    await site.close();
    original = site.volume;
  });

  /** Gives the status for each file that cannot be read, or undefined if the volume is refused. */
  async function readEverything(volume, isSalvaged) {
    const site = Object.assign(new BareSite(), { volume, frames: 64 });
    try {
      await site.start();
    } catch (error) {
      if (isSalvaged || !(error instanceof VolumeError)) throw error;
      return undefined;
    }
    const gatesOf = Object.fromEntries([...PEOPLE, "Eve"].map((name) => [name, site.process(`${name}.Demo`).gates]));
    const failures = new Map();
    try {
      for (const [path, { person, text }] of files) {
        const read = await readText(gatesOf[person], path).catch((error) =>
          isStatus(error) ? error : Promise.reject(error),
        );
        if (isStatus(read)) failures.set(path, read.status);
        else expect(read === text, `the text of ${path}`).to.equal(true);
        expect(await outcome(gatesOf.Eve.openForReading(path)), `Eve's reading of ${path}`).to.be.a("string");
      }
      for (const [path, person] of directories) {
        const listed = await outcome(listEntries(gatesOf[person], path));
        for (const entry of Array.isArray(listed) ? listed : []) {
          const file = files.get(entry.path);
          if (file && !entry.damaged) expect(entry.bitCount).to.equal(9 * file.text.length);
        }
      }
      for (const [person, record] of site.registry.persons.entries()) {
        expect(JSON.stringify(record)).to.equal(JSON.stringify(accounts.get(person)));
        if (isSalvaged) await listEntries(gatesOf[person], `>udd>Demo>${person}`);
      }
    } finally {
      for (const each of site.system.processes) each.end();
      await outcome(site.store.close());
    }
    return failures;
  }

  async function play(seed, spoil) {
    const [volume, served, salvaged] = ["volume", "served", "salvaged"].map((name) => join(scratchFolder(), name));
    copyFileSync(original, volume);
    await spoil(volume, randomFrom(seed));
    copyFileSync(volume, served);
    const { problems } = await checkVolume(volume).catch((error) => ({ problems: [error.message] }));
    const before = await readEverything(served, false);
    if (before?.size !== 0) expect(problems, "what the check found").not.to.deep.equal([]);

    const progress = new Progress({ write: () => undefined });
    const report = await salvageSite(volume, salvaged, progress).finally(() => progress.end());
    const after = await readEverything(salvaged, true);
    const said = report.problems.join("\n");
    for (const path of before ? after.keys() : []) {
      const hasMoved = said.includes(`The account ${files.get(path).person}.Demo is lost`);
      expect(before.has(path) || hasMoved, `${path} was readable`).to.equal(true);
    }
    if (after.size > 0) expect(report.problems).not.to.deep.equal([]);
    return { before, after, said };
  }

  async function rounds(work) {
    for (let seed = FIRST_SEED; seed < FIRST_SEED + ROUNDS; seed++) {
      await work(seed).catch((error) =>
        Promise.reject(Object.assign(error, { message: `Seed ${seed}: ${error.message}` })),
      );
    }
  }

  it("to one row costs at most the files of that row and of one that it displaced, and they are named", () =>
    rounds(async (seed) => {
      const { before, after, said } = await play(seed, (volume, random) => damageRows(volume, random, 1));
      for (const status of before?.values() ?? []) expect(status).to.be.oneOf(["seg_busted", "bad_segment"]);
      expect(after.size).to.be.at.most(2);
      for (const path of after.keys()) expect(said).to.contain(`${path} `);
    })).timeout(ROUNDS * 3000);

  it("to many rows gives no wrong data, and a salvage is sound", () =>
    rounds((seed) => play(seed, (volume, random) => damageRows(volume, random, 2 + random.below(60))))).timeout(
    ROUNDS * 3000,
  );

  it("to the file itself gives no wrong data, and a salvage keeps all that could be read", () =>
    rounds((seed) => play(seed, damageFile))).timeout(ROUNDS * 3000);
});
