// Two SFTP sessions of Alice, and a directory of the test's own, in which Bob has sma.
import { openSftp } from "../../support/client.ts";
import { ALICE, BOB, type TestSite } from "../../support/site.ts";

export const [WRITE, CREATE] = [2, 8];

export const write = (sftp, handle, text, position = 0) =>
  sftp.write(handle, Buffer.from(text), 0, text.length, position);

export async function read(sftp, handle, position = 0) {
  const into = Buffer.alloc(1000);
  return String(into.subarray(0, await sftp.read(handle, into, 0, into.length, position)));
}

export function useSessions(site: TestSite) {
  let count = 0;
  const at = (name: string) => `/udd/Demo/Alice/t${count}/${name}`;
  const inDirectory = () => `change_wdir >udd>Demo>Alice>t${count}`;
  const sessions = {
    one: undefined as never,
    other: undefined as never,
    at,
    put: (name: string, text: string | Buffer) => sessions.one.writeFile(at(name), text),
    get: async (name: string) => String(await sessions.other.readFile(at(name))),
    names: async (name = "") => (await sessions.other.readdir(at(name))).map(({ filename }) => filename).sort(),
    alice: (line: string) => site.output(ALICE, inDirectory(), line),
    bob: (line: string) => site.run(BOB, inDirectory(), line),
    /** Runs `work` in a third session, whose link then drops. */
    async dropping(work: (sftp) => Promise<unknown>) {
      const before = new Set(site.system.processes);
      const client = await site.connect(ALICE);
      await work(await openSftp(client));
      const made = [...site.system.processes].filter((process) => !before.has(process));
      client.destroy();
      await site.untilProcesses(0, made);
    },
  };
  before(async () => {
    [sessions.one, sessions.other] = await Promise.all([1, 2].map(async () => openSftp(await site.connect(ALICE))));
  });
  beforeEach(async () => {
    count++;
    await sessions.one.mkdir(at(""));
    await sessions.alice("set_acl [wd] sma Bob");
  });
  return sessions;
}
