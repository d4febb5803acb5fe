import { expect } from "chai";
import fc from "fast-check";
import { index, lastIndex } from "../../../commands/functions/string-operations.ts";
import { expectLines } from "../../support/expect-lines.ts";
import { ALICE, useSite } from "../../support/site.ts";

describe("active functions", () => {
  const site = useSite();

  it("do decimal arithmetic to 59 digits", () =>
    expectLines(site, {
      "plus 0.1 0.2": "0.3",
      "times 99999999999999999999 99999999999999999999": "9999999999999999999800000000000000000001",
      "quotient 2 3": `0.${"6".repeat(58)}`,
      "quotient 20 3": `6.${"6".repeat(57)}7`,
      "string [times 1e30 1e28] [times 1e30 -1.5e30] [times 1e-30 1e-30]": `1${"0".repeat(58)} -1.5e60 1.e-60`,
      "string [plus] [times] [minus 4] [divide -7 2] [mod 7 -4] [trunc -0.5]": "0 1 -4 -3 -1 0",
      "times 1e100 1e100": "times: overflow",
      "times 1e-100 1e-100": "times: underflow",
      "plus 1e99999": 'plus: "1e99999" is non-numeric',
      "quotient 1 0": "quotient: Attempt to divide by zero.",
      "mod 1": "mod: Wrong number of arguments supplied.",
    }));

  it("convert between bases", () =>
    expectLines(site, {
      "binary -5 0.75 0": "-101 0.11 0",
      "decimal 1.8x abu": "1.5 49762",
      "octal 19o": "octal: Error in conversion. 19o",
      "hex 1e72": /^hexadecimal: |e\+59$/,
    }));

  it("compare, and combine truth values", () =>
    expectLines(site, {
      'string [less "a\t" a] [nequal 1e0 1.] [and true (true false)]': "true true true false",
      "or true maybe": 'or: Must be true or false, not "maybe"',
      not: "Usage: not true_or_false",
    }));

  it("work on strings as bytes, and leave UTF-8 whole when changing case", () =>
    expectLines(site, {
      "string [length né] [upper_case né] [upper_case -leading éa]": "3 Né éa",
      'string <[before abc ""]> <[after abc ""]> <[ltrim aaa a]> <[rtrim aaa a]>': "<> <abc> <> <>",
      "string [reverse_decat a.b.c . (100 011)] [reverse_verify aab b]": "a.b .c 2",
      "length [copy_characters abcd 200000]": "800000",
      "copy_characters ab 999999999999": /^copy_characters: Argument too long/,
      "decat a b 12": /^decat: Invalid argument. 12\nThird argument must be a bit string of length 3./,
      "rank [high9 1]": "511",
      "rank ab": 'rank: Argument too long. Only one character may be given. "ab" is too long.',
      "index_set 1000000000": /^index_set: .* longer than 1000000 characters/,
    }));

  it("find a long string where the engine's own search does", () => {
    const letters = (minLength) =>
      fc.string({ unit: fc.constantFrom("a", "a", "a", "a", "a", "a", "a", "b"), minLength, maxLength: minLength + 8 });
    fc.assert(
      fc.property(letters(60), letters(32), letters(0), (before, sought, after) => {
        const text = before + sought + after;
        expect([index(text, sought), lastIndex(text, sought)]).to.deep.equal([
          text.indexOf(sought) + 1,
          text.lastIndexOf(sought) + 1,
        ]);
      }),
      { seed: 3 },
    );
  });

  it("take pathnames apart", () =>
    expectLines(site, {
      "string [path >a lib c] [entry_path >a>lib::c] [strip >a.b>c] [strip >a>lib::c.x]":
        ">a>lib::c >a>lib.archive >a.b>c >a>lib::c",
      "string [equal_name a.b.c >x>==.d] [equal_name lib::a.b =::=.c]": ">x>a.b.d lib::a.c",
      "shortest_path memo": ">udd>Demo>Alice>memo",
      "equal_name a =.=": "equal_name: Illegal use of equals convention. =.= for a",
    }));

  it("find entries by kind", async () => {
    await site.uploadAll(ALICE, { "big.k": Buffer.alloc(1_100_000, 1), "text.k": "one\r\ntwo\nthree\n\n" });
    await site.output(
      ALICE,
      "create empty.k; add_name empty.k also.k; create_dir dir.k; link nowhere lost.k; archive a lib text.k",
    );
    await expectLines(site, {
      "string [msfs *.k] / [zsegs *.k] / [nzfiles *.k] / [nlinks *.k] / [nonfiles *.k]":
        "big.k / empty.k / text.k big.k / lost.k / lost.k dir.k",
      "segs also.* empty.* -absolute_pathname": "~>also.k",
      "string [exists component lib::*.k] [exists component lib::other] [exists object_segment text.k]":
        "true false false",
      "exists segment <Bob>*": /^exists: Incorrect access on entry/,
      "exists segment <Bob>* -inhibit_error": "false",
      "exists segment * -loud": "exists: Specified control argument is not accepted. -loud",
    });
  });

  it("select lines", () =>
    expectLines(site, {
      "contents text.k": "one two three",
      "contents lib::text.k -from /^t/ -to +1 -requote_line": '"two" "three"',
      "contents text.k -from -1": "three",
      "contents text.k -to -2": "one two",
      "contents text.k -from 2 -to 1": "two",
      "contents text.k -match e -exclude th": "one",
      "contents text.k -from 9": "contents: Line not found: -from 9",
      "contains text.k -match four": "false",
    }));
});
