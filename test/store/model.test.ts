import { expect } from "chai";
import fc from "fast-check";
import { appendText, listEntries, readText, writeText } from "../../process/io/files.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { BareSite, COMMON, outcome, term } from "./bare-site.ts";
import { predict, ReferenceModel } from "./reference-model.ts";
import { fuzzing } from "../fuzz/settings.ts";

const USERS = [
  { name: "Alice.Demo", ring: 4 },
  { name: "Alice.Demo", ring: 5 },
  { name: "Bob.Demo", ring: 4 },
  { name: "Carol.Guest", ring: 3 },
];

const name = fc.constantFrom("a", "b", "c");
const path = fc.oneof(
  { arbitrary: fc.tuple(name), weight: 4 },
  { arbitrary: fc.tuple(name, name), weight: 3 },
  fc.tuple(name, name, name),
);
/** Several pages, with ninth bits, and sometimes all zeros. */
const text = fc
  .tuple(fc.constantFrom("\0", "x", "\u01ffa\0", "0123456"), fc.integer({ min: 1, max: 20_000 }))
  .map(([unit, length]) => unit.repeat(length).slice(0, length));
const size = fc.nat(20_000);

/** Each operation's further arguments, and how the real system does it. */
const OPERATIONS = {
  create: [
    [fc.constantFrom("segment", "directory", "directory")],
    (gates, at, kind) => (kind === "segment" ? gates.createSegment(at) : gates.createDirectory(at)),
  ],
  write: [[text], (gates, path, data) => writeText(gates, path, data, { basis: ANY_REVISION }).then(() => undefined)],
  append: [[text], appendText],
  read: [[], async (gates, at) => `text ${await readText(gates, at)}`],
  setLength: [[size], (gates, at, length) => gates.setBitCount(at, length * 9)],
  truncate: [[fc.nat(5000)], (gates, at, words) => gates.truncate(at, words)],
  list: [
    [],
    async (gates, at) =>
      (await listEntries(gates, at))
        .map((each) => `${each.names[0]} ${each.kind} ${each.bitCount ?? 0}`)
        .sort((one, other) => one.localeCompare(other)),
  ],
  delete: [[], (gates, at) => gates.delete(at)],
  rename: [[name], (gates, at, newName) => gates.changeName(at, at.at(-1), newName)],
  setAcl: [
    [
      fc.constantFrom("*.*", "*.Demo", "Bob.*", "Alice.Demo", "Carol.Guest"),
      fc.record({
        segment: fc.constantFrom("", "r", "ra", "a", "w", "rw", "re"),
        directory: fc.constantFrom("", "s", "a", "sm", "sma", "sma"),
      }),
    ],
    async (gates, at, who, modes) => {
      const kind = (await outcome(gates.status(at))).kind ?? "segment";
      await gates.changeAcl(at, { set: [term(modes[kind], who, kind)] });
    },
  ],
  setBrackets: [
    [fc.constantFrom(3, 4, 5), fc.constantFrom(5, 6)],
    (gates, at, r1, r2) => gates.setRingBrackets(at, [r1, r2, r2]),
  ],
};

const step = fc.oneof(
  ...Object.entries(OPERATIONS).map(([operation, [further]]) =>
    fc.record({ operation: fc.constant(operation), user: fc.nat(USERS.length - 1), path, args: fc.tuple(...further) }),
  ),
);

describe("the store, against a reference model", () => {
  it("agrees on random operations by several users, through 16 frames and across restarts (fuzz)", async () => {
    const outcomes = new Set();
    for (const steps of fc.sample(fc.array(step, { minLength: 600, maxLength: 600 }), fuzzing(12))) {
      const site = await BareSite.open();
      const model = new ReferenceModel();
      let processes;
      for (const [index, { operation, user, path, args }] of steps.entries()) {
        if (index % 200 === 0) {
          await site.restart();
          processes = USERS.map(({ name, ring }) => site.process(name, ring));
        }
        const expected = predict(() => model[operation](USERS[user], path, ...args));
        const actual = await outcome(
          OPERATIONS[operation][1](processes[user].gates, [COMMON, ...path].join(">"), ...args),
        );
        expect(actual, `step ${index}: ${operation} ${path.join(">")} by ${JSON.stringify(USERS[user])}`).to.deep.equal(
          expected,
        );
        const failed = typeof expected === "string" && !expected.startsWith("text ");
        outcomes.add(failed ? expected : operation);
      }
      await site.close();
    }
    const refusals = [
      "no_info",
      "moderr",
      "incorrect_access",
      "no_r_permission",
      "no_w_permission",
      "bad_ring_brackets",
      "fulldir",
      "namedup",
    ];
    expect([...outcomes]).to.include.members([...Object.keys(OPERATIONS), ...refusals]);
  });
});
