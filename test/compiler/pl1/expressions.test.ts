// Random expressions, compiled and run, against the same expressions computed here. Each operand may be a constant or
// a variable of any packing, so that folding, registers and the string instructions must all agree.
import { expect } from "chai";
import fc from "fast-check";
import { ALICE, useSite } from "../../support/site.ts";

interface Sample<T> {
  source: string;
  value: T;
}

const DECLARATIONS = `
  dcl 1 r, 2 odd bit (5), 2 (small fixed bin (6) init (-50), wide fixed bin (40) init (987654321012)) unaligned,
        2 flags bit (7) init ("1011001"b), 2 word char (5) init ("ab a"), 2 long bit (40) init ("f0f0f0f0f1"b4);
  dcl three fixed bin init (3), minus fixed bin (35) init (-7), nothing fixed bin init (0);
  dcl text char (9) varying init (" cab"), letter char (1) aligned init ("b"), yes bit (1) aligned init ("1"b);
  dcl bits bit (9) varying init ("010"b);`;

const leaves = <T>(values: Record<string, T>) =>
  fc.constantFrom(...Object.entries(values).map(([source, value]): Sample<T> => ({ source, value })));
const of = <T, A extends unknown[]>(
  parts: { [I in keyof A]: fc.Arbitrary<Sample<A[I]>> },
  form: string,
  compute: (...values: A) => T,
) =>
  fc.tuple(...(parts as fc.Arbitrary<Sample<unknown>>[])).map((samples): Sample<T> => ({
    source: form.replace(/#(\d)/g, (_, index) => samples[index]!.source),
    value: compute(...(samples.map(({ value }) => value) as A)),
  }));

const combine = (a: string, b: string, bit: (x: boolean, y: boolean) => boolean) =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, i) => Number(bit(a[i] === "1", b[i] === "1"))).join("");
const below = (a: string, b: string, pad: string) => a.padEnd(b.length, pad) < b.padEnd(a.length, pad);
const truth = (holds: boolean) => (holds ? "1" : "0");
const count = leaves({ "0": 0, "2": 2, three: 3, nothing: 0 });

const grammar = fc.letrec<{ number: Sample<bigint>; chars: Sample<string>; bits: Sample<string> }>((tie) => {
  const [number, chars, bits] = [tie("number"), tie("chars"), tie("bits")];
  const choice = { maxDepth: 4, depthIdentifier: "expression", depthSize: "xlarge" } as const;
  const part = (string: typeof chars, pad: string) =>
    of([string, count], `substr (#0 || ${pad}, 2, #1)`, (s, n) => (s + pad.match(/"(.*)"/)![1]).slice(1, 1 + n));
  return {
    number: fc.oneof(
      choice,
      leaves({ small: -50n, wide: 987654321012n, three: 3n, minus: -7n, "101b": 5n, "0b": 0n }),
      of([number, number], "(#0 + #1)", (a, b) => a + b),
      of([number, number], "(#0 - #1)", (a, b) => a - b),
      of([number], "(#0 * -9)", (a) => a * -9n),
      of([number], "divide (#0, minus, 71, 0)", (a) => a / -7n),
      of([number], "mod (#0, 11)", (a) => ((a % 11n) + 11n) % 11n),
      of([number, number], "max (#0, abs (#1))", (a, b) => [a, b, -b].reduce((x, y) => (x > y ? x : y))),
      of([chars, chars], "index (#0, #1)", (a, b) => BigInt(b === "" ? 0 : a.indexOf(b) + 1)),
      of([chars], "length (#0)", (a) => BigInt(a.length)),
      of([bits], "binary (bit (#0, 9))", (a) => BigInt(`0b${a.padEnd(9, "0").slice(0, 9)}`)),
    ),
    chars: fc.oneof(
      choice,
      leaves({ word: "ab a ", text: " cab", letter: "b", '""': "", '"a"': "a", '"ab "': "ab " }),
      of([chars, chars], "(#0 || #1)", (a, b) => a + b),
      part(chars, '"wxyz"'),
      of([chars], "ltrim (rtrim (#0))", (a) => a.trim()),
      of([chars], "reverse (#0)", (a) => a.split("").reverse().join("")),
      of([chars, count], "copy (#0, #1)", (a, n) => a.repeat(n)),
      of([chars, count], "char (#0, #1)", (a, n) => a.padEnd(n).slice(0, n)),
      of([chars, chars], "before (#0, #1)", (a, b) => (a.includes(b) ? a.slice(0, a.indexOf(b)) : a)),
      of([chars, chars], "after (#0, #1)", (a, b) => (a.includes(b) ? a.slice(a.indexOf(b) + b.length) : "")),
      of([bits], "char (#0)", (a) => a),
    ),
    bits: fc.oneof(
      choice,
      leaves({
        flags: "1011001",
        long: (0xf0f0f0f0f1).toString(2),
        yes: "1",
        bits: "010",
        '""b': "",
        '"0"b': "0",
        '"110"b': "110",
      }),
      of([bits, bits], "(#0 & #1)", (a, b) => combine(a, b, (x, y) => x && y)),
      of([bits, bits], "(#0 | #1)", (a, b) => combine(a, b, (x, y) => x || y)),
      of([bits, bits], 'bool (#0, #1, "1101"b)', (a, b) => combine(a, b, (x, y) => !x || y)),
      of([bits], "(^#0)", (a) => combine(a, a, (x) => !x)),
      of([bits, bits], "(#0 || #1)", (a, b) => a + b),
      part(bits, '"0110"b'),
      of([number, number], "(#0 >= #1)", (a, b) => truth(a >= b)),
      of([chars, chars], "(#0 < #1)", (a, b) => truth(below(a, b, " "))),
      of([bits, bits], "(#0 ^< #1)", (a, b) => truth(!below(a, b, "0"))),
    ),
  };
});

describe("compiled PL/I expressions", () => {
  const site = useSite();

  async function check(statements: [source: string, expected: string][]) {
    const body = statements.map(([source]) => source).join("\n");
    await site.upload(ALICE, "p.pl1", `p: proc; dcl ioa_ entry options (variable); ${DECLARATIONS}\n${body}\nend;`);
    const lines = (await site.output(ALICE, "pl1 p -no_version", "p")).split("\n");
    statements.forEach(([source, expected], index) => expect(lines[index], source).to.equal(expected));
  }
  const samples = <T>(arbitrary: fc.Arbitrary<T>) => fc.sample(arbitrary, { seed: 1, numRuns: 300 });

  it("give numbers", () =>
    check(samples(grammar.number).map(({ source, value }) => [`call ioa_ ("^d", ${source} + 0);`, String(value)])));

  it("give character strings", () =>
    check(
      samples(grammar.chars).map(({ source, value }) => [`call ioa_ ("^a", "[" || ${source} || "]");`, `[${value}]`]),
    ));

  it("give bit strings, and choose the branch of an if", () =>
    check(
      samples(grammar.bits).map(({ source, value }) => [
        `if ${source} then call ioa_ ("yes ^a.", char (${source})); else call ioa_ ("no ^a.", char (${source}));`,
        `${value.includes("1") ? "yes" : "no"} ${value}.`,
      ]),
    ));
});
