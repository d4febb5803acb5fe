// The clients that people really use, each logging in by password and by key, and moving a file both ways.
import { createHash, randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import ssh2 from "ssh2";
import { TEST_KEY } from "../support/client.ts";
import { needsProgram, openSshOptions, runProgram, scratchFolder } from "../support/programs.ts";
import { useSite } from "../support/site.ts";

const HOST = "127.0.0.1";
const PASSWORD = "right";
/** Debian's packages install for this one, which need not be the first on the path. */
const PYTHON = "/usr/bin/python3";
/** A multisegment file that is larger than SSH's window. */
const SENT = randomBytes(2_500_000);

const LINE = "string hello; print absent";
const TYPED = "string [plus 40 2]\rlogout\r";

function expectAnswerToLine({ output, errors, status }) {
  expect({ output, status }, errors).to.deep.equal({ output: "hello\n", status: 1 });
  expect(errors).to.contain("print: Entry not found.");
}

function expectAnswerToTyping(screen: string) {
  expect(screen).to.match(/42\r\n.*r \d\d:\d\d /s);
}

describe("real clients", () => {
  const site = useSite();
  const rsaKey = ssh2.utils.generateKeyPairSync("rsa", { bits: 2048 });
  let users = 0;
  let user: string;
  let port: string;
  let folder: string;
  const local = (name: string) => join(folder, name);

  beforeEach(async () => {
    users++;
    [user, port, folder] = [`User${users}`, String(site.server.sshPort), scratchFolder()];
    await site.addUser(`${user}.Demo`, { password: PASSWORD, keys: `${TEST_KEY.public}\n${rsaKey.public}` });
    writeFileSync(local("ed25519"), TEST_KEY.private, { mode: 0o600 });
    writeFileSync(local("rsa"), rsaKey.private, { mode: 0o600 });
    writeFileSync(local("sent"), SENT);
  });

  /** With the scratch folder for its home, so that the settings and keys of whoever runs the tests play no part. */
  const run = (words: string[], input?: string) =>
    runProgram("env", ["-i", `PATH=${process.env.PATH}`, `HOME=${folder}`, "TERM=xterm", ...words], input);

  async function succeed(words: string[], input?: string) {
    const { output, errors, status } = await run(words, input);
    expect(status, output + errors).to.equal(0);
    return output;
  }

  function expectFetched(name = "fetched") {
    expect(readFileSync(local(name)).equals(SENT), "the file came back unchanged").to.equal(true);
  }

  const transferScript = () =>
    ["mkdir box", `put ${local("sent")} box/first`, "rename box/first box/second", "ls box"]
      .concat(`get box/second ${local("fetched")}`, "rm box/second", "rmdir box", "")
      .join("\n");

  describe("OpenSSH", () => {
    needsProgram("ssh");
    const options = () => openSshOptions(site.server.sshPort);

    it("runs a line, and a terminal", async () => {
      writeFileSync(local("askpass"), `#!/bin/sh\necho ${PASSWORD}\n`, { mode: 0o700 });
      const asking = [`SSH_ASKPASS=${local("askpass")}`, "SSH_ASKPASS_REQUIRE=force"];
      const byPassword = ["-oBatchMode=no", "-oPubkeyAuthentication=no", ...options()];
      expectAnswerToLine(await run([...asking, "ssh", ...byPassword, `${user}@${HOST}`, LINE]));
      expectAnswerToTyping(await succeed(["ssh", ...options(), "-tt", "-C", `${user}@${HOST}`], TYPED));
    });

    it("transfers with sftp and scp", async () => {
      expect(await succeed(["sftp", ...options(), "-b", "-", `${user}@${HOST}`], transferScript())).to.match(
        /^box\/second/m,
      );
      expectFetched();
      await succeed(["scp", ...options(), "-s", local("sent"), `${user}@${HOST}:copy`]);
      await succeed(["scp", ...options(), "-s", `${user}@${HOST}:copy`, local("copied")]);
      expectFetched("copied");
    });
  });

  describe("PuTTY", () => {
    needsProgram("plink");
    function options() {
      const key = ssh2.utils.parseKey(readFileSync(site.server.folder.hostKey)).getPublicSSH();
      const fingerprint = createHash("sha256").update(key).digest("base64").replace(/=+$/, "");
      return ["-batch", "-noagent", "-hostkey", `SHA256:${fingerprint}`, "-P", port, "-l", user];
    }
    async function byKey(type: string) {
      await succeed(["puttygen", local(type), "-o", local(`${type}.ppk`)]);
      return [...options(), "-i", local(`${type}.ppk`)];
    }

    it("runs a line, and a terminal, with plink", async () => {
      expectAnswerToLine(await run(["plink", ...options(), "-pw", PASSWORD, HOST, LINE]));
      expectAnswerToTyping(await succeed(["plink", ...(await byKey("rsa")), "-t", HOST], TYPED));
    });

    it("transfers with psftp and pscp", async () => {
      const keyed = await byKey("ed25519");
      writeFileSync(local("script"), transferScript());
      expect(await succeed(["psftp", ...keyed, "-b", local("script"), HOST])).to.match(/ 2500000 .* second$/m);
      expectFetched();
      await succeed(["pscp", ...keyed, local("sent"), `${HOST}:copy`]);
      await succeed(["pscp", ...keyed, `${HOST}:copy`, local("copied")]);
      expectFetched("copied");
    });
  });

  describe("Dropbear", () => {
    needsProgram("dbclient");
    async function byKey(type: string) {
      await succeed(["dropbearconvert", "openssh", "dropbear", local(type), local(`${type}.db`)]);
      return ["dbclient", "-y", "-y", "-p", port, "-i", local(`${type}.db`)];
    }

    it("runs a line, and a shell", async () => {
      const byPassword = [`DROPBEAR_PASSWORD=${PASSWORD}`, "dbclient", "-y", "-y", "-p", port];
      expectAnswerToLine(await run([...byPassword, `${user}@${HOST}`, LINE]));
      expect(await succeed([...(await byKey("rsa")), "-T", `${user}@${HOST}`], "string in\n")).to.equal("in\n");
    });

    it("carries SFTP, for which it has no program of its own", async () => {
      const command = [...(await byKey("ed25519")), "-s", `${user}@${HOST}`, "sftp"].join(" ");
      writeFileSync(local("carrier"), `#!/bin/sh\nexec ${command}\n`, { mode: 0o700 });
      await succeed(["sftp", "-b", "-", "-D", local("carrier")], transferScript());
      expectFetched();
    });
  });

  for (const library of ["paramiko", "asyncssh"]) {
    describe(library, () => {
      needsProgram(PYTHON, "-c", `import ${library}`);

      for (const type of ["ed25519", "rsa"]) {
        it(`runs a line and a terminal, and transfers with an ${type} key`, async () => {
          const script = join(import.meta.dirname, "python-client.py");
          const seen = JSON.parse(await succeed([PYTHON, script, library, port, user, local(type), PASSWORD, folder]));
          expectAnswerToLine(seen);
          expectAnswerToTyping(seen.screen);
          expect(seen.names).to.deep.equal(["second"]);
          expectFetched();
        });
      }
    });
  }

  describe("libssh", () => {
    needsProgram(PYTHON, "-c", "import ctypes; ctypes.CDLL('libssh.so.4')");

    it("makes a link the right way round", async () => {
      await site.upload(`${user}.Demo`, "memo", "text");
      const script = join(import.meta.dirname, "python-client.py");
      expect(await succeed([PYTHON, script, "libssh", port, user, "", PASSWORD, folder])).to.equal("[0, 0]\n");
      expect(String(await site.download(`${user}.Demo`, "shortcut"))).to.equal("text");
    });
  });

  describe("lftp", () => {
    needsProgram("lftp");

    it("mirrors a tree both ways, and fetches in parallel", async () => {
      mkdirSync(local("tree/inner"), { recursive: true });
      writeFileSync(local("tree/inner/leaf"), SENT);
      const script = [
        "set cmd:fail-exit yes; set net:max-retries 1",
        `set sftp:connect-program "ssh ${openSshOptions(site.server.sshPort).join(" ")}"`,
        `open -u ${user},unused sftp://${HOST}:${port}`,
        `mirror --reverse ${local("tree")} tree`,
        `mirror tree ${local("mirrored")}`,
        "ln -s inner/leaf tree/shortcut",
        `pget -n 2 tree/shortcut -o ${local("fetched")}`,
        "rm -r tree",
      ];
      await succeed(["lftp", "--norc", "-c", script.join("; ")]);
      expectFetched("mirrored/inner/leaf");
      expectFetched();
      expect(await site.output(`${user}.Demo`, "string [exists entry tree]")).to.equal("false\n");
    });
  });
});
