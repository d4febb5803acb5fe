// From a roster to students who have logged in.
import { once } from "node:events";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { parse } from "csv-parse/sync";
import { WebSocket } from "ws";
import { converse, failureOf, openExec } from "../../support/client.ts";
import { trewaError, trewaOutput } from "../../support/host.ts";
import { scratchFolder } from "../../support/programs.ts";
import { useSite } from "../../support/site.ts";
import { READY, TerminalLogin } from "../../support/terminal-login.ts";
import { Watcher } from "../../support/watcher.ts";

describe("trewa user import", () => {
  const site = useSite({ webPort: 0 });
  const rows = Array.from({ length: 30 }, (_, index) => `Zoë ${index},s${index}@example.edu`);
  const passwords = new Map<string, string>();
  const members = () => site.registry.accounts().filter(({ project }) => project === "CS101").length;

  async function importing(run, lines, file = join(scratchFolder(), "passwords.csv")) {
    const roster = join(scratchFolder(), "roster.csv");
    writeFileSync(roster, ["Name,Email", ...lines].join("\r\n"));
    const said = await run(
      site.server.folder.path,
      "user",
      "import",
      roster,
      "--project",
      "CS101",
      "--passwords",
      file,
    );
    return { said, file };
  }

  it("changes nothing if a row is bad, or would take someone's name", async () => {
    const bad = await importing(trewaError, [...rows, "Nobody,"]);
    expect(bad.said).to.contain("Row 32: Its Email is empty.");
    await site.addUser("pat.Staff");
    const taken = await importing(trewaError, [...rows, "Pat,pat@example.edu"]);
    expect(taken.said).to.contain("Row 32: pat is already registered.");
    expect([members(), existsSync(bad.file), existsSync(taken.file)]).to.deep.equal([0, false, false]);
  });

  it("registers a class, and then only those who have joined it", async () => {
    const { said, file } = await importing(trewaOutput, rows);
    expect(said).to.contain("Added 30 users.");
    expect(statSync(file).mode & 0o777).to.equal(0o600);
    for (const { user, password } of parse(readFileSync(file), { bom: true, columns: true }))
      passwords.set(user, password);
    expect(new Set(passwords.values()).size).to.equal(30);

    const later = [...rows, "Late,late@example.edu"];
    expect((await importing(trewaError, later, file)).said).to.contain("already exists");
    expect((await importing(trewaOutput, later)).said).to.contain("Added 1 user.");
    expect(await trewaOutput(site.server.folder.path, "user", "list")).to.match(
      /^s7\.CS101 .* first password +Zoë 7$/m,
    );
  });

  it("refuses commands and SFTP until the first password is changed at a terminal", async () => {
    const password = passwords.get("s1.CS101");
    const beforeReady = await site.connect("s1", { password });
    const refused = await converse(await openExec(beforeReady, "pwd"));
    expect(refused).to.include({ output: "", status: 1 });
    expect(refused.errors).to.contain("first password must be changed");
    const sftp = await new Promise((resolve) => beforeReady.subsys("sftp", (_, channel) => resolve(channel)));
    expect((await converse(sftp)).errors).to.contain("first password must be changed");

    const student = await TerminalLogin.open(await site.connect("s1", { password }));
    for (const [attempt, typed] of [
      [password, password],
      ["one", "two"],
      ["plugh", "plugh"],
    ].entries()) {
      for (const [index, question] of ["New password:", "again:"].entries()) {
        await student.waitFor((screen) => screen.split(question).length > attempt + 1);
        student.type(`${typed[index]}\r`);
      }
    }
    expect(await student.waitFor(READY)).to.match(/must differ[^]*typed incorrectly[^]*Password changed/);
    expect(student.raw).not.to.contain("plugh");

    const late = await TerminalLogin.open(beforeReady);
    expect(await late.status).to.equal(1);
    expect(late.screen).to.contain("Log in again.");
    await failureOf(site.connect("s1", { password }));
    const again = await site.connect("s1", { password: "plugh" });
    expect((await converse(await openExec(again, "pwd"))).output).to.equal(">user_dir_dir>CS101>s1\n");
  });

  it("gives no process to someone who leaves the question", async () => {
    const student = await TerminalLogin.open(await site.connect("s2", { password: passwords.get("s2.CS101") }));
    await student.waitFor("New password:");
    student.type("\x03");
    expect(await student.status).to.equal(1);
    expect(student.screen).to.contain("Your password is unchanged.");
  });

  it("asks in the browser too, whose session ends when the user is disabled", async () => {
    const body = JSON.stringify({ user: "s3", password: passwords.get("s3.CS101") });
    const { token } = await (await fetch(`${site.url}/login`, { method: "POST", body })).json();
    const files = async () =>
      (await fetch(`${site.url}/files`, { headers: { Authorization: `Bearer ${token}` } })).status;
    const [socket, watcher] = [new WebSocket(`${site.url}/terminal`), new Watcher()];
    let shown = "";
    const waitFor = (wanted) =>
      watcher.until(
        () => shown.includes(wanted),
        () => shown,
      );
    socket.on("message", (data: Buffer) => ((shown += data.toString()), watcher.changed()));
    await once(socket, "open");
    socket.send(JSON.stringify({ type: "attach", token, columns: 80, rows: 24, position: 0 }));
    await waitFor("New password:");
    expect(await files()).to.equal(401);
    socket.send(Buffer.from("plugh\r"));
    await waitFor("again:");
    socket.send(Buffer.from("plugh\r"));
    await waitFor("s3.CS101 logged in");
    expect(await files()).to.equal(200);

    const closed = once(socket, "close");
    await trewaOutput(site.server.folder.path, "user", "disable", "s3");
    await closed;
    expect(shown).to.contain("Your account has been disabled.");
    expect(await files()).to.equal(401);
  });
});
