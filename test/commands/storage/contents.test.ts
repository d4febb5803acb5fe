import { expect } from "chai";
import { useTranscripts } from "./transcript.ts";

describe("print, dump_segment and the length commands", () => {
  const { play, files, output } = useTranscripts({ frames: 16 });
  const POEM = "one\ntwo\nthree\nfour\nfive";

  it("prints ranges of lines, and says why there are none", async () => {
    await files({ poem: POEM });
    expect(await output("print poem -no_header")).to.equal(POEM);
    expect(await output("print poem -last 2 -number")).to.equal("       4  four\n       5  five");
    await play(`
      Alice: print poem -from /^t/ -to /r$/ -exclude hre
      two
      four
      Alice: print poem -to /thr/ -last 2
      two
      three
      Alice: print poem -match o -for 2
      one
      two
      Alice: print poem -from /x/; print poem -match x; print poem 3 2
      ! print: /x/ not matched.
      ! print: No lines selected.
      ! print: Inconsistent combination of control arguments. -from 3 > -to 2
      Bob: print poem
      ! print: Incorrect access on entry. ~>poem
    `);
  });

  it("lays out columns and pages", async () => {
    await files({ wide: "héllo wörld\na\tb\n", poem: POEM });
    expect(await output("print wide -left_col 2 -right_col 4 -indent 1")).to.equal(" éll\n    \n");
    expect(await output("print wide -line_length 6 -for 1 -number")).to.equal("       1  héllo \n       1+ wörld\n");
    expect(await output("print poem -page_length 2 -from_page 2 -to_page 2")).to.equal("three\nfour\n\f");
    expect(await output("print poem -pl 2 -ppl 3 -no_vertsp -to_page 2")).to.equal("one\ntwo\n\nthree\nfour\n\n");
  });

  it("prints several files in order of name, each under a heading", async () => {
    await files({ "b.x": "bee\n", "a.x": "ay\n", "12": "twelve\n" });
    expect(await output("print *.x")).to.match(/^\n\t\ta\.x\t.*\n\n\nay\n\n\t\tb\.x\t.*\n\n\nbee\n$/);
    expect(await output("print a.x -name 12 -no_header")).to.equal("ay\ntwelve\n");
  });

  it("prints a multisegment file as one, even a line that is longer than a segment", async () => {
    const text = `first\n${"x".repeat(1_100_000)}\nlast\n`;
    await files({ big: text });
    expect((await output("print big -from 1")) === text).to.equal(true);
    expect(await output("print big -last 1 -number")).to.equal("       3  last\n");
    expect(await output("dump_segment big 1031072 -character -no_raw")).to.equal("1031072 ast.\n");
  });

  it("dumps words in each form, to those who may read them", async () => {
    await files({ memo: "ABCDEFGH" });
    await play(`
      Alice: dump_segment memo -no_header
      000000 101102103104 105106107110 000000000000 000000000000
      000004 000000000000 000000000000 000000000000 000000000000
      ======
      001774 000000000000 000000000000 000000000000 000000000000
      Alice: dump_segment memo|1 -hex9; string [ds memo 0 2 -character] [ds memo 0 -hex8] [ds memo 0 -bcd]
      000001 45464748
      ABCDEFGH 209088644 8928I4
      Bob: dump_segment memo
      ! dump_segment: Incorrect access on entry. ~>memo
    `);
  });

  it("changes lengths for a writer, and for nobody else", async () => {
    await files({ memo: `${"x".repeat(5000)}\n` });
    await play(`
      Alice: set_acl memo r Bob; set_bit_count memo 9
      Bob: adjust_bit_count memo; truncate memo 1
      ! adjust_bit_count: Incorrect access on entry. ~>memo
      ! truncate: Incorrect access on entry. memo
      Alice: adjust_bit_count * -character -long
      Bit count of ~>memo changed from 9 to 45009
      Alice: set_max_length memo 1000
      set_max_length: Max length is less than current length, do you want to truncate ~>memo to 1024?
      ! set_max_length: 1000 is not a multiple of 1024 words, 1024 used for max length
      Alice: yes
      Alice: truncate memo 10; status memo -length
      bit count: 288
      records used: 1
      max length: 1024
      Alice: truncate memo 9; set_bit_count memo -1
      ! truncate: Invalid offset: 9
      ! set_bit_count: Illegal decimal digits in bit count -1 for ~>memo
    `);
  });
});
