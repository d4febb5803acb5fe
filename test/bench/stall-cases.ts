// What one user, or the operator, does in each case of the `stalls` suite. A case fails unless its work was really done.
// TREWA_BENCH_SCALE, such as 0.05, shrinks the numbers of users and directories and the time for which loops run.
import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { appendFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { connect, openSftp } from "../support/client.ts";
import { openSshOptions, scratchFolder } from "../support/programs.ts";
import { repeat } from "./measure.ts";
import type { Server } from "./servers/server.ts";
import { addUser, runLine, trewa } from "./servers/trewa.ts";

export interface StallCase {
  /** Runs on an earlier start of the server, which is not measured. */
  prepare?: (server: Server, data: string) => Promise<unknown>;
  work: (server: Server, data: string) => Promise<unknown>;
  fillsDisk?: boolean;
}

const scaled = (size: number) => Math.ceil(size * Number(process.env.TREWA_BENCH_SCALE ?? 1));
const LOOP_MS = Math.max(scaled(10_000), 2000);
const list = (count: number, item: (index: number) => string, joint = ",") =>
  Array.from({ length: count }, (_, index) => item(index)).join(joint);
const tree = (depth: number, leaf: string, operator: string): string =>
  depth === 0 ? leaf : `(${list(2, () => tree(depth - 1, leaf, operator), operator)})`;
const script = (...lines: string[]) => ["&version 2", "&trace off", ...lines, ""].join("\n");

async function upload({ port, user }: Server, files: Record<string, string | Buffer>) {
  const client = await connect(port, user);
  const sftp = await openSftp(client);
  for (const [name, contents] of Object.entries(files)) await sftp.writeFile(name, contents);
  client.end();
}

/**
 * Runs a line until it ends or LOOP_MS have passed, and gives the start of its errors and whether it was cut off.
 * The client is another program, so that taking in a flood of output does not delay the timing of the other user.
 */
async function runForAWhile({ port, user }: Server, line: string) {
  const words = [...openSshOptions(port), `${user}@127.0.0.1`, line];
  const ssh = spawn("ssh", words, { stdio: ["ignore", "ignore", "pipe"], timeout: LOOP_MS });
  let errors = "";
  ssh.stderr.on("data", (text) => (errors += errors.length < 10_000 ? text : ""));
  await once(ssh, "close");
  return { errors, wasCutOff: ssh.killed };
}

async function againAndAgain(work: (round: number) => Promise<unknown>) {
  for (let round = 0, end = performance.now() + LOOP_MS; performance.now() < end; round++) await work(round);
}

function compiling(statements: string): StallCase {
  const source = `long: proc; dcl x fixed bin (35), c char (9), d float dec (59), q ptr; ${statements} end;`;
  return {
    prepare: (server) => upload(server, { "long.pl1": source }),
    work: (server) => againAndAgain(() => runLine(server, "pl1 long")),
  };
}

async function compile(server: Server, name: string, body: string) {
  await upload(server, { [`${name}.pl1`]: `${name}: proc; ${body} end;` });
  await runLine(server, `pl1 ${name}`);
}

async function importUsers(data: string) {
  const folder = scratchFolder();
  const count = scaled(2000);
  const [roster, passwords] = [join(folder, "roster.csv"), join(folder, "passwords.csv")];
  const row = (index) => `Ann${index} Wu,${1000 + index},ann${index}@example.edu\n`;
  await writeFile(roster, `Name,ID,Email\n${list(count, row, "")}`);
  await trewa(data, "user", "import", roster, "--project", "Course", "--passwords", passwords);
}

async function fillDisk(data: string) {
  for (const size of [2 ** 20, 2 ** 12]) {
    try {
      for (;;) await appendFile(join(data, "../ballast"), randomBytes(size));
    } catch (error) {
      if (error.code !== "ENOSPC") throw error;
    }
  }
}

const SLEEPERS = Array.from({ length: 8 }, (_, index) => `Sleeper${index}.Demo`);

export const CASES = new Map<string, StallCase>(
  Object.entries({
    idle: { work: () => sleep(LOOP_MS) },

    pattern: {
      prepare: (server) => upload(server, { text: `${"x".repeat(20_000)}\n${"a".repeat(20_000)}b\n` }),
      work: (server) => againAndAgain(() => runLine(server, `print text -match /${"a*".repeat(499)}b/`)),
    },

    "pl1-expression": compiling(`x = ${tree(11, "1.5", "+")};`),
    "pl1-factoring": compiling(`dcl ${"(".repeat(95)}${list(4500, (index) => `v${index}`)}${") fixed".repeat(95)};`),
    "pl1-like": compiling(
      `dcl 1 a, ${list(300, (index) => `2 m${index}`)}; dcl 1 b, ${list(300, (index) => `2 n${index} like a`)};
       x = ${tree(8, "size (b)", "+")};`,
    ),
    "pl1-constant": compiling(
      `dcl k char (65000) static options (constant) init ("a"); c = ${tree(8, "substr (k || k, 1, 1)", "||")};`,
    ),
    "pl1-running": {
      prepare: (server) =>
        compile(
          server,
          "busy",
          `dcl (s, t) char (400000) based, (p, q) ptr, x fixed bin (35), (d, e) float dec (59);
           allocate s set (p); allocate t set (q); p -> s = copy ("a", 400000); d = 5.99;
           do while ("1"b);
             q -> t = translate (reverse (p -> s), p -> s, p -> s); x = index (p -> s, substr (q -> t, 1, 9) || "b");
             e = erf (d) + atan (d) ** d; put string (q -> t) edit (p -> s) (a); put list (high9 (100000));
           end;`,
        ),
      work: async (server) => expect(await runForAWhile(server, "busy")).to.include({ errors: "", wasCutOff: true }),
    },

    import: { work: (_, data) => importUsers(data) },

    "remove-project": {
      async prepare(server, data) {
        await importUsers(data);
        await runLine(server, `create_dir shared; create shared>s([index_set ${scaled(2000)}])`);
        await runLine(server, "set_acl shared>** r *.Course");
      },
      work: (_, data) => trewa(data, "project", "remove", "Course", "--with-users", "--delete-homes"),
    },

    "remove-user": {
      async prepare(server, data) {
        await addUser(data, "Empty.Demo");
        await repeat(scaled(360), (index) =>
          runLine(server, `create_dir d${index}; create_dir d${index}>([index_set 999])`),
        );
      },
      work: (_, data) => trewa(data, "user", "remove", "Empty.Demo"),
    },

    "on-unit": {
      prepare: (server) =>
        compile(
          server,
          "complain",
          `dcl com_err_ entry options (variable), command_error condition;
           on command_error call com_err_ (0, "x", "^900000a", "y"); call com_err_ (0, "x", "go");`,
        ),
      work: (server) =>
        againAndAgain(async () =>
          expect((await runForAWhile(server, "complain")).errors).not.to.match(/^ssh:|not found/),
        ),
    },

    "full-disk": {
      fillsDisk: true,
      prepare: (server) =>
        upload(server, { "churn.ec": script("&label again", "create n([index_set 200]); delete n*", "&goto again") }),
      async work(server, data) {
        await fillDisk(data);
        expect(await runForAWhile(server, "exec_com churn")).to.include({ wasCutOff: true });
      },
    },

    "held-files": {
      async prepare(server, data) {
        await addUser(data, "Holder.Demo", "--quota", "1000");
        await upload({ ...server, user: "Holder.Demo" }, { original: randomBytes(1_000_000) });
      },
      async work(server) {
        const holder = { ...server, user: "Holder.Demo" };
        const client = await connect(server.port, holder.user);
        const sftp = await openSftp(client);
        // Either step may be refused, once the files that are held have used up the quota or the handles.
        const refusals = /quota|can be open/i;
        await againAndAgain(async (round) => {
          try {
            await runLine(holder, `copy original copy${round}`);
            await sftp.open(`copy${round}`, "r");
            await sftp.unlink(`copy${round}`);
          } catch (error) {
            if (round === 0 || !refusals.test(error.message)) throw error;
          }
        }).finally(() => client.end());
      },
    },

    absentee: {
      async prepare(server, data) {
        for (const user of SLEEPERS) {
          await addUser(data, user);
          await upload({ ...server, user }, { "sleep.absin": script("pause 604800") });
        }
        await upload(server, { "ninth.absin": script("create done") });
      },
      async work(server) {
        for (const user of SLEEPERS) await runLine({ ...server, user }, "enter_abs_request sleep");
        await runLine(server, "enter_abs_request ninth");
        await sleep(LOOP_MS);
        expect(await runLine(server, "exists segment done"), "whether a ninth job ran").to.equal("true\n");
      },
    },
  }),
);
