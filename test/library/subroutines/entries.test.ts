// Every entry and variable of the library has a case for its result and one for a refusal, in cases/. The cases of a
// batch are the entry points of one PL/I program, which is compiled once and run in one login.
import { expect } from "chai";
import { SUBROUTINE_GROUPS } from "../../../library/catalog.ts";
import { statusOf } from "../../../library/framework/status-codes.ts";
import { OPERATOR_ENTRIES } from "../../../library/pl1/routines/index.ts";
import { STATUS_MESSAGES } from "../../../store/vocabulary/status.ts";
import { ALICE, useSite } from "../../support/site.ts";
import type { Batch } from "./cases/case.ts";
import * as commands from "./cases/commands.ts";
import * as data from "./cases/data.ts";
import * as io from "./cases/io.ts";
import * as names from "./cases/names.ts";
import * as operators from "./cases/operators.ts";
import * as storage from "./cases/storage.ts";

const BATCHES: Record<string, Batch> = { ...commands, ...data, ...io, ...names, ...operators, ...storage };
const CATALOG = [...Object.values(SUBROUTINE_GROUPS).flat(), ...OPERATOR_ENTRIES];

/** Called as `p`, a program prints this on both streams, to part one case from the next. */
const MARK = "=====";

/** The variables that every case may use. `wd` holds the working directory. */
const VARIABLES = `dcl (code, i, j, k, n) fixed bin (35), (c, d) fixed bin (71), (q, r) ptr, e entry variable;
  dcl (wd, s) char (168), (name, part) char (32), v char (200) varying, b bit (1) aligned, sw bit (36) aligned;
  dcl w (8) fixed bin (35), room area (1000), text char (n) based (q), word fixed bin (35) based;`;

/** A function is declared as the manual gives it. Other entries are given their arguments as they stand. */
function declarationOf(declared: (typeof CATALOG)[number]) {
  if (!("parameters" in declared)) return `dcl ${declared.name} ${declared.declaration} external;`;
  const parameters = Object.values(declared.parameters);
  const types = parameters.map(({ declaration }) => declaration);
  if (!parameters.some((each) => "role" in each && each.role === "result"))
    return `dcl ${declared.name} entry options (variable);`;
  return `dcl ${declared.name} entry (${types.slice(0, -1).join(", ")}) returns (${types.at(-1)});`;
}

function programOf(declarations: string, bodies: string[]) {
  const entries = bodies.map((body, index) => {
    const start = `code = ${/\bcode\b/.test(body) ? -1 : 0}; wd = get_wdir_ ();`;
    return `case_${index}: entry; ${start} ${body} goto done;`;
  });
  const body = `${VARIABLES} ${declarations}
    call ioa_ ("${MARK}"); call ioa_$ioa_stream ("error_output", "${MARK}"); return;
    ${entries.join("\n")}
    done: if code ^= 0 then call ioa_ ("code=^d", code);`;
  const words = new Set(body.match(/[\w$]+/g));
  const used = CATALOG.filter(({ name }) => words.has(name));
  return `p: proc;\n${used.map(declarationOf).join("\n")}\n${body}\nend p;\n`;
}

/** Of a condition's message, only its name and any cause are kept: the rest tells where the program had got to. */
function summarize(printed: string) {
  return printed
    .replace(/r \d\d:\d\d [\d.]+ \d+$/gm, "r TIME")
    .replace(/code=(-?\d+)/g, (_, code) => statusOf(Number(code)) ?? `code ${code}`)
    .replace(/Error: +Attempt by .*\nto reference through null pointer/g, "null_pointer")
    .replace(/Error: +Segment-fault error by .*\nreferencing .*\n.*/g, "seg_fault_error")
    .replace(/Error: +Attempt to divide by zero at .*\n/g, "zerodivide: ")
    .replace(/Error: +(\w+) condition by .*\nreferencing .*\n.*/g, "$1")
    .replace(/Error: +(\w+) condition by .*\n/g, "$1: ")
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean)
    .join(" | ");
}

