import { expect } from "chai";
import fc from "fast-check";
import { matchesEverything, starMatcher } from "../../../store/vocabulary/star-names.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";

const SEEDED = { seed: 1965, numRuns: 3000 };
const textOf = (units: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength });
const starNames = textOf(["a", "b", ".", ".", "*", "?", "**"], 7).filter((starName) => !starName.includes("***"));
const names = textOf(["a", "b", "."], 7);

/** The convention, said again as a regular expression over the name with a dot before each component. */
function model(starName: string) {
  const within = (component: string) =>
    component.replace(/\*\*|[*?]/g, (star) => ({ "**": ".*", "*": "[^.]*", "?": "[^.]" })[star] ?? "");
  const components = starName.split(".").map((each) => (each === "**" ? "(?:\\.[^.]*)*" : `\\.${within(each)}`));
  return (name: string) => new RegExp(`^${components.join("")}$`).test(`.${name}`);
}

describe("the star convention", () => {
  it("agrees with a regular expression for the same pattern", () => {
    fc.assert(
      fc.property(starNames, names, (starName, name) => starMatcher(starName)(name) === model(starName)(name)),
      SEEDED,
    );
  });

  it("says that a star name matches everything only if it does", () => {
    fc.assert(
      fc.property(starNames, names, (starName, name) => !matchesEverything(starName) || model(starName)(name)),
      SEEDED,
    );
  });

  it("gives a verdict or a clear error for any text", () => {
    const anything = fc.oneof(fc.string(), textOf(["*", "?", ".", "\\", "(", "[", "a", "\n"], 32));
    const property = fc.property(anything, anything, (starName, name) => {
      try {
        return typeof starMatcher(starName)(name) === "boolean";
      } catch (error) {
        return isStatus(error, "badstar") && (starName === "" || starName.includes("***"));
      }
    });
    fc.assert(property, SEEDED);
  });

  it("matches a short name with a long pattern, where most of it may stand for nothing", () => {
    expect(starMatcher(`${"**.".repeat(5000)}a`)("a")).to.equal(true);
    expect(starMatcher(`${"**.**a**.".repeat(8)}**`)("a.a.a.a.a.a.a.a")).to.equal(true);
    expect(starMatcher(`${"**.".repeat(5000)}*`)("any.name")).to.equal(true);
    expect(starMatcher("*.".repeat(400_000))("a.b")).to.equal(false);
  });

  it("decides a pattern that would keep a backtracking matcher busy for ever", () => {
    expect(starMatcher(`${"**a".repeat(40)}b`)("a".repeat(200))).to.equal(false);
  });
});
