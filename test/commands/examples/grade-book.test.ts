import { expect } from "chai";
import { compileAll } from "../../support/pl1.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

const TEACHER = "Prof.Demo";
const BOOK = ">udd>Demo>Prof";

describe("the grade book example", () => {
  const site = useSite();

  before(async () => {
    await site.addUser(TEACHER, { ring: 3 });
    await site.output(
      TEACHER,
      "exec_com >doc>examples>grade_book>install",
      "set_grade Alice 70",
      "set_grade (Alice Dan) (90 60)",
    );
  });

  it("tells students their own grade, and the average once that gives nothing away", async () => {
    expect(await site.output(ALICE, `${BOOK}>my_grade`)).to.equal("Your grade is 90.\n");
    expect((await site.run(BOB, `${BOOK}>my_grade`)).errors).to.equal("my_grade: You have no grade yet.\n");
    await site.output(TEACHER, "set_grade Bob 75");
    expect(await site.output(BOB, `${BOOK}>my_grade`)).to.equal("Your grade is 75.\nThe average is 75.\n");
  });

  it("leaves ring 4 no way to the book but the gate", async () => {
    await compileAll(site, { peek: 'peek: proc; % dcl grades$ fixed bin external; call ioa_ ("^d", grades$); end;' });
    for (const line of [`print ${BOOK}>grades`, `${BOOK}>set_grade Alice 100`, `add_search_rules ${BOOK}; peek`]) {
      expect(await site.run(ALICE, line), line).to.include({ output: "", status: 1 });
    }
    expect(await site.run(CAROL, `${BOOK}>my_grade`)).to.include({ output: "", status: 1 });
  });

  it("is not led to a book or a subroutine of the student's own", async () => {
    await compileAll(site, { user_info_: 'whoami: proc (a, b, c); dcl (a, b, c) char (*); a = "Dan"; end;' });
    const lines = ["create grades", "initiate (grades user_info_)", `${BOOK}>my_grade`];
    expect(await site.output(ALICE, ...lines)).to.contain("Your grade is 90.\n");
  });
});
