import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { OperatorError } from "../../../server/host/operator-error.ts";
import { passwordFileText } from "../../../server/roster/password-file.ts";
import { readRoster } from "../../../server/roster/roster.ts";

const read = (contents: string | Buffer, options: object = { project: "CS" }) =>
  readRoster("roster.csv", Buffer.from(contents), options);
const names = (contents, options?) => read(contents, options).students.map(({ name }) => name);

describe("rosters", () => {
  for (const system of ["canvas", "moodle", "blackboard", "classroom"]) {
    it(`reads an export in the form of ${system}`, () => {
      const { students } = read(readFileSync(join(import.meta.dirname, `samples/${system}.csv`)));
      expect(students.map(({ name, fullName }) => `${name} ${fullName}`)).to.deep.equal([
        "jgarcia.CS José García",
        "soneil.CS Siobhán O'Neil",
        "ada_lovelace.CS Ada Lovelace",
      ]);
    });
  }

  it("reads the same table in any Unicode form, with any separator, line end, title and blank rows", () => {
    const forms = [
      (text) => Buffer.from(text),
      (text) => Buffer.from(`\ufeff${text}`),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
      (text) => Buffer.from(text, "utf16le"),
      (text) => Buffer.from(text.normalize("NFD")),
    ];
    for (const separator of [",", ";", "\t", "|"]) {
      const rows = [
        [`sep=${separator}`],
        ["Class list"],
        [" E-Mail ", "FULL_NAME"],
        ["", ""],
        ["Zoe@x.edu ", '"Müller, Zoë"'],
        [],
      ];
      for (const lineEnd of ["\n", "\r\n", "\r"]) {
        for (const form of forms) {
          expect(read(form(rows.map((row) => row.join(separator)).join(lineEnd))).students).to.deep.equal([
            { row: 5, name: "zoe.CS", rosterId: "zoe@x.edu", fullName: "Zoë Müller", email: "Zoe@x.edu" },
          ]);
        }
      }
    }
  });

  it("makes user names from names, numbers, addresses and user ids", () => {
    expect(names("Name\nŁukasz Żółć\nLovelace, Ada\njosé de la Cruz")).to.deep.equal([
      "LukaszZolc.CS",
      "AdaLovelace.CS",
      "JoseDeLaCruz.CS",
    ]);
    expect(names("Name;Vorname\nWeiß;Jörg")).to.deep.equal(["JorgWeiss.CS"]);
    expect(names('Student ID\n="007"\n1815')).to.deep.equal(["u007.CS", "u1815.CS"]);
    expect(names("Last name,First name\nDate,Chris")).to.deep.equal(["ChrisDate.CS"]);
    expect(names("user\nAlice.Demo\nBob.Club", {})).to.deep.equal(["Alice.Demo", "Bob.Club"]);
    expect(names("person,project\nAlice,Demo\nAlice,Club", {})).to.deep.equal(["Alice.Demo", "Alice.Club"]);
    expect(names("Email,Kürzel\na@x.edu,ab1", { project: "CS", column: "kürzel" })).to.deep.equal(["ab1.CS"]);
  });

  it("reads an ID as it was before a spreadsheet took it for a number", () => {
    const idOf = (cell) => read(`Email\tStudent No.\na@x.edu\t${cell}`).students[0].studentId;
    for (const cell of ["900101", "900101.0", "900,101", "900.101,00", "900\u00a0101", '="900101"', "'900101"]) {
      expect(idOf(cell), cell).to.equal("900101");
    }
    for (const cell of ["#N/A", "-", "0", "########", "9.00E+05"]) expect(idOf(cell), cell).to.equal(undefined);
    expect(read("Email,ID\na@x.edu,9.00E+05").remarks[0]).to.contain("rounded the IDs of 1 row, from row 2");
  });

  it("takes a student who is in two sections once", () => {
    expect(
      read("Name,ID,Section\nAnn Wu,2001,Lab\nAnn Wu,2001,A").students.map(({ section }) => section),
    ).to.deep.equal(["A, Lab"]);
  });

  it("passes over a gradebook's own rows and repeated rows, and says so", () => {
    const { students, remarks } = read('Login,Student\n,Points Possible\nada,Ada\nada,Ada\n5f1c,"Student, Test"');
    expect(students).to.have.length(1);
    expect(remarks.map((remark) => remark.slice(0, 13))).to.deep.equal([
      "Row 2 is not ",
      "Row 4 repeats",
      "Row 5 is not ",
    ]);
  });

  it("lets a guessed code page decide how a name is shown, but never a user name", () => {
    const legacy = (text) => Buffer.from(text, "latin1");
    const { students, remarks } = read(legacy("Login,Name\nsn,\x8a\xe1rka"));
    expect([students[0].fullName, remarks.length]).to.deep.equal(["Šárka", 1]);
    expect(() => read(legacy("Name\n\xa3ukasz"))).to.throw(/Row 2: .*--encoding/);
    expect(names(legacy("Name\n\xa3ukasz"), { project: "CS", encoding: "windows-1250" })).to.deep.equal(["Lukasz.CS"]);
    expect(() => read(Buffer.concat([Buffer.from("Name\nZoë Müller\n"), legacy("Jos\xe9")]))).to.throw("Line 3");
  });

  it("names each bad row, and the cause", () => {
    const causes = {
      "Login,Name\nada,Ada\n\n,Bob": "Row 4: Its Login is empty",
      "Name\nMax Poe\nMax Poe": "Row 3: It has the name of row 2. If they are two people, add an ID column.",
      "Name,ID\nMax Poe,1.23E+11": 'Row 2: "1.23E+11" has been reformatted as a number',
      "Login\nada\nAda": "Row 3: It would get the name ada",
      "Login\na>b\nok\n*": /Row 2: .*not a user name.*\nRow 4: /,
      "Email\nnobody": "not an e-mail address",
      "Name,Login\nLovelace, Ada,ada": "Row 2: It has 3 cells under 2 headings",
      'Login,Name\nada,"Ada\nbob,Bob': "Row 2 of roster.csv has a quotation mark",
      'Login,Name\nada,"Ada\nbob,Bob"': "Row 2: A cell runs on",
      "Student ID\n1.23E+08": "reformatted as a number",
      "Name\n王芳": "Add a Username column",
      [`Login\n${"a".repeat(28)}`]: "longer than 30",
      "ada\nbob": "no column headed",
      "Login\n": "nobody below it",
      "PK\x03\x04": "Save it as CSV",
    };
    for (const [text, cause] of Object.entries(causes)) expect(() => read(text), text).to.throw(cause);
    expect(() => read("Login\nada.lovelace", {})).to.throw("Row 2: It has no project");
    expect(() => read("Login,Project\neve,SysDaemon", {})).to.throw("reserved");
  });

  it("gives valid names or a message for the operator, whatever the file holds", () => {
    const piece = fc.oneof(
      fc.constantFrom(",", ";", '"', "\n", "\t", "@", "ada"),
      fc.string({ unit: "binary", maxLength: 4 }),
    );
    const property = fc.property(fc.constantFrom("Name\n", "Login,Email\n", ""), fc.array(piece), (header, pieces) => {
      try {
        for (const name of names(header + pieces.join(""))) expect(name).to.match(/^[A-Za-z][\w-]*\.CS$/);
      } catch (error) {
        if (!(error instanceof OperatorError)) throw error;
      }
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });

  it("writes no cell that a spreadsheet would run", () => {
    const students = [{ name: "eve.CS", fullName: '=HYPERLINK("x");+1', email: "-2@x.edu" }];
    expect(passwordFileText(students, [{ name: "eve.CS", generatedPassword: "abcd" }])).to.equal(
      `\ufeffuser,password,name,email\neve.CS,abcd,"'=HYPERLINK(""x"");'+1",'-2@x.edu\n`,
    );
  });
});
