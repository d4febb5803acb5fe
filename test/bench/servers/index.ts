// Runs one measurement on Trewa, on sshd and on the floor, each freshly started, and prints them side by side.
import { join } from "node:path";
import { TEST_KEY } from "../../support/client.ts";
import { rounded } from "../measure.ts";
import { launch, type Server, stop } from "./server.ts";
import { sshdProblem, startSshd } from "./sshd.ts";
import { startTrewa } from "./trewa.ts";

async function startFloor(): Promise<Server> {
  const words = ["--import=tsx", join(import.meta.dirname, "floor-program.ts"), TEST_KEY.public];
  const started = await launch(process.execPath, words, /^listening on (\d+)$/);
  return { ...started, user: "floor", prompt: /ready> $/, list: "list", spin: "spin" };
}

export async function withServer<T>(starting: Promise<Server>, use: (server: Server) => Promise<T>) {
  const server = await starting;
  try {
    return await use(server);
  } finally {
    await stop(server);
  }
}

/** `measure` gives its figures by their titles. */
export async function compare(measure: (server: Server) => Promise<Record<string, number>>) {
  const problem = await sshdProblem();
  if (problem) console.log(`sshd is left out: ${problem}.`);
  const trewa = await withServer(startTrewa(), measure);
  const sshd = problem ? {} : await withServer(startSshd(), measure);
  const floor = await withServer(startFloor(), measure);
  const row = (title) => ({
    Trewa: rounded(trewa[title]),
    ...(problem ? {} : { sshd: rounded(sshd[title]), "Trewa / sshd": rounded(trewa[title] / sshd[title]) }),
    floor: rounded(floor[title]),
  });
  console.table(Object.fromEntries(Object.keys(trewa).map((title) => [title, row(title)])));
}
