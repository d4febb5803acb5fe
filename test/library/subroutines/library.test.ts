import { readFileSync } from "node:fs";
import { expect } from "chai";
import fc from "fast-check";
import { SUBROUTINE_GROUPS } from "../../../library/catalog.ts";
import { COMPUTATIONS, INQUIRIES } from "../../../library/pl1/operators.ts";
import { OPERATOR_ENTRIES } from "../../../library/pl1/routines/index.ts";
import { subroutineReference } from "../../../library/reference.ts";
import { includeNames } from "../../../server/site/content.ts";
import { seedsOfRounds } from "../../fuzz/settings.ts";
import { usePrograms } from "./support.ts";

describe("the subroutine library", () => {
  const { output, run } = usePrograms();

  it("has its page of the manual up to date (npm run docs)", () => {
    expect(readFileSync("docs/using/subroutines.md", "utf8")).to.equal(subroutineReference(includeNames()));
  });

  it("has summaries that stand alone, since help shows an entry without its neighbours", () => {
    const leans =
      /^(The same|The older form|As above|Likewise|Similarly|Also)\b|^\w+ (it|them|one|such an?)(\.|,| back| from| for)|\b(above|below)\.|such an? /;
    const leaning = Object.values(SUBROUTINE_GROUPS)
      .flat()
      .filter(({ summary }) => leans.test(summary));
    expect(leaning.map(({ name, summary }) => `${name}: ${summary}`)).to.deep.equal([]);
  });

  it("has include files that compile together, with Multics' sizes", async () => {
    const sized =
      "area_info condition_info condition_info_header query_info status_branch sub_error_info time_value archive_component_info";
    const body = `${includeNames()
      .map((name) => `%include ${name};`)
      .join("\n")}
      dcl size builtin; call ioa_ ("^(^d ^)", ${sized.replace(/\w+/g, "size ($&)").replaceAll(") s", "), s")});`;
    expect(await output(body)).to.deep.equal(["20 26 69 13 10 80 20 18 "]);
  });

  it("meets wrong arguments to any entry with a code or a condition (fuzz)", async () => {
    // These would wait for the user or the clock, or destroy the stack that the program runs on.
    const unsuitable = /cu_\$cl|timer_|query_|password_|_handler_|delete_\$|terminate_file_|truncate_seg|move_seg/;
    const entries = [...Object.values(SUBROUTINE_GROUPS).flat(), ...OPERATOR_ENTRIES].filter(
      (each) => "routine" in each && !unsuitable.test(each.name),
    );
    const words = [...COMPUTATIONS, ...INQUIRIES, "get", "put", "", "^v(^v^", "a::b", "**"].map((word) => `"${word}"`);
    const argument = fc.oneof(
      fc.constantFrom(
        "0",
        "1",
        "-1",
        "34359738367",
        "-1e30",
        '"101"b',
        "null ()",
        "addr (junk)",
        "(code)",
        "junk",
        "varying",
        "(sysprint)",
      ),
      fc.constantFrom(...words),
    );
    for (const seed of seedsOfRounds()) {
      const lists = fc.sample(fc.array(argument, { minLength: 1, maxLength: 10, size: "max" }), { seed, numRuns: 15 });
      const body = `dcl cv_entry_ entry (char (*), ptr, fixed bin (35)) returns (entry), e entry variable options (variable);
      dcl any_other condition, (i, j, calls) fixed bin init (0), junk (512) fixed bin (35), varying char (40) varying;
      dcl names (${entries.length}) char (48) static init (${entries.map(({ name }) => `"${name}"`).join(",\n")});
      do i = 1 to hbound (names, 1); do j = 1 to ${lists.length}; call try; calls = calls + 1; end; end;
      call ioa_ ("^/^d calls", calls);
      try: proc;
        on any_other goto done;
        e = cv_entry_ (names (i), null (), code); junk = (j - 9) * 8191; varying = "x";
        ${lists.map((list, index) => `if j = ${index + 1} then call e (${list.join(", ")});`).join("\n")}
        done: end try;`;
      const { output: lines, errors } = await run(body);
      expect(lines.at(-1), errors.slice(-5).join("\n")).to.equal(`${entries.length * lists.length} calls`);
    }
  });
});
