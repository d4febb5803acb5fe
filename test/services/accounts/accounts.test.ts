import { expect } from "chai";
import ssh2 from "ssh2";
import { checkNewUser } from "../../../services/accounts/new-user.ts";
import { hashPassword, passwordMatches } from "../../../services/accounts/passwords.ts";
import { parsePublicKeys, signatureMatches } from "../../../services/accounts/public-keys.ts";
import { failureOf, TEST_KEY } from "../../support/client.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

describe("passwords", () => {
  it("salts each hash, and matches only the password itself", async () => {
    const [one, other] = await Promise.all([hashPassword("secret"), hashPassword("secret")]);
    expect(one.hash).not.to.equal(other.hash);
    const guesses = [passwordMatches("secret", one), passwordMatches("Secret", one), passwordMatches("", undefined)];
    expect(await Promise.all(guesses)).to.deep.equal([true, false, false]);
  });
});

describe("public keys", () => {
  const [, blob] = TEST_KEY.public.split(" ");

  it("reads a file of keys, with comments and any line ending", () => {
    expect(parsePublicKeys(`# mine\r\n\r\nssh-ed25519 ${blob} my laptop\r\n`)).to.deep.equal([
      { type: "ssh-ed25519", blob, comment: "my laptop" },
    ]);
  });

  for (const [type, bits, rsaHash] of [
    ["ecdsa", 256],
    ["ecdsa", 384],
    ["ecdsa", 521],
    ["rsa", 2048, "sha512"],
  ]) {
    it(`checks the signatures of an ${type} key of ${bits} bits, and refuses one that is cut short or runs on`, () => {
      const pair = ssh2.utils.generateKeyPairSync(type, { bits });
      const [key] = parsePublicKeys(pair.public);
      const data = Buffer.from("data");
      const signature = ssh2.utils.parseKey(pair.private).sign(data, rsaHash);
      const matches = [data, Buffer.from("other")].map((signed) =>
        signatureMatches({ ...key }, signed, signature, rsaHash),
      );
      expect(matches).to.deep.equal([true, false]);
      const bytes = Buffer.from(key.blob, "base64");
      for (const spoiled of [bytes.subarray(0, -1), Buffer.concat([bytes, Buffer.of(0)])]) {
        expect(() => parsePublicKeys(`${key.type} ${spoiled.toString("base64")}`)).to.throw("damaged");
      }
    });
  }

  it("says why a key could never log in", () => {
    const reasons = {
      [TEST_KEY.private]: "private key",
      [`sk-ssh-ed25519@openssh.com ${blob}`]: "Security keys",
      [`ssh-ed25519-cert-v01@openssh.com ${blob}`]: "Certificates",
      [`ssh-dss ${blob}`]: "not an ed25519",
      [`ssh-rsa ${blob}`]: "damaged",
      [`ssh-ed25519 ${blob.slice(0, -8)}`]: "damaged",
      [ssh2.utils.generateKeyPairSync("rsa", { bits: 1024 }).public]: "1024 bits",
      "# nothing": "No public key",
    };
    for (const [text, reason] of Object.entries(reasons)) expect(() => parsePublicKeys(text)).to.throw(reason);
  });
});

describe("accounts", () => {
  const site = useSite();
  const logIn = (user, password) => site.connect(user, { password });

  it("refuses names that could not be in a pathname or an ACL", () => {
    for (const name of ["Alice", "A.B.c", "*.Demo", "a>b.Demo", "Al ice.Demo", ".Demo", "9.Demo", "A.Demo\n"]) {
      expect(() => checkNewUser({ name }), name).to.throw("is not a user name");
    }
    expect(() => checkNewUser({ name: `${"A".repeat(26)}.Demo` })).to.throw("longer than 30");
    expect(() => checkNewUser({ name: "Eve.SysDaemon" })).to.throw("reserved");
  });

  it("gives a person one password for several projects, the first being the default", async () => {
    const { generatedPassword } = await site.addUser("Dave.First", { keys: undefined });
    expect(await site.addUser("Dave.Second")).to.include({ generatedPassword: undefined });
    await logIn("Dave.Second", generatedPassword);
    expect(await site.output("Dave", "pwd")).to.equal(">user_dir_dir>First>Dave\n");
    expect(await site.output("Dave.Second", "pwd")).to.equal(">user_dir_dir>Second>Dave\n");
    await failureOf(logIn("Dave.Demo", generatedPassword));
  });

  it("registers a name once, even when asked twice at once", async () => {
    const outcomes = await Promise.allSettled([site.addUser("Erin.New"), site.addUser("Erin.New")]);
    expect(outcomes.map(({ reason }) => reason?.message)).to.have.members([
      undefined,
      "Erin.New is already registered.",
    ]);
  });

  it("closes a home to others", async () => {
    await site.upload(ALICE, "diary", "mine");
    expect(await failureOf(site.download(BOB, "/udd/Demo/Alice/diary"))).to.contain("Insufficient access");
    expect(await failureOf(site.upload(BOB, "/udd/Demo/Alice/new", "x"))).to.contain("access");
  });

  it("changes a password only for someone who knows it and types the new one twice", async () => {
    expect(await site.output(BOB, "change_password", "sésame 1", "sésame 1")).to.contain("Password changed.");
    expect((await site.run(BOB, "cpw", "wrong", "new", "new")).errors).to.contain("Incorrect password supplied.");
    expect((await site.run(BOB, "cpw", "sésame 1", "new", "nwe")).errors).to.contain("typed incorrectly");
    expect((await site.run(BOB, "cpw", "sésame 1", "", "")).errors).to.contain("is empty");
    await logIn(BOB, "sésame 1");

    const bob = await site.terminal(BOB);
    bob.type("change_password\r");
    for (const [question, answer] of [
      ["Password:", "sésame 1"],
      ["New password:", "xyzzy"],
      ["again:", "xyzzy"],
    ]) {
      await bob.waitFor(question);
      bob.type(`${answer}\r`);
    }
    await bob.waitFor("Password changed.");
    expect(bob.raw).not.to.contain("xyzzy");
    await site.restart();
    await logIn(BOB, "xyzzy");
    await failureOf(logIn(BOB, "sésame 1"));
  });
});
