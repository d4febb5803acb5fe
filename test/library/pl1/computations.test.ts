import { expect } from "chai";
import { compute } from "../../../library/pl1/computations.ts";
import { charValue, toBits, toCharacters, toNumber } from "../../../machine/numbers/conversion.ts";
import { Exact } from "../../../machine/numbers/exact.ts";
import { fit } from "../../../machine/numbers/number-image.ts";

const type = (kind, base, precision, scale = 0) => ({ kind, base, precision, scale, packed: false });
const number = (value, ...shape) => ({ kind: "number", value: new Exact(value), type: type(...shape) });

function evaluate(call, result = type("float", 10, 20)) {
  const [name, ...operands] = call.split(" ");
  const exact = operands.map((operand) => new Exact(operand));
  const { value, fault } = fit(compute(name, exact, result), result);
  return fault ?? value.toString();
}

describe("computations", () => {
  const results = {
    "divide 2 3": "0.66666666666666666667",
    "mod -7 3": "2",
    "mod 7 0": "7",
    "max 1 5 3": "5",
    "power 2 -2": "0.25",
    "power 2 0.5": "1.4142135623730950488",
    "power 10 1e9": "overflow",
    "exp -1e30": "underflow",
    "log 10": "2.302585092994045684",
    "sind 30": "0.5",
    "cosd 90": "0",
    "atand 1 -1": "135",
    "sinh 2": "3.6268604078470187677",
    "tanh 1e9": "1",
    "erf 1": "0.84270079294971486934",
    "erfc 7": "4.1838256077794143986e-23",
    "round 1250 2": "1300",
  };
  for (const [call, expected] of Object.entries(results)) it(call, () => expect(evaluate(call)).to.equal(expected));

  it("rounds a fixed number at a place after the point", () => {
    expect(evaluate("round -1.255 2", type("fixed", 10, 5, 2))).to.equal("-1.26");
  });

  it("refuses an operand outside the domain", () => {
    for (const call of ["sqrt -1", "log 0", "asin 2", "power 0 0", "power -8 0.5", "atan 0 0"]) {
      expect(() => evaluate(call), call).to.throw(/is not defined/);
    }
    expect(() => evaluate("divide 1 0")).to.throw(/divide by zero/);
  });
});

describe("conversion", () => {
  it("shows numbers in the width that their precision gives", () => {
    expect(toCharacters(number(-5, "fixed", 2, 17))).to.equal("        -5");
    expect(toCharacters(number(-0.5, "fixed", 10, 2, 2))).to.equal("-0.50");
    expect(toCharacters(number(1200, "fixed", 10, 2, -2))).to.equal(" 12f+2");
    expect(toCharacters(number(0.25, "float", 10, 3))).to.equal(" 2.50e-001");
    expect(toBits(number(-5, "fixed", 10, 1))).to.equal("0101");
  });

  it("reads constants, and points at the character that is wrong", () => {
    const read = (text) => toNumber(charValue(text)).toNumber();
    expect([" -1.5e2 ", "", "10.1b", ".5", "3f-1"].map(read)).to.deep.equal([-150, 0, 2.5, 0.5, 0.3]);
    expect(() => read(" 12x4"))
      .to.throw()
      .with.property("index", 3);
    expect(() => toBits(charValue("102")))
      .to.throw()
      .with.property("index", 2);
  });
});
