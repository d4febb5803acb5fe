import { once } from "node:events";
import { connect as connectTcp } from "node:net";
import { expect } from "chai";
import ssh2 from "ssh2";
import { generateKeyPair, isUsableHostKey } from "../../../server/host/host-key.ts";
import { converse, failureOf, openExec, TEST_KEY } from "../../support/client.ts";
import { openSshOptions, runProgram } from "../../support/programs.ts";
import { ALICE, useSite } from "../../support/site.ts";

const USERAUTH_PK_OK = 60;
const closed = (emitter) => new Promise((resolve) => emitter.on("error", () => undefined).once("close", resolve));

describe("logging in over SSH", () => {
  const site = useSite();
  before(() => site.addUser("Pat.Demo", { password: "right" }));
  const ssh = (key, ...words) => runProgram("ssh", [...openSshOptions(site.server.sshPort, key), ...words]);

  /** Offers one thing for as long as the server allows. Gives what the server said was left to try, each time. */
  async function keepTrying(username, attempt, most = Infinity) {
    const answers: string[][] = [];
    const authHandler = (left) => (left && answers.push(left), answers.length < most && { username, ...attempt });
    await failureOf(site.connect(username, { authHandler }));
    return answers;
  }

  it("accepts a password or a key, and nothing else", async () => {
    const client = await site.connect("Pat", { password: "right" });
    expect((await converse(await openExec(client, "pwd"))).output).to.contain(">Pat");
    await failureOf(site.connect("Pat", { password: "wrong" }));
    await failureOf(site.connect(ALICE, { password: "" }));
    await failureOf(site.connect(ALICE, { privateKey: generateKeyPair().private }));
    for (const name of ["Alice.Guest", "Alice.Demo.a", "Alice.", "alice", "__proto__"]) {
      await failureOf(site.connect(name));
    }
  });

  it("answers an unknown name as it does a wrong password", async () => {
    const wrong = { type: "password", password: "wrong" };
    expect(await keepTrying("Nobody", wrong, 1)).to.deep.equal(await keepTrying("Pat", wrong, 1));
  });

  it("does not take a public key alone as proof", async () => {
    const impostor = ssh2.utils.parseKey(generateKeyPair().private);
    impostor.getPublicSSH = () => ssh2.utils.parseKey(TEST_KEY.public).getPublicSSH();
    expect(await keepTrying(ALICE, { type: "publickey", key: impostor }, 1)).to.have.length(1);
  });

  it("accepts RSA and ECDSA keys from OpenSSH, but no SHA-1 signature", async () => {
    const kinds = [["rsa", 2048], ...[256, 384, 521].map((bits) => ["ecdsa", bits])];
    const pairs = kinds.map(([type, bits]) => ssh2.utils.generateKeyPairSync(type, { bits }));
    await site.addUser("Keys.Demo", { keys: pairs.map((pair) => pair.public).join("\n") });
    for (const pair of pairs) expect(await ssh(pair.private, "Keys@127.0.0.1", "string in")).to.include({ status: 0 });
    const sha1 = await ssh(pairs[0].private, "-oPubkeyAcceptedAlgorithms=ssh-rsa", "Keys@127.0.0.1", "string in");
    expect(sha1.errors).to.contain("Permission denied");

    // Some clients give up unless a key query is answered under the name that they asked with.
    const client = new ssh2.Client();
    const received: string[] = [];
    client.once("handshake", () => {
      const decipher = client._protocol._decipher;
      const deliver = decipher._onPayload;
      decipher._onPayload = (payload) => (received.push(payload.toString("latin1")), deliver(payload));
    });
    client.connect({ host: "127.0.0.1", port: site.server.sshPort, username: "Keys", privateKey: pairs[0].private });
    await once(client, "ready");
    client.end();
    expect(received.find((packet) => packet.charCodeAt(0) === USERAUTH_PK_OK)).to.contain("rsa-sha2-");
  });

  it("refuses a request to change the password, and stays up", async () => {
    const client = new ssh2.Client();
    const answer = new Promise((resolve) => {
      const authHandler = () => {
        client._protocol._handlers.USERAUTH_FAILURE = (_, methods) => resolve(methods);
        client._protocol.authPassword("Pat", "right", "new");
      };
      client.connect({ host: "127.0.0.1", port: site.server.sshPort, username: "Pat", authHandler });
    });
    expect(await answer).to.deep.equal(["publickey", "password"]);
    client.on("error", () => undefined).end();
  });

  it("hangs up after 6 passwords, and then makes a guesser wait", async () => {
    await site.addUser("Target.Demo", { password: "right" });
    const wrong = { type: "password", password: "wrong" };
    expect(await keepTrying("Target", wrong)).to.have.length(5);
    await keepTrying("Target.Demo", wrong);
    expect(site.log.filter(({ user }) => String(user).startsWith("Target"))).to.have.length(10);
    await failureOf(site.connect("Target", { password: "right" }));
    await site.connect("Target");
    await site.connect("Pat", { password: "right" });
  });

  it("hangs up after 40 requests of any kind", async () => {
    expect(await keepTrying(ALICE, { type: "none" })).to.have.length(40);
  });

  it("offers neither compression nor group exchange, which ssh2 cannot serve safely", async () => {
    await failureOf(site.connect(ALICE, { algorithms: { compress: ["zlib@openssh.com", "zlib"] } }));
    const kex = "-oKexAlgorithms=diffie-hellman-group-exchange-sha256,ecdh-sha2-nistp256";
    expect(await site.openSsh("ssh", ["-C", kex, "Alice@127.0.0.1", "string ok"])).to.include({ output: "ok\n" });
  });

  it("makes only host keys that can be read", () => {
    const { generateKeyPairSync } = ssh2.utils;
    let calls = 0;
    ssh2.utils.generateKeyPairSync = (type) => (calls++ === 0 ? { private: "damaged" } : generateKeyPairSync(type));
    try {
      expect(isUsableHostKey(generateKeyPair().private)).to.equal(true);
    } finally {
      ssh2.utils.generateKeyPairSync = generateKeyPairSync;
    }
  });
});

describe("connections that do not log in", () => {
  const site = useSite({ sshLimits: { loginMilliseconds: 1500, pendingLoginsPerAddress: 3 } });
  const open = () => connectTcp(site.server.sshPort, "127.0.0.1").resume();

  it("are few and short-lived, and cost nothing to those that have", async () => {
    const alice = await site.login(ALICE);
    const silent = [open(), open(), open()];
    await Promise.all(silent.map((socket) => once(socket, "data")));
    const oneTooMany = open();
    await closed(oneTooMany);
    expect(oneTooMany.bytesRead).to.equal(0);
    await Promise.all(silent.map(closed));
    expect((await alice.run("string still here")).output).to.equal("still here\n");
    await site.connect(ALICE);
  });

  it("are dropped for a reset or for nonsense", async () => {
    const reset = open();
    reset.write("SSH-2.0-test\r\n");
    await once(reset, "data");
    reset.resetAndDestroy();
    const nonsense = open();
    nonsense.write(`SSH-2.0-test\r\n${"\xff".repeat(100)}`);
    await closed(nonsense);
    expect(await site.output(ALICE, "string up")).to.equal("up\n");
  });
});
