// A reader may come upon any one line of a help page, so none may lean on the line before it.
import { expect } from "chai";
import { FAMILIES } from "../../commands/catalog.ts";

const LEANS_ON_ANOTHER = /^(The same|Likewise|As -|As above|Do not\.|Undo that|Another\.)/;

describe("the declarations of commands", () => {
  it("describe each command, operand and control argument in words of its own", () => {
    const texts = FAMILIES.flatMap(({ commands }) => commands).flatMap(({ declaration }) => {
      const { names, summary, args = {}, controls = {} } = declaration;
      const parts = [{ help: summary }, ...Object.values(args), ...Object.values(controls).flat()];
      return parts.map(({ help }) => ({ command: names[0], help }));
    });
    expect(texts.length).to.be.greaterThan(1000);
    expect(texts.filter(({ help }) => LEANS_ON_ANOTHER.test(help))).to.deep.equal([]);
  });
});
