import { expect } from "chai";
import { grantedMode, INITIALIZER, permits } from "../../store/hierarchy/access.ts";
import { EVERYONE, parseAccessName, withTerms } from "../../store/vocabulary/acl.ts";
import {
  APPEND,
  EXECUTE,
  formatMode,
  normalMode,
  parseMode,
  READ,
  REWA,
  TRAP,
  WRITE,
} from "../../store/vocabulary/modes.ts";
import { term } from "./bare-site.ts";

const BOB = parseAccessName("Bob.Demo.a");
const RINGS = [0, 1, 2, 3, 4, 5, 6, 7];
const TRIPLES = RINGS.flatMap((r1) =>
  RINGS.slice(r1).flatMap((r2) => RINGS.slice(r2).map((r3) => [r1, r2, r3] as const)),
);
const MODES = [...Array(32).keys()];

const branch = (kind, mode, brackets, privateTo?: string) => ({
  kind,
  acl: [{ ...EVERYONE, mode }],
  brackets,
  privateTo,
});

describe("the access decision", () => {
  it("follows the brackets of a segment, for every ring, bracket triple and mode", () => {
    expect(TRIPLES).to.have.length(120);
    for (const [r1, r2, r3] of TRIPLES) {
      for (const mode of MODES.map((each) => normalMode(each, "segment"))) {
        for (const ring of RINGS) {
          const read = ring <= r2 ? mode & READ : 0;
          const change = ring <= r1 ? mode & (WRITE | APPEND) : 0;
          const execute = ring >= r1 && ring <= r3 ? mode & EXECUTE : 0;
          const allowed = read | change | execute;
          const granted = grantedMode(BOB, ring, branch("segment", mode, [r1, r2, r3]));
          if (granted !== (allowed && allowed | (mode & TRAP)))
            expect.fail(`mode ${mode}, ring ${ring}, [${r1} ${r2} ${r3}] gave ${granted}`);
        }
      }
    }
  });

  it("follows the brackets of a directory, for every ring, bracket pair and mode", () => {
    for (const [r1, r2] of TRIPLES.filter(([, r2, r3]) => r2 === r3)) {
      for (const mode of MODES.filter((each) => !(each & EXECUTE))) {
        for (const ring of RINGS) {
          const allowed = (ring <= r2 ? mode & READ : 0) | (ring <= r1 ? mode & (WRITE | APPEND) : 0);
          expect(grantedMode(BOB, ring, branch("directory", mode, [r1, r2, r2]))).to.equal(
            allowed && allowed | (mode & TRAP),
          );
        }
      }
    }
  });

  it("lets a trap narrow the other four attributes and never widen them", () => {
    for (const mode of MODES) {
      for (const verdict of MODES) {
        for (const needed of [READ, EXECUTE, WRITE, APPEND]) {
          let asked = false;
          const askTrap = () => ((asked = true), verdict);
          const allowed = permits({ user: BOB, ring: 4, askTrap }, branch("segment", mode, [4, 4, 4]), needed);
          expect(allowed).to.equal(Boolean(mode & needed && (!(mode & TRAP) || verdict & needed)));
          expect(asked).to.equal(Boolean(mode & TRAP && mode & needed));
        }
      }
    }
  });

  it("takes the most specific term alone", () => {
    const acl = withTerms([], [term("rew", "*.*"), term("rw", "*.Demo"), term("null", "Bob.*.m"), term("r", "Bob")]);
    const modeOf = (name) =>
      formatMode(grantedMode(parseAccessName(name), 4, { ...branch("segment", 0, [4, 4, 4]), acl }), "segment");
    expect(["Bob.Demo.a", "Bob.Demo.m", "Ann.Demo.a", "Ann.Guest.a"].map(modeOf)).to.deep.equal([
      "r",
      "null",
      "rw",
      "rew",
    ]);
  });

  it("keeps others out of a process directory whatever its ACLs say", () => {
    expect(grantedMode(BOB, 4, branch("segment", REWA, [4, 4, 4], "Alice.Demo"))).to.equal(0);
    expect(grantedMode(BOB, 4, branch("segment", REWA, [4, 4, 4], "Bob.Demo"))).to.equal(REWA);
  });

  it("does not take a user with the supervisor's name for the supervisor", () => {
    expect(grantedMode(INITIALIZER, 0, branch("segment", 0, [4, 4, 4]))).to.equal(REWA);
    expect(grantedMode({ ...INITIALIZER }, 0, branch("segment", 0, [4, 4, 4]))).to.equal(0);
  });

  it("prints modes in the order trewa, and reads both spellings for a directory", () => {
    expect(["awert", "ar", "wr", "n"].map((typed) => formatMode(parseMode(typed, "segment"), "segment"))).to.deep.equal(
      ["trew", "ra", "rw", "null"],
    );
    expect(
      ["rewa", "ams", "re", "ta"].map((typed) => formatMode(parseMode(typed, "directory"), "directory")),
    ).to.deep.equal(["sma", "sma", "s", "ta"]);
    expect(() => parseMode("s", "segment")).to.throw("Bad mode specification");
    expect(() => parseMode("m", "directory")).to.throw("needs status");
  });
});
