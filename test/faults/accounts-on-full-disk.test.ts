// An act on an account that reports failure has no effect later, and no account is left with a password that nobody has.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { parse } from "csv-parse/sync";
import { DataFolder } from "../../server/host/data-folder.ts";
import { openLockedStore } from "../../server/host/locked-store.ts";
import { performAndClose } from "../../server/site/operations.ts";
import { locate } from "../../store/operations/lookup.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { connect, failureOf } from "../support/client.ts";
import { trewa, trewaError, trewaOutput } from "../support/host.ts";
import { needsProgram, runProgram, scratchFolder } from "../support/programs.ts";
import { ServedSite } from "../support/served-site.ts";
import { useSite } from "../support/site.ts";
import { TerminalLogin } from "../support/terminal-login.ts";

const MAIN = join(import.meta.dirname, "../../dist/server/main.js");
const FULL = "The logical volume is full.";
const ROOT = "Root.SysAdmin";

/** The words of an import of so many students, and its password file. */
function classOf(project: string, size: number) {
  const [roster, file] = ["roster.csv", "passwords.csv"].map((name) => join(scratchFolder(), name));
  const rows = Array.from({ length: size }, (_, index) => `${project} Student,${project}-${1000 + index}`);
  writeFileSync(roster, ["Name,ID", ...rows].join("\n"));
  return { words: ["user", "import", roster, "--project", project, "--passwords", file], file };
}

const passwordsIn = (file) => parse(readFileSync(file), { bom: true, columns: true });

/** Fails the commits for which `isRefused` holds, until the function that it gives is called. */
function refuseCommits({ volume }, isRefused = (_snapshot) => true) {
  const { commit } = Object.getPrototypeOf(volume);
  volume.commit = (snapshot, ...rest) =>
    isRefused(snapshot) ? Promise.reject(new StatusError("log_vol_full")) : commit.call(volume, snapshot, ...rest);
  return () => delete volume.commit;
}
const writesPersons = ({ records }) => records.some(({ name, value }) => name === "persons" && value);
const decides = ({ records }) => records.some(({ key, value }) => key === "decided" && value);

