import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { compile } from "../../../compiler/pl1/compile.ts";
import { MAX_STEPS } from "../../../compiler/pl1/limits.ts";
import { fuzzing } from "../../fuzz/settings.ts";
import { compiled, program } from "./support.ts";

const repeat = (count, make, joint = " ") => Array.from({ length: count }, (_, index) => make(index)).join(joint);
const withVariables = (body) => program(`dcl x fixed, s char (9), q ptr; ${body}`);

describe("the PL/I compiler's limits", () => {
  const excesses: Record<string, [string, RegExp]> = {
    parentheses: [`x = ${"(".repeat(500)}1${")".repeat(500)};`, /nest at most 100/],
    groups: ["do;".repeat(500), /nest at most 100/],
    "a chain of operators": [`x = ${repeat(2000, () => "x", "+")};`, /too complex/],
    "a long statement": [`x = ${repeat(6000, () => "x", "+")};`, /at most 10000 tokens/],
    "a repeated constant": ['s = (999999999) "ab";', /constant may be at most/],
    "structures that double": [
      `dcl 1 a0, 2 u fixed; ${repeat(40, (i) => `dcl 1 a${i + 1}, 2 (u${i}, v${i}) like a${i};`)}`,
      /At most 1000/,
    ],
    "structures like each other": ["dcl 1 a, 2 b like c; dcl 1 c, 2 d like a;", /nest at most 100/],
    "extents that double": [
      `dcl a0 char (x) based (q); ${repeat(40, (i) => `dcl a${i + 1} char (length (a${i}) + length (a${i})) based (q);`)} s = a40;`,
      /too complex/,
    ],
    "a variable based on itself": ["dcl a ptr based (a); a = null;", /depend on itself/],
    "a bound that is its own": ["dcl a (dim (a, 1)) fixed;", /depend on itself/],
    "a format that names itself": ["f: format (r (f)); put edit (x) (r (f));", /depend on itself/],
    "an endless initial list": [
      "dcl a (2) fixed static init ((99999999999) ((0) 1, (0) 2)); x = a (1);",
      /too complex/,
    ],
    "a file that includes itself": ["%include loop;", /Does one include itself/],
    "a flood of stray characters": ["#".repeat(100000), /too many errors/],
  };
  for (const [what, [body, message]] of Object.entries(excesses)) {
    it(`stop ${what}`, async () => {
      const { object, diagnostics } = await compiled(withVariables(body), { "loop.incl.pl1": "%include loop;" });
      expect(diagnostics.at(-1)?.message).to.match(message);
      expect(object).to.equal(undefined);
    });
  }

  it("allow a long chain of else if, and pause at every statement of it", async () => {
    let pauses = 0;
    const text = withVariables(repeat(400, (i) => `if x = ${i} then x = 0;`, " else "));
    const { object } = await compile({
      name: "p.pl1",
      text,
      readInclude: async () => undefined,
      pause() {
        pauses++;
      },
    });
    expect(object).to.not.equal(undefined);
    expect(pauses).to.be.above(2 * 400);
  });

  it("are shared by one user's compilations, and given back at the end of each", async () => {
    const allowance = { spent: MAX_STEPS - 10 };
    const { diagnostics } = await compile({
      name: "p.pl1",
      text: withVariables(""),
      readInclude: async () => undefined,
      pause() {},
      allowance,
    });
    expect(diagnostics[0]?.message).to.match(/together with your other unfinished compilations/);
    expect(allowance.spent).to.equal(MAX_STEPS - 10);
  });

  it("turn any damage to a program into a message or an object (fuzz)", async () => {
    const programs = ["calls", "storage", "numbers", "control"].map((name) =>
      readFileSync(new URL(`programs/${name}.pl1`, import.meta.url), "latin1").match(
        /\/\*.*?\*\/|"[^"]*"b?|[\w$]+|->|\|\||\S/gs,
      )!,
    );
    const swaps = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 2 });
    await fc.assert(
      fc.asyncProperty(fc.constantFrom(...programs), swaps, async (tokens, changes) => {
        const damaged = [...tokens];
        for (const [to, from] of changes) damaged[to % tokens.length] = tokens[from % tokens.length]!;
        const { object, diagnostics } = await compiled(damaged.join(" "));
        expect(object === undefined).to.equal(diagnostics.some(({ severity }) => severity > 1));
      }),
      fuzzing(150),
    );
  });
});
