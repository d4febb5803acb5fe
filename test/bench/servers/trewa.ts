// The built `trewa serve`, with its defaults but for the number of processes that one user may have.
// Node's own options for the server, such as --cpu-prof, can be given in TREWA_BENCH_NODE_OPTIONS.
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect, converse, openExec, TEST_KEY } from "../../support/client.ts";
import { runProgram, scratchFolder } from "../../support/programs.ts";
import { launch, LISTED_FILES, type Server, stop } from "./server.ts";

const MAIN = join(import.meta.dirname, "../../../dist/server/main.js");
const USER = "Alice.Demo";
const SPIN = `spin: proc;
   dcl (i, j, sum) fixed bin (35);
   do i = 1 to 100000;
      sum = 0;
      do j = 1 to 100000;
         sum = sum + mod (i + j, 7);
      end;
   end;
end spin;
`;

export async function serveSite(data: string, nodeOptions = process.env.TREWA_BENCH_NODE_OPTIONS): Promise<Server> {
  const flags = ["--data", data, "--ssh-port", "0", "--web-port", "0", "--max-per-user", "4096"];
  const words = [...(nodeOptions?.split(" ") ?? []), MAIN, "serve", ...flags];
  const started = await launch(process.execPath, words, /^ssh listening on .*:(\d+)$/);
  return { ...started, user: USER, prompt: /r \d\d:\d\d [\d. ]+\s+$/, list: "list", spin: "bin>spin" };
}

/** Runs a line without a terminal, and gives its output. */
export async function runLine({ port, user }: Server, line: string, input = "") {
  const client = await connect(port, user);
  const { output, errors, status } = await converse(await openExec(client, line), input);
  client.end();
  if (status !== 0) throw new Error(`${line.slice(0, 60)}: ${errors}`);
  return output;
}

/** Runs another `trewa` command on a site, and gives its output. */
export async function trewa(data: string, ...words: string[]) {
  const { output, errors, status } = await runProgram(process.execPath, [MAIN, ...words, "--data", data]);
  if (status !== 0) throw new Error(`trewa ${words.join(" ")}: ${errors}`);
  return output;
}

export function addUser(data: string, user: string, ...flags: string[]) {
  const key = join(scratchFolder(), "key.pub");
  writeFileSync(key, TEST_KEY.public);
  return trewa(data, "user", "add", user, "--key", key, ...flags);
}

async function makeSite() {
  const data = join(scratchFolder(), "data");
  await addUser(data, USER, "--quota", "1000000");
  const server = await serveSite(data, "--no-warnings");
  await runLine(server, `create ${LISTED_FILES.join(" ")}; create_dir bin`);
  await runLine(server, "change_wdir bin; qedx; pl1 spin", `a\n${SPIN}\\f\nw spin.pl1\nq\n`);
  await stop(server);
  return data;
}

let original: Promise<string> | undefined;

/** The data folder of a stopped site with one user. */
export async function newSite(folder = scratchFolder()) {
  const data = join(folder, "data");
  cpSync(await (original ??= makeSite()), data, { recursive: true });
  return data;
}

export async function startTrewa() {
  return serveSite(await newSite());
}
