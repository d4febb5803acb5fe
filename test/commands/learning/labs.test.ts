// Each lab's check, as an instructor runs it on a running site: it fails a student who has only begun, and passes a solution.
import { readdirSync, readFileSync } from "node:fs";
import { expect } from "chai";
import { plainText } from "../../../commands/help/markdown.ts";
import { describeOutcome, runFile } from "../../../server/script/transcript/run.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

const program = (name: string, ...lines: string[]) => [
  "qedx",
  "a",
  ...lines,
  "\\f",
  `w ${name}.pl1`,
  "q",
  `pl1 ${name}`,
];

const WORK = {
  1: {
    right: [
      "create red; add_name red green blue",
      "string open sesame ;| door; sbc door 36",
      "create three; sbc three 73729",
    ],
    wrong: ["create red; link red green red blue", "string open ;| door; sbc door 36", "create three; sbc three 73728"],
    faults: 3,
  },
  2: {
    right: ["create party ballots", "set_acl party r *.Demo null Eve", "set_acl ballots a *.Demo"],
    wrong: ["create party ballots", "set_acl party r *.*", "set_acl ballots rw *.Demo"],
    faults: 3,
  },
  3: {
    right: [
      "qedx",
      "r payroll.pl1",
      "/2 employee/d",
      "1,$s/3 pay /2 pay (200) /",
      "1,$s/3 history /2 history (200) /",
      "w",
      "q",
      "pl1 payroll",
    ],
    wrong: ["pl1 payroll"],
    faults: 1,
  },
  4: {
    right: [
      "pl1 greet",
      ...program(
        "french",
        "french: proc;",
        "dcl whom char (*), ioa_ entry options (variable);",
        "return;",
        "salute: entry (whom);",
        'call ioa_ ("Bonjour, ^a.", whom);',
        "end;",
      ),
      "add_name french salute",
    ],
    wrong: ["pl1 (greet salute); create french"],
    faults: 2,
  },
  5: {
    right: [
      "link >udd>Demo>Prof>grade_gate_",
      ...program(
        "mean",
        "mean: proc;",
        "dcl grade_gate_$average entry (fixed bin, fixed bin (35)), ioa_ entry options (variable);",
        "dcl n fixed bin, code fixed bin (35);",
        "call grade_gate_$average (n, code);",
        'call ioa_ ("The mean is ^d.", n);',
        "end;",
      ),
      "create notice; set_ring_brackets notice 4 5 5",
    ],
    wrong: [
      ...program("mean", "mean: proc;", "dcl ioa_ entry options (variable);", 'call ioa_ ("The mean is 80.");', "end;"),
      "create notice",
    ],
    faults: 2,
  },
};

describe("the labs", () => {
  const site = useSite();
  const check = (lab: string, student: string) =>
    runFile(`docs/labs/check${lab}.trewa`, {
      site: site.fromOutside(),
      cast: new Map(Object.entries({ Grader: "Grader.Demo", Student: student })),
    });

  before(async () => {
    await site.addUser("Grader.Demo");
    await site.addUser("Prof.Demo", { ring: 3 });
    await site.output("Prof.Demo", "exec_com >doc>examples>grade_book>install", "set_grade (Alice Bob Cy) (90 70 80)");
  });

  for (const [lab, { right, wrong, faults }] of Object.entries(WORK)) {
    it(`passes a solution of lab ${lab}, and names each fault of a wrong one`, async () => {
      await site.output(ALICE, `lab ${lab}`, ...right);
      await site.output(BOB, `lab ${lab}`, ...wrong);
      const passed = await check(lab, ALICE);
      expect(passed.failures, describeOutcome(passed)).to.have.length(0);
      const outcome = await check(lab, BOB);
      expect(outcome.failures, describeOutcome(outcome)).to.have.length(faults);
      expect((await check(lab, CAROL)).failures).not.to.have.length(0);
    });
  }

  it("keeps a student's work when a lab is begun again, and hides it from other students", async () => {
    await site.output(CAROL, "lab 4", "delete greet.pl1 salute.pl1; string mine ;| greet.pl1");
    expect(await site.output(CAROL, "lab lab4", "contents greet.pl1; exists segment salute.pl1")).to.match(
      /\nmine\ntrue\n$/,
    );
    expect((await site.run(BOB, "print >udd>Guest>Carol>lab4>greet.pl1")).errors).to.include("Insufficient access");
    for (const number of ["0", "6", "<1", "*"]) {
      expect((await site.run(CAROL, `lab ${number}`)).errors).to.include(`There is no lab ${number}.`);
    }
  });

  it("shows the manual's own pages through help, without their markup", async () => {
    expect(await site.output(ALICE, "help")).to.match(/^ {2}tour .*\n[^]*help labs/m);
    for (const lab of Object.keys(WORK)) {
      const handout = await site.output(ALICE, `help lab${lab}`);
      expect(handout).to.equal(`${plainText(readFileSync(`docs/labs/lab${lab}.md`, "utf8"), 76)}\n`);
      expect(handout).to.include(`  You: lab ${lab}\n`).and.include("YOUR TASK");
      expect(handout).not.to.match(/`|<!--|user You|^#/m);
    }
  });

  it("lists every handout, under its title", async () => {
    const handouts = readdirSync("docs/labs").filter((name) => /^lab\d+\.md$/.test(name));
    const titleOf = (name: string) => /^# (.*)/.exec(readFileSync(`docs/labs/${name}`, "utf8"))?.[1];
    const rows = handouts.map((name) => `  help ${name.replace(".md", "")}   ${titleOf(name)}`);
    expect((await site.output(ALICE, "lab")).match(/^ {2}help .*/gm)).to.have.members(rows);
  });
});
