// Who the rows of a roster are, given the rosters that came before.
import { expect } from "chai";
import fc from "fast-check";
import { userOf } from "../../../server/cli/import.ts";
import { readRoster } from "../../../server/roster/roster.ts";
import { perform } from "../../../server/site/operations.ts";
import { textFromUnicode } from "../../../store/vocabulary/text.ts";
import { useSite } from "../../support/site.ts";

describe("placing the rows of a roster", () => {
  const site = useSite();
  const register = (users, dryRun = false) =>
    perform(site.system, { operation: "importUsers", argument: { users, dryRun } });

  /** The lines are separated by slashes. Gives "name standing" for each row, or its conflict. */
  async function place(project: string, lines: string, dryRun = false) {
    const { students } = readRoster("roster.csv", Buffer.from(lines.replaceAll(" / ", "\n")), { project });
    const { placements } = await register(
      students.map((student) => userOf(student, {})),
      dryRun,
    );
    return placements.map(({ name, standing, conflict }) => conflict ?? `${name.split(".")[0]} ${standing}`);
  }
  const expectPlaces = async (project, lines, ...places) =>
    expect(await place(project, lines), lines).to.deep.equal(places);
  const expectDoubt = async (project, lines, reason) =>
    expect((await place(project, lines)).at(-1), lines)
      .to.match(reason)
      .and.contain('headed "Trewa user"');

  it("keeps namesakes apart in one roster, in the order of their IDs, and knows them again", async () => {
    await expectPlaces("A", "Name,ID / Max Poe,1002 / Max Poe,1001", "MaxPoe2 new", "MaxPoe new");
    await expectPlaces("A", "ID,Name / 1000,Max Poe / 1002,Max Poe", "MaxPoe3 new", "MaxPoe2 member");
    await expectPlaces("B", "Student ID / 1002 / 1001", "MaxPoe2 joins", "MaxPoe joins");
    await expectDoubt("A", "Name / Max Poe", /MaxPoe \(Max Poe, 1001\) is already registered/);
    await expectPlaces("A", "Email / ada@y.edu / ADA@x.edu / ada2@x.edu", "ada3 new", "ada new", "ada2 new");
  });

  it("keeps namesakes apart across courses, each with a password of their own", async () => {
    await expectPlaces("A", "Name,ID / Ann Wu,2001", "AnnWu new");
    await expectPlaces("B", "Name,ID / Ann Wu,2002", "AnnWu2 new");
    const { persons } = site.registry;
    expect(persons.get("AnnWu").password).not.to.deep.equal(persons.get("AnnWu2").password);
    await expectDoubt("C", "Name,Email / Ann Wu,ann@x.edu", /No ID or e-mail address shows/);
    await expectPlaces(
      "C",
      "Name,Email,Trewa user / Ann Wu,ann@x.edu,AnnWu2 / Al Li,al@x.edu,",
      "AnnWu2 joins",
      "al new",
    );
    await expectPlaces("D", "Email / ann@x.edu", "AnnWu2 joins");
  });

  it("knows a student under another spelling, by whichever identifier the next roster has", async () => {
    await expectPlaces("A", "Name,ID,Email,Section / Zoë Müller,003001,zm@x.edu,1", "zm new");
    await expectPlaces("B", "Last name,First name,Matrikelnummer / Mueller,Zoe,3001.0", "zm joins");
    await expectPlaces("C", "Name,Email / Zoe Miller-Ng,ZM@X.edu", "zm joins");
    await expectPlaces("A", "Name,ID,Email,Section / Zoe Ng,3001,zng@x.edu,2", "zm member");
    await expectPlaces("D", "Email / zm@x.edu", "zm joins");
    await expectPlaces("E", "Name,Login / Zoe Ng,zng", "zm joins");
    const { identity, memberships } = site.registry.persons.get("zm");
    expect(identity).to.include({ studentId: "003001", email: "zm@x.edu", login: "zng" });
    expect(memberships[0].section).to.equal("2");
  });

  it("does not guess when identifiers disagree", async () => {
    await expectPlaces("A", "Name,ID,Email / Ida Roe,4001,ida@x.edu / Ida Roe,4002,roe@x.edu", "ida new", "roe new");
    await expectDoubt("B", "Name,ID,Email / Ida Roe,4003,ida@x.edu", /e-mail address of ida .* but another ID/);
    await expectDoubt("B", "Name,ID,Email / Ida Roe,4002,ida@x.edu", /fits both/);
    await expectDoubt("B", "Name,ID / Tom Fox,4001", /ID of ida .* but another name/);
    await expectDoubt("B", "Name,ID / Sam Orr,4005 / Uma Day,4005", /ID of row 2, but another name/);
    await expectPlaces("A", "Name,ID / Eve Lo,1 / Gus Yi,1234567890123456789", "EveLo new", "GusYi new");
    await expectDoubt("B", "Name,ID / Eve Ash,1", /but another name/);
    await expectDoubt("B", "Name,ID / Gus Yi,1234567890123450000", /as a spreadsheet rounds/);
    expect(await place("B", "Name,ID,Trewa user / Tom Fox,4009,ida")).to.match(/ida belongs to/);
    await expectPlaces("B", "Name,ID,Email / Jo Ek,4011,ek@x.edu / Mo Ek,4012,ek@x.edu", "ek new", "ek2 new");
  });

  it("goes by names and sections only within one project", async () => {
    await expectPlaces("A", "Name,Section / Kim Lee,b / Kim Lee,a", "KimLee2 new", "KimLee new");
    await expectPlaces("A", "Name,Section,ID / Kim Lee,a,5002 / Kim Lee,b,5001", "KimLee member", "KimLee2 member");
    await expectPlaces("B", "Name,ID / Kim Lee,5001", "KimLee2 joins");
    await expectDoubt("C", "Name / Kim Lee", /already registered/);
  });

  it("knows those who were imported before identities were kept, and learns theirs", async () => {
    const early = [
      ["ReneOz", "René Oz", "rené oz"],
      ["LiNa", "Li Na", "li na"],
      ["bo", "Bo Ek", "bo@x.edu"],
      ["cy_ho", "Cy Ho", "cy.ho"],
      ["u6004", "", "6004"],
    ].map((row) => row.map(textFromUnicode));
    await register(early.map(([person, fullName, rosterId]) => ({ name: `${person}.Old`, fullName, rosterId })));
    await expectPlaces("B", "Name,Email,ID / Bo Ek,Bo@x.edu,6003 / Di Ma,di@x.edu,6004", "bo joins", "u6004 joins");
    await expectPlaces("B", "Login / Cy.Ho", "cy_ho joins");
    await expectDoubt("B", "Name,ID / René Oz,6001", /ReneOz .* is already registered/);
    await expectPlaces("Old", "Name,ID / René Oz,6001", "ReneOz member");
    await expectPlaces("B", "Name,ID / René Oz,6001 / René Oz,6002", "ReneOz joins", "ReneOz2 new");
    await expectDoubt("Old", "Name,ID / Li Na,6005 / Li Na,6006", /Either it or row 2 may be LiNa/);
    await expectPlaces("Old", "Name,ID,Trewa user / Li Na,6005, / Li Na,6006,LiNa", "LiNa2 new", "LiNa member");
  });

  it("keeps numbered names within the length of a user name", async () => {
    const name = "Wolfeschlegelstein Hausenbergerdorff";
    await expectPlaces(
      "A",
      `Name,ID / ${name},7001 / ${name},7002`,
      "WolfeschlegelsteinHausenberg new",
      "WolfeschlegelsteinHausenber2 new",
    );
    expect(await place("Longer", "ID / 7001")).to.match(/Shorten the project's name/);
  });

  it("gives each person one account of their own, whatever the order, the columns and the courses", async () => {
    const roster = fc.record({
      project: fc.constantFrom("P", "Q", "R"),
      columns: fc.constantFrom([0, 1], [0, 2], [1], [2], [0, 1, 2]),
      people: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 1 }),
    });
    let run = 0;
    const property = fc.asyncProperty(fc.array(roster, { maxLength: 4 }), async (rosters) => {
      const school = ++run;
      const cells = (who) => [
        `Pat${school} No${"ab"[who % 2]}`,
        `8${school}000${who}`,
        `p${who % 3}@${who}.${school}.edu`,
      ];
      const accounts = new Map();
      const everyone = { project: "P", columns: [0, 1, 2], people: [4, 0, 3] };
      for (const { project, columns, people } of [everyone, ...rosters]) {
        const known = people.filter((who) => accounts.has(who) || columns.length === 3);
        if (known.length === 0) continue;
        const text = (order) =>
          [["Name", "ID", "Email"], ...order.map(cells)].map((row) => columns.map((at) => row[at]).join()).join(" / ");
        const reversed = await place(project, text(known.toReversed()), true);
        const places = await place(project, text(known));
        expect(places).to.deep.equal(reversed.toReversed());
        for (const [index, who] of known.entries()) {
          const [person, standing] = places[index].split(" ");
          if (accounts.has(who)) expect(person).to.equal(accounts.get(who));
          else expect(standing).to.equal("new");
          accounts.set(who, person);
        }
      }
      expect(new Set(accounts.values()).size).to.equal(accounts.size);
    });
    await fc.assert(property, { seed: 11, numRuns: 25 });
  });
});
