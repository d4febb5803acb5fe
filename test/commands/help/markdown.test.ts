import { expect } from "chai";
import { plainText } from "../../../commands/help/markdown.ts";
import { siteFiles } from "../../../server/site/content.ts";
import { textFromUnicode, unicodeFromText } from "../../../store/vocabulary/text.ts";

const laidOut = (markdown: string, width = 40) => unicodeFromText(plainText(textFromUnicode(markdown), width));

describe("Markdown on a terminal", () => {
  it("takes the markup out of a line, but not out of code", () => {
    const LINES = {
      "A **bold** [`link`](a.md#b) to a _gate_.": 'A bold "link" to a gate.',
      "`**.pl1`, `[f](x)` and `_a_`": '"**.pl1", "[f](x)" and "_a_"',
      'Call ioa_ or iox_ with `"a b"` \\*': 'Call ioa_ or iox_ with `"a b"` *',
      "![A picture](a.png)": "",
      "## The `vfile_` module": 'THE "vfile_" MODULE',
    };
    for (const [markdown, text] of Object.entries(LINES)) expect(laidOut(markdown, 80)).to.equal(text);
  });

  it("fills lists, and leaves code as it is", () => {
    const markdown =
      "- one two\n  three\n  - four five six\n1. seven\n\n<!--\n```\nhidden\n```\n-->\n\n```\n! a  b\n\n# c\n```";
    expect(laidOut(markdown, 14)).to.equal("- one two\n  three\n  - four five\n    six\n1. seven\n\n  ! a  b\n\n  # c");
  });

  it("counts characters, and never breaks one", () => {
    // The last byte of each of these is that of a no-break space.
    expect(laidOut("à ■ à ■ à", 7)).to.equal("à ■ à ■\nà");
  });

  it("keeps a table's columns while they fit, and otherwise labels its cells", () => {
    const markdown = "| Code | Means | Why |\n| - | - | - |\n| `a\\|b` | Either `a` or not | Choice |";
    expect(laidOut(markdown).split("\n")).to.deep.equal([
      "  Code  Means              Why",
      "  ----  -----------------  ------",
      '  a|b   Either "a" or not  Choice',
    ]);
    expect(laidOut(markdown, 30)).to.equal('  a|b\n    Means: Either "a" or not\n    Why: Choice');
  });

  it("lays out every page of the manual within the width, with all its words and none of its markup", () => {
    const pages = siteFiles().filter(({ path }) => path.endsWith(".md"));
    expect(pages.length).to.be.above(25);
    for (const { path, text } of pages) {
      const prose = unicodeFromText(text).replace(/^<!--[^]*?-->|^ *(`{3,})[^]*?^ *\1$|^ {4}.*/gm, "");
      // A table's first heading is left out when its cells are labelled.
      const shown = prose.replace(/!\[.*|\]\([^)]+\)|<br>|^\|[^|]*(?=.*\n\| :?-)/gm, " ").toLowerCase();
      for (const width of [40, 79]) {
        const output = laidOut(prose, width);
        const words = new Set(output.toLowerCase().match(/\p{L}+/gu));
        expect(
          shown.match(/\p{L}+/gu)?.filter((word) => !words.has(word)),
          path,
        ).to.deep.equal([]);
        const tooLong = output.split("\n").filter((line) => line.length > width && /\S +\S+ +\S+$/.test(line));
        expect(tooLong, path).to.deep.equal([]);
        expect(
          output.match(/.*(\]\([\w./#-]+\.(md|png)|^#+ \w|\| ---|\*\*\w+ \w+\*\*|<br>|```|\ufffd).*/m)?.[0],
          path,
        ).to.equal(undefined);
      }
    }
  });
});