describe("each subroutine entry", () => {
  const site = useSite({ quota: 5000 });

  async function type(lines: string[], columns?: number) {
    if (columns === undefined) return site.run(ALICE, ...lines);
    const terminal = await site.terminal(ALICE, { columns });
    let output = "";
    for (const line of lines) output += `${await terminal.run(line)}\n`;
    terminal.hangUp();
    // A terminal shows both streams, and so both marks.
    return { output: output.replaceAll(`${MARK}\n${MARK}`, MARK), errors: "" };
  }

  /** Gives what each case printed. */
  async function play(title: string, batch: Batch, cases: { name: string; statements: string; typed: string }[]) {
    const home = `>user_dir_dir>Demo>Alice>${title}`;
    const bodies = cases.map(({ name, statements }) => statements.replaceAll("@", () => name));
    await site.output(ALICE, `create_dir ${title}`);
    await site.uploadAll(ALICE, {
      [`${title}>p.pl1`]: programOf(batch.declarations ?? "", bodies),
      [`${title}>memo`]: "hello\nworld\n",
    });
    const lines = cases.flatMap(({ typed }, index) => [
      ...(batch.beforeEach ? [`create_dir ${home}>${index}; change_wdir ${home}>${index}`, batch.beforeEach] : []),
      "p",
      typed.replaceAll("@", () => `p$case_${index}`),
      // A condition that nothing handles leaves the user at a new command level.
      "release -all",
    ]);
    const { output, errors } = await type(
      [`change_wdir ${home}; pl1 p; initiate p`, batch.before ?? "", ...lines],
      batch.columns,
    );
    const directory = new RegExp(`${home}${batch.beforeEach ? ">\\d+" : ""}`, "g");
    const [[, ...outputs], [beforeCases, ...complaints]] = [output, errors].map((text) =>
      text.replace(directory, "{wd}").split(`${MARK}\n`),
    );
    expect(beforeCases).to.equal("");
    return outputs.map((printed, index) => summarize(`${printed}\n${complaints[index] ?? ""}`));
  }

  it("has a case for its result and a case for a refusal, both of which use it", () => {
    const all = Object.values(BATCHES).flatMap(({ cases }) => Object.entries(cases));
    const complete = all.filter(([, pair]) =>
      [0, 1].every((index) => pair[index]?.[0].includes("@") && pair[index][1]),
    );
    expect(complete.map(([name]) => name).sort()).to.deep.equal(CATALOG.map(({ name }) => name).sort());
  });

  for (const [title, batch] of Object.entries(BATCHES)) {
    describe(title, () => {
      const cases = Object.entries(batch.cases).flatMap(([name, pair]) =>
        pair.map(([statements, expected, typed = "@ a bc"], isRefusal) => ({
          name,
          isRefusal,
          statements,
          expected,
          typed,
        })),
      );
      let printed: string[];
      before(async () => (printed = await play(title, batch, cases)));
      for (const [index, { name, isRefusal, statements, expected }] of cases.entries()) {
        it(`${name} ${isRefusal ? "refuses" : "gives its result"}`, () => {
          expect(printed[index], statements).to.equal(expected);
        });
      }
    });
  }

  it("of error_table_ is a code that gives its own message", async () => {
    const statements = Object.keys(STATUS_MESSAGES)
      .map((status) => `call show ("error_table_$${status}");`)
      .join("\n");
    const declarations = `show: proc (link); dcl link char (*);
      q = cv_ptr_ (link, code); call convert_status_code_ (q -> word, name, s); call ioa_ ("^a", substr (s, 1, 100)); end;`;
    const [printed] = await play("codes", { declarations, cases: {} }, [{ name: "", statements, typed: "@" }]);
    expect(printed.split(" | ")).to.deep.equal(Object.values(STATUS_MESSAGES).map((text) => text.slice(0, 100).trim()));
  });
});
