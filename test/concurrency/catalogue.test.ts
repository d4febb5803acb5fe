// Every command that writes, against a second user's writes. The examples of the catalogue are run once to see which
// of them change anything, so a new command is included as soon as it has an example that does.
//
// Bob's change may be gone only if Alice's command would also have removed it had he acted just before that command
// or just after it. In that case it was removed by something that saw it, or that was told to remove whatever was there.
import { expect } from "chai";
import fc from "fast-check";
import { FAMILIES } from "../../commands/catalog.ts";
import { NULL_CONSOLE } from "../../process/io/console.ts";
import { listEntries, readText } from "../../process/io/files.ts";
import type { Process } from "../../process/process.ts";
import { INITIALIZER } from "../../store/hierarchy/access.ts";
import { fuzzing } from "../fuzz/settings.ts";
import type { Login } from "../support/login.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";
import { type Checkpoint, runInterleaved } from "./interleaving.ts";

const FIXTURES = { memo: "hello\n", poem: "red\ngreen\nblue\n" };

/** Ways to read and then write that no help page needs to show. Each is tried at many more checkpoints. */
const FURTHER_USES = [
  "archive a lib memo; archive ad lib poem",
  "archive a lib memo poem; archive r lib poem",
  "archive a lib memo poem; archive xdf lib poem",
  "archive a lib poem memo; archive_sort lib",
  "adjust_bit_count poem",
  "sort_seg poem -replace",
  "answer yes -brief sort_seg poem",
  "sort_seg poem -output_file poem",
  "move poem verse",
  "move poem verse -no_acl",
  "move poem notes>verse -no_acl",
  "move poem notes>==; move_dir notes kept -segment",
  "copy memo fresh",
  "copy memo poem -extend",
  "compare_ascii memo poem -output_file report",
  "poem ;| poem -truncate",
  "create v.value; value_set -pathname v a 1; value_set -pathname v b 2; value_delete -pathname v a",
  "qedx\nr poem\n1,$s/e/E/\nw\nq",
];

const EXAMPLES = FAMILIES.flatMap(({ commands }) => commands)
  .flatMap(({ declaration }) => declaration.examples)
  .flatMap(({ type, needs }) => (needs ? [] : [type]));

function bobsLine(path: string, mark: string) {
  if (path.endsWith(".archive")) return `string ${mark} ;| [pd]>${mark}; archive ad ${path} [pd]>${mark}`;
  return path.endsWith(".value")
    ? `answer yes -brief value_set -pathname ${path} ${mark} 1`
    : `string ${mark} ;| ${path}`;
}

describe("commands that write, with a second user writing too (fuzz)", function () {
  this.timeout(600_000);
  let bob: Login;
  let examiner: Process;
  after(() => examiner.end());
  const site = useSite({ quota: 1_000_000 });
  let runs = 0;

  before(async () => {
    await site.uploadAll(ALICE, FIXTURES);
    bob = await site.login(BOB);
    examiner = site.system.createProcess({ user: INITIALIZER, ring: 0, console: NULL_CONSOLE, channel: "test" });
  });

  /** What each segment under a directory holds, by pathname from there. */
  async function contentsUnder(directory: string, found = new Map<string, string>(), prefix = "") {
    for (const { kind, path, names } of await listEntries(examiner.gates, directory)) {
      if (kind === "directory") await contentsUnder(path, found, `${prefix}${names[0]}>`);
      else if (kind === "segment") found.set(prefix + names[0], await readText(examiner.gates, path));
    }
    return found;
  }

  async function freshDirectory() {
    const path = `>udd>Demo>Alice>run${++runs}`;
    const share = (where: string) =>
      `create_dir ${where}; set_acl ${where} sma Bob; sis ${where} rw Bob; sid ${where} sma Bob`;
    await site.output(ALICE, `${share(path)}; ${share(`${path}>notes`)}; copy (memo poem) ${path}>==`);
    return path;
  }

  /** Alice alone: her checkpoints, and the segments that she made, changed or deleted at any of them. */
  async function survey(use: string) {
    const directory = await freshDirectory();
    const { hierarchy } = site.system.store;
    const written = new Set<string>();
    let changes = hierarchy.changeCount;
    async function look() {
      changes = hierarchy.changeCount;
      const now = await contentsUnder(directory);
      for (const name of [...now.keys(), ...Object.keys(FIXTURES)])
        if (now.get(name) !== FIXTURES[name]) written.add(name);
    }
    const lines = [`change_wdir ${directory}`, ...use.split("\n")];
    const { checkpoints } = await runInterleaved(site, lines, () =>
      hierarchy.changeCount === changes ? undefined : look(),
    );
    await look();
    return { checkpoints, written: [...written] };
  }

  /** The segments in which Bob was told that he had written at this checkpoint, and whose mark is now nowhere. */
  async function lostAt(use: string, written: string[], checkpoint: number) {
    const directory = await freshDirectory();
    const marks = new Map<string, string>();
    async function write() {
      for (const [index, name] of written.entries()) {
        const mark = `MARK_${index}_`;
        const { errors } = await bob.run(bobsLine(`${directory}>${name}`, mark));
        if (errors === "") marks.set(name, mark);
      }
    }
    const lines = [`change_wdir ${directory}`, ...use.split("\n")];
    await runInterleaved(site, lines, (index) => (index === checkpoint ? write() : undefined));
    const all = [...(await contentsUnder(directory)).values()].join("\n");
    return [...marks].filter(([, mark]) => !all.includes(mark)).map(([name]) => name);
  }

  /** Gives false if the use writes nothing. */
  async function check(use: string, tries: number) {
    const { checkpoints, written } = await survey(use);
    if (written.length === 0) return false;
    const candidates = [...checkpoints.keys()].filter((at) => checkpoints[at].beforeGate);
    const { seed, numRuns } = fuzzing(tries);
    const count = Math.min(numRuns, candidates.length);
    const [chosen] = fc.sample(fc.subarray(candidates, { minLength: count, maxLength: count }), { seed, numRuns: 1 });
    for (const at of chosen) {
      const lost = await lostAt(use, written, at);
      if (lost.length === 0) continue;
      // Between two commands, Bob has acted just before the second.
      const suspect = checkpoints.slice(at).find(({ command }) => command)?.command;
      expect(suspect, `${use}, at checkpoint ${at}, lost ${lost.join()}`).not.to.equal(undefined);
      const isWithin = ({ command }: Checkpoint) => command === suspect;
      // His other writes are left out, since a mark in a source would stop the compiler that replaced its object.
      const before = await lostAt(use, lost, checkpoints.findIndex(isWithin));
      const after = await lostAt(use, lost, checkpoints.findLastIndex(isWithin) + 1);
      expect([...before, ...after], `${use}, at checkpoint ${at}`).to.include.members(lost);
    }
    return true;
  }

  for (const use of FURTHER_USES) {
    it(use.replaceAll("\n", " / "), async () => expect(await check(use, 8), "it writes").to.equal(true));
  }

  it("every example in the catalogue that writes", async () => {
    const writers: string[] = [];
    for (const example of EXAMPLES) if (await check(example, 2)) writers.push(example.split(/\s/)[0]);
    expect(writers).to.include.members([
      "archive",
      "copy",
      "create",
      "delete",
      "file_output",
      "move",
      "qedx",
      "truncate",
    ]);
  });
});
