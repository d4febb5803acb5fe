// `trewa script` and the package's entry point, as they are built.
import { createHmac } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import ssh2 from "ssh2";
import * as trewa from "trewa";
import { generateKeyPair } from "../../../server/host/host-key.ts";
import { failureOf, TEST_KEY } from "../../support/client.ts";
import { runProgram, scratchFolder } from "../../support/programs.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const script = (...words: string[]) => runProgram(process.execPath, ["dist/server/main.js", "script", ...words]);

function file(text: string) {
  const path = join(scratchFolder(), "file");
  writeFileSync(path, text);
  return path;
}

describe("trewa script", () => {
  const site = useSite();
  const whoami = () => file("Alice: user name\n  ${Alice.person}\n");
  const address = () => ["--host", "127.0.0.1", "--port", String(site.server.sshPort)];

  it("exits with 1 on a wrong expectation, reports it, and passes once it is updated", async () => {
    const [wrong, report] = [file("Alice: string a\n  b\n"), join(scratchFolder(), "new", "report.xml")];
    const { status, output } = await script(whoami(), wrong, "--junit", report);
    expect(status).to.equal(1);
    expect(output).to.include(`${wrong}:2: `).and.include("1 passed, 1 failed.");
    expect(readFileSync(report, "utf8")).to.include('tests="2" failures="1" errors="0"');
    expect(await script(wrong, "--update")).to.include({ status: 0 });
    await trewa.runScript(wrong);
  });

  it("uses a running site with keys and passwords, once for each user of a role", async () => {
    await site.addUser("Pat.Demo", { keys: undefined, password: "a long pässword" });
    const secrets = ["--key", file(TEST_KEY.private), "--password-file", `Pat=${file("a long pässword\r\n")}`];
    const { status, output } = await script(
      whoami(),
      ...address(),
      "--host-key",
      site.fingerprint,
      ...secrets,
      "--as",
      `Alice=${BOB},Pat.Demo`,
    );
    expect(output).to.match(/^ok .* Alice=Bob.Demo .*\nok .* Alice=Pat.Demo /);
    expect(status).to.equal(0);
  });

  it("says what is wrong with its flags", async () => {
    expect((await script(whoami(), "--key", "k")).errors).to.include("Name it with --host.");
    expect((await script(whoami(), ...address(), "--key", file(TEST_KEY.public))).errors).to.include(
      "is not a private key",
    );
    expect(await script("missing.trewa")).to.include({
      status: 1,
      output: "FAIL missing.trewa\nmissing.trewa: Cannot read missing.trewa (ENOENT).\n\n",
    });
  });

  it("logs in only where the host key is the known one", async () => {
    const { sshPort: port, folder } = site.server;
    const name = `[127.0.0.1]:${port}`;
    const key = `ssh-ed25519 ${ssh2.utils.parseKey(readFileSync(folder.hostKey)).getPublicSSH().toString("base64")}`;
    const login = async (trust: object) => {
      const credentials = () => ({ privateKey: TEST_KEY.private });
      await (await trewa.connectSite({ host: "127.0.0.1", port, credentials, ...trust }).login(ALICE)).logout();
    };
    const logins = () => site.log.filter(({ msg }) => msg === "connected").length;
    const before = logins();
    expect(await failureOf(login({ hostKey: "SHA256:other" }))).to.include(
      `is ${site.fingerprint}, and not SHA256:other.`,
    );
    expect(await failureOf(login({ knownHosts: file(`127.0.0.1 ${key}\n`) }))).to.include("which is not in");
    expect(await failureOf(login({ knownHosts: file(`${name} ${generateKeyPair().public}\n`) }))).to.include(
      "has another.",
    );
    expect(await failureOf(login({ knownHosts: file(`${name} ${key}\n@revoked * ${key}\n`) }))).to.include("revoked");
    expect(logins()).to.equal(before);

    await login({ knownHosts: file(`# mine\r\nother,${name} ${key}\r\n`) });
    const digest = createHmac("sha1", "salt").update(name).digest("base64");
    await login({ knownHosts: file(`|1|${btoa("salt")}|${digest} ${key}\n`) });
    expect(logins()).to.equal(before + 2);
  });
});

describe("the package", () => {
  it("exports only what is documented", () => {
    expect(Object.keys(trewa)).to.deep.equal(["connectSite", "runScript", "startSite"]);
  });

  it("drives a throwaway site", async () => {
    const site = await trewa.startSite({ frames: 32 });
    try {
      await site.addUser(ALICE);
      await site.upload(ALICE, "memo", "kept\n");
      await site.restart();
      const [alice, screen] = [await site.login(ALICE), await site.terminal(ALICE, { columns: 60 })];
      expect(await alice.run("print memo -no_header", "nonesuch")).to.deep.equal({
        output: "kept\n",
        errors: "Segment nonesuch not found.\n",
      });
      expect((await screen.finish()).output).to.include("Alice.Demo logged in.");
      expect((await screen.run("string one", "string two")).output).to.match(/^one\nr .*\n\ntwo\nr .*\n\n$/);
      screen.press("half a li");
      await screen.waitForScreen(/li$/);
      await screen.hangUp();
      expect((await alice.run("who")).output.match(/Alice/g)).to.have.length(1);
      expect(String(await site.download(ALICE, "memo"))).to.equal("kept\n");
      expect((await alice.logout()).status).to.equal(1);
    } finally {
      await site.close();
    }
  });
});