describe("accounts on a full disk", () => {
  const site = useSite();
  const data = () => site.server.folder.path;
  const hasDirectory = (path) => site.system.store.asSupervisor((caller) => Boolean(locate(caller, path, false).entry));
  before(async () => {
    await site.addUser(ROOT, { administrator: true });
    await site.addUser("Pat.Demo", { password: "old" });
    await site.addUser("New.Demo", { password: "first", mustChangePassword: true });
  });

  /** Afterwards the disk has room, and the site has saved all that it holds and been started again. */
  async function whileFull(work, isRefused?) {
    await site.system.store.sync();
    const makeRoom = refuseCommits(site.system.store, isRefused);
    await work().finally(makeRoom);
    await site.system.store.sync();
    site.log.splice(0, Infinity, ...site.log.filter(({ msg }) => msg !== "commit failed"));
    await site.stop();
    await site.start();
  }

  it("adds nobody, whether the first commit fails or the one that decides", async () => {
    const listed = await trewaOutput(data(), "user", "list");
    for (const isRefused of [undefined, decides]) {
      const { words, file } = classOf("Big", 150);
      await whileFull(async () => {
        expect(await trewaError(data(), ...words)).to.contain(`${FULL} Nobody was added.`);
        expect((await site.run(ROOT, "add_user (Sam Pat).Big")).errors).to.contain("Nobody was added.");
      }, isRefused);
      expect([existsSync(file), await hasDirectory(">udd>Big")]).to.deep.equal([false, false]);
      expect(site.registry.projects.get("Big")).to.equal(undefined);
    }
    expect(await trewaOutput(data(), "user", "list")).to.equal(listed);
  });

  it("adds everyone once that is decided, though the disk then fills and the site stops", async () => {
    const { words, file } = classOf("Sure", 300);
    let commits = 0;
    // Some of the class reach the registry on the disk, and the rest stay staged.
    refuseCommits(site.system.store, (snapshot) => commits > 1 || (writesPersons(snapshot) && ++commits > 1));
    expect(await trewaOutput(data(), ...words)).to.contain("Added 300 users.");
    site.log.length = 0;
    expect(await failureOf(site.stop())).to.contain("are not saved");
    await site.start();
    expect(site.registry.accounts().filter(({ project }) => project === "Sure")).to.have.length(300);
    const { user, password } = passwordsIn(file).at(-1);
    await site.connect(user, { password });
  });

  it("leaves passwords, keys and open connections as they were", async () => {
    const changing = await site.terminal("Pat");
    const first = await TerminalLogin.open(await site.connect("New", { password: "first" }));
    const before = JSON.stringify(site.registry.persons.entries());
    async function answer(terminal, ...answers) {
      for (const [question, typed] of answers) await terminal.waitFor(question).then(() => terminal.type(`${typed}\r`));
      await terminal.waitFor(/full\. Your password is\s+unchanged/);
    }
    await whileFull(async () => {
      const [host, inside] = await Promise.all([
        trewaError(data(), "user", "reset-password", "Pat", "--delete-keys"),
        site.run(ROOT, "reset_password Pat"),
      ]);
      for (const said of [host, inside.errors]) expect(said).to.contain(`${FULL} The password of Pat is unchanged.`);
      changing.type("change_password\r");
      await answer(changing, ["Password:", "old"], ["New password:", "new"], ["again:", "new"]);
      await answer(first, ["New password:", "new"], ["again:", "new"]);
    });
    expect(JSON.parse(JSON.stringify(site.registry.persons.entries()))).to.deep.equal(JSON.parse(before));
    await site.connect("Pat", { password: "old" });
    expect(await trewaOutput(data(), "audit")).not.to.match(/Reset|Changed their/);
  });

  it("gives the password if only the audit record does not fit", async () => {
    let said = "";
    await whileFull(
      async () => (said = await trewaOutput(data(), "user", "reset-password", "Pat")),
      (snapshot) => !writesPersons(snapshot),
    );
    await site.connect("Pat", { password: /next login: (\S+)/.exec(said)![1] });
  });

  it("still lists, and says of any other act that it holds but is not saved", async () => {
    await whileFull(async () => {
      expect(await trewaError(data(), "user", "disable", "Pat")).to.contain("Disabled Pat.Demo.\nThat holds now, but");
      expect(await trewaOutput(data(), "user", "list")).to.match(/Pat\.Demo.*disabled/);
    });
    await failureOf(site.connect("Pat"));
  });

  it("does not let the closing of a stopped site save what was reported as failed", async () => {
    const before = JSON.stringify(site.registry.persons.get("Pat"));
    await site.stop();
    async function withOneFailure(operation, name) {
      const locked = await openLockedStore(new DataFolder(data()));
      let commits = 0;
      refuseCommits(locked.store, () => ++commits === 1);
      return performAndClose(locked, { operation, argument: { name } }).catch(({ message }) => message);
    }
    expect(await withOneFailure("resetPassword", "Pat")).to.contain("is unchanged");
    expect(await withOneFailure("addUser", "Sam.Demo")).to.contain("Nobody was added.");
    expect(await withOneFailure("addProject", "Late")).to.equal("Added the project Late.");
    await site.start();
    const { persons, projects } = site.registry;
    expect([JSON.stringify(persons.get("Pat")), persons.get("Sam")]).to.deep.equal([before, undefined]);
    expect(projects.get("Late")).to.include({ version: 1 });
  });

  describe("with no room for the password file", () => {
    needsProgram("prlimit");
    it("adds nobody", async () => {
      const { words, file } = classOf("Small", 30);
      const { errors } = await runProgram("prlimit", ["--fsize=100", "node", MAIN, ...words, "--data", data()]);
      expect(errors).to.contain("cannot be written (EFBIG)").and.contain("Nothing was changed.");
      expect([existsSync(file), await hasDirectory(">udd>Small")]).to.deep.equal([false, false]);
    });
  });

  it("has written the passwords down if the command is killed while the site works", async () => {
    const { words, file } = classOf("Orphan", 300);
    const command = spawn("node", [MAIN, ...words, "--data", data()], { stdio: "ignore" });
    const ended = once(command, "close");
    while (command.exitCode === null && !(await hasDirectory(">udd>Orphan"))) await sleep(1);
    command.kill("SIGKILL");
    await ended;
    expect(await trewaOutput(data(), ...words)).to.contain("Added 0 users.");
    const { user, password } = passwordsIn(file).at(-1);
    await site.connect(user, { password });
  });

  it("gives each student one account and one password when imports, additions and removals meet", async () => {
    const classes = [classOf("Twin", 60), classOf("Twin", 80)];
    const outcomes = await Promise.all([
      ...classes.map(({ words }) => trewa(data(), ...words)),
      trewa(data(), "user", "add", "Aide.Twin"),
      trewa(data(), "project", "remove", "Late"),
    ]);
    expect(outcomes.map(({ status }) => status)).to.deep.equal([0, 0, 0, 0]);
    const handedOut = classes.flatMap(({ file }) => (existsSync(file) ? passwordsIn(file) : []));
    expect(new Set(handedOut.map(({ id }) => id)).size).to.equal(80);
    expect(handedOut).to.have.length(80);
    for (const { user, password, id } of [handedOut[0], handedOut.at(-1)]) {
      await site.connect(user, { password });
      expect(site.registry.persons.get(user.split(".")[0]).identity.studentId).to.equal(id);
    }
  });
});

describe("a server that is killed during an import", () => {
  const site = new ServedSite();
  after(() => site.stop("SIGKILL"));

  it("has added all or none, and leaves nothing in the way of the next attempt", async () => {
    await site.addUser(ROOT, "--admin");
    await site.start();
    const { words, file } = classOf("Cut", 500);
    const importing = site.trewa(words);
    let hasEnded = false;
    void importing.then(() => (hasEnded = true));
    // When there are so many homes, some of them are on disk.
    const sftp = await site.sftp(ROOT);
    const isUnderWay = () =>
      sftp.readdir("/udd/Cut").then(
        ({ length }) => length > 150,
        () => false,
      );
    while (!hasEnded && !(await isUnderWay())) await sleep(5);
    await site.stop("SIGKILL");
    const { errors, status } = await importing;
    if (status !== 0) expect(errors).to.contain("either all of the users or none").and.contain(file);
    expect(await site.trewa(["check"])).to.include({ status: 0 });

    await site.start();
    const count = (await site.trewa(["user", "list"])).output.match(/\.Cut /g)?.length ?? 0;
    expect(count).to.be.oneOf([0, 500]);
    const again = classOf("Cut", 500);
    expect((await site.trewa(again.words)).output).to.contain(`Added ${500 - count} users.`);
    const { user, password } = passwordsIn(count > 0 ? file : again.file)[0];
    (await connect(site.port, user, { password })).end();
  });
});
