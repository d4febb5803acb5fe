// Work that three users do at once on the same segments, some adding to them and some rewriting them.
import { expect } from "chai";
import type ssh2 from "ssh2";
import { openSftp } from "../support/client.ts";
import { download, OWNER, run, type Workload } from "./workloads.ts";

export const SHARERS = [OWNER, "Bob.Demo", "Carol.Guest"];
const SHARED = ">udd>Demo>Alice>shared";
const onHost = (name: string) => `${SHARED}>${name}`.replaceAll(">", "/");

export function prepareSharing(client: ssh2.Client) {
  const share = `create_dir ${SHARED}; change_wdir ${SHARED}; set_acl [wd] sma *.*; set_iacl_seg [wd] rw *.*`;
  return run(client, `${share}; create log roll counts.value; string start ;| roll`);
}

/** Once a restart has been examined, so that the files stay short however long the soak. */
export function emptySharedFiles(client: ssh2.Client) {
  return run(client, `change_wdir ${SHARED}; truncate (log roll); string start ;| roll`);
}

/** Every few steps a line is several pages long. */
const lineOf = (user: string, step: number) => `${user}:${step}:${"-".repeat(step % 4 === 0 ? 10_000 : step % 80)}.`;

/** `write` adds a line to the file. A user's lines must all be there, each whole, whatever their order. */
function lines(
  file: string,
  user: string,
  write: (client: ssh2.Client) => Promise<(line: string) => Promise<unknown>>,
): Workload {
  return {
    name: `lines that ${user} added to the shared ${file}`,
    user,
    async open(client) {
      const add = await write(client);
      return (step) => (step === 0 ? Promise.resolve() : add(lineOf(user, step)));
    },
    async observe(client, atStart) {
      const all = String(await download(client, onHost(file))).split("\n");
      const own = all.filter((line) => line.includes(user));
      const expected = own.map((_, index) => lineOf(user, atStart + 1 + index));
      expect(own.toSorted().join() === expected.toSorted().join(), `the lines of ${user} in ${file}`).to.equal(true);
      return atStart + own.length;
    },
  };
}

const byPipe =
  (file: string, after = "") =>
  async (client: ssh2.Client) =>
  (line: string) =>
    run(client, `change_wdir ${SHARED}; string ${line} ;| ${file}${after}`);

const bySftp = (file: string) => async (client: ssh2.Client) => {
  const sftp = await openSftp(client);
  return (line: string) => sftp.appendFile(onHost(file), `${line}\n`);
};

/** Each user keeps one component of the archive up to date. */
const component = (user: string): Workload => ({
  name: `components that ${user} replaced in the shared archive`,
  user,
  open: async (client) => (step) =>
    run(client, `string ${step} ;| [pd]>${user}; archive rd ${SHARED}>lib [pd]>${user}`),
  observe: async (client) => Number(await run(client, `print ${SHARED}>lib::${user} -no_header`)),
});

const value = (user: string): Workload => ({
  name: `values that ${user} set in the shared value segment`,
  user,
  open: async (client) => (step) => run(client, `value_set -pathname ${SHARED}>counts ${user} ${step}`),
  observe: async (client) => Number(await run(client, `value_get -pathname ${SHARED}>counts ${user}`)),
});

const [first, second, third] = SHARERS;

export const SHARED_WORKLOADS = [
  lines("log", first, byPipe("log")),
  lines("log", second, bySftp("log")),
  lines("log", third, byPipe("log", "; adjust_bit_count log -character")),
  lines("roll", second, byPipe("roll", "; sort_seg roll -replace")),
  lines("roll", third, bySftp("roll")),
  ...SHARERS.map(component),
  value(second),
  value(third),
];
