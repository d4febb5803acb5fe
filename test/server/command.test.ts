// The built `trewa` command, as an operator runs it.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { connect, converse, openExec, openSftp, TEST_KEY } from "../support/client.ts";
import { scratchFolder } from "../support/programs.ts";
import { FREE_PORTS, ServedSite } from "../support/served-site.ts";
import { READY, TerminalLogin } from "../support/terminal-login.ts";

describe("the trewa command", () => {
  // Too long a path for a Unix socket, which the control socket must cope with.
  const data = join(scratchFolder(), "long".repeat(30), "data");
  const keyFile = join(scratchFolder(), "key.pub");
  writeFileSync(keyFile, TEST_KEY.public);
  const trewa = (words, input?, folder = data) => new ServedSite(folder).trewa(words, input);
  const server = new ServedSite(data);
  afterEach(() => server.stop("SIGKILL"));

  async function failsWithOneLine(work, text) {
    const { errors, status } = await work;
    expect(errors)
      .to.match(/^[^\n]+\n$/)
      .and.contain(text);
    expect(status).to.equal(1);
  }

  it("makes a private site at the first start, shows the password once, and warns users at the end", async () => {
    await server.start();
    const [, user, password] = /password of (\S+), shown only now: (\S+)/.exec(server.output)!;
    expect(server.output).to.contain(`ssh -p ${server.port} ${user}@127.0.0.1`);
    expect(server.output).to.match(/^web listening on http:\/\/127\.0\.0\.1:\d+\nssh listening on /m);
    expect(server.output).not.to.contain("Warning");
    const modes = ["", "ssh_host_ed25519_key", "volume.sqlite"].map((name) => statSync(join(data, name)).mode & 0o777);
    expect(modes).to.deep.equal([0o700, 0o600, 0o600]);
    const hostKey = readFileSync(join(data, "ssh_host_ed25519_key"), "utf8");

    const administrator = await TerminalLogin.open(await connect(server.port, user, { password }));
    await administrator.waitFor(READY);
    expect(await server.stop("SIGINT")).to.equal(0);
    await administrator.status;
    expect(administrator.screen).to.contain("Trewa is shutting down.");
    const log = server.log.trim().split("\n").map(JSON.parse);
    expect(log.find(({ msg }) => msg === "connected")).to.include({ user, channel: "ssh" });
    expect(server.log).not.to.contain(password);

    await server.start();
    expect(server.output).not.to.contain("password");
    expect(readFileSync(join(data, "ssh_host_ed25519_key"), "utf8")).to.equal(hostKey);
    expect(await server.stop("SIGTERM")).to.equal(0);
  });

  it("adds users whether or not the site runs, and loses nothing acknowledged to a kill", async () => {
    const offline = await Promise.all(
      ["Ann.Lab", "Ben.Lab"].map((name) => trewa(["user", "add", name, "--key", keyFile])),
    );
    expect(offline.map(({ status }) => status)).to.deep.equal([0, 0]);
    await server.start();
    expect(await trewa(["user", "add", "Cy.Lab", "--password-stdin"], "pässword\r\n")).to.include({ status: 0 });
    await failsWithOneLine(trewa(["user", "add", "Ann.Lab"]), "Ann.Lab is already registered.");
    await (await openSftp(await connect(server.port, "Ann"))).writeFile("memo", "kept");
    await server.stop("SIGKILL");

    expect(await trewa(["check"])).to.include({ status: 0 });
    const [, password] = /only now: (\S+)/.exec((await trewa(["user", "add", "Di.Lab"])).output)!;
    await server.start();
    await connect(server.port, "Di", { password });
    const cy = await connect(server.port, "Cy", { password: "pässword" });
    expect((await converse(await openExec(cy, "pwd"))).output).to.equal(">user_dir_dir>Lab>Cy\n");
    expect(String(await (await openSftp(await connect(server.port, "Ann"))).readFile("memo"))).to.equal("kept");
  });

  it("says in one line that a port is busy or the folder locked", async () => {
    await server.start();
    await failsWithOneLine(trewa(["serve", ...FREE_PORTS]), "in use by another trewa");
    await failsWithOneLine(trewa(["check"]), "in use by another trewa");
    const busy = ["serve", ...FREE_PORTS, "--ssh-port", String(server.port)];
    await failsWithOneLine(trewa(busy, "", scratchFolder()), "Choose another with --ssh-port.");
    const busyWeb = ["serve", ...FREE_PORTS, "--web-port", String(server.port)];
    await failsWithOneLine(trewa(busyWeb, "", scratchFolder()), "Choose another with --web-port.");
    const noCertificate = ["serve", ...FREE_PORTS, "--tls-cert", keyFile];
    await failsWithOneLine(trewa(noCertificate, "", scratchFolder()), "must give a PEM certificate");
  });

  it("refuses bad requests, and leaves no folder behind", async () => {
    const unused = join(scratchFolder(), "unused");
    await failsWithOneLine(trewa(["user", "add", "Ann"], "", unused), "Person.Project");
    await failsWithOneLine(trewa(["user", "add", "Ann.Lab", "--key", unused], "", unused), "Cannot read the key file");
    await failsWithOneLine(trewa(["serve", ...FREE_PORTS, "--frames", "3"], "", unused), "from 16");
    await failsWithOneLine(trewa(["check"], "", unused), "There is no site");
    expect(existsSync(unused)).to.equal(false);

    const damaged = scratchFolder();
    writeFileSync(join(damaged, "volume.sqlite"), "not a database ".repeat(100));
    for (const words of [["check"], ["serve", ...FREE_PORTS]])
      await failsWithOneLine(trewa(words, "", damaged), "damaged");
  });
});
