import { expect } from "chai";
import { NULL_CONSOLE } from "../../process/io/console.ts";
import { absentee } from "../../services/absentee/client.ts";
import { ADMINISTRATIVE_GATES } from "../../services/accounts/administration.ts";
import { administration, ownAccount } from "../../services/accounts/client.ts";
import { OWN_ACCOUNT_GATES } from "../../services/accounts/own-account.ts";
import { mail } from "../../services/mail/client.ts";
import { MAIL_GATES } from "../../services/mail/mailboxes.ts";
import { parseAccessName } from "../../store/vocabulary/acl.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { BareSite, outcome } from "../store/bare-site.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";

const ADMINISTRATOR = "Root.SysAdmin";
const PLAIN_VALUES = [undefined, null, true, "", BOB, -1, 1, 999, 2 ** 60, NaN, [], [[]], [1], {}];

/** The plain values, and `sound` with each of them in place of each field, so that checks past the first are reached. */
function valuesAround(sound) {
  const spoiled = Object.keys(sound).flatMap((field) => PLAIN_VALUES.map((value) => ({ ...sound, [field]: value })));
  return [...PLAIN_VALUES, ...spoiled];
}

describe("the services' gates", () => {
  const site = useSite();
  before(() => site.addUser(ADMINISTRATOR, { administrator: true }));

  /** Calls every gate of a table with every pair of values. Anything thrown but a status fails the test. */
  async function outcomes(user, client, table, firsts, seconds = [undefined]) {
    const login = { user: parseAccessName(`${user}.a`), ring: 4, console: NULL_CONSOLE, channel: "test" };
    const process = site.system.createProcess(login);
    const found = new Set();
    try {
      for (const name of Object.keys(table)) {
        for (const first of firsts)
          for (const second of seconds) found.add(await outcome(client(process.gates)[name](first, second)));
      }
    } finally {
      process.end();
    }
    return [...found];
  }

  describe("answer arguments of any shape with a status, never a crash", () => {
    it("for mail", async () => {
      const letters = valuesAround({ kind: "mail", text: "text", subject: "subject", express: false });
      const found = await outcomes(ALICE, mail, MAIL_GATES, PLAIN_VALUES, letters);
      expect(found).to.include.members(["bad_arg", "id_not_found"]);
      expect(found).to.deep.include({ to: BOB, outcome: "kept", loggedIn: false });
    });

    it("for absentee requests", async () => {
      const choices = { truncate: false, restart: false, startUp: false, notify: false };
      const order = { input: ">none", output: ">none", args: [], notBefore: Date.now() + 1e9, cpuSeconds: 1 };
      const found = await outcomes(ALICE, absentee, site.absentees.gates, valuesAround({ ...order, ...choices }));
      expect(found).to.include.members(["bad_arg", "badpath", "id_not_found"]);
      expect(found).to.deep.include({ id: 1, ahead: 0 });
    });

    it("for a user's own account", async () => {
      const found = await outcomes(ALICE, ownAccount, OWN_ACCOUNT_GATES, PLAIN_VALUES, PLAIN_VALUES);
      expect(found).to.include.members(["bad_arg", "improper_data_format", "id_not_found"]);
    });

    const requests = valuesAround({ name: "Nobody.Demo", user: BOB, users: "Nobody", message: "text", quota: 1 });

    it("for administration, which does nothing for others", async () => {
      const found = await outcomes(ALICE, administration, ADMINISTRATIVE_GATES, requests);
      expect(found).to.have.members(["bad_arg", "not_privileged"]);
    });

    it("for administration by an administrator", async () => {
      const rosters = valuesAround({ name: "Listed.Demo", ring: 4, identity: {} }).map((user) => ({ users: [user] }));
      const found = await outcomes(ADMINISTRATOR, administration, ADMINISTRATIVE_GATES, [...requests, ...rosters]);
      expect(found).to.include.members(["bad_arg", "bad_name", "id_not_found", `Disabled ${BOB}.`]);
    });
  });

  it("are refused, with the name of the service, on a site that has not registered it", async () => {
    const bare = await BareSite.open();
    try {
      const { gates } = bare.process();
      for (const [name, client] of Object.entries({ mail, absentee, administration, account: ownAccount })) {
        expect(() => client(gates))
          .to.throw(StatusError, `This site has no ${name} service.`)
          .with.property("status", "seg_not_found");
      }
    } finally {
      await bare.close();
    }
  });
});
