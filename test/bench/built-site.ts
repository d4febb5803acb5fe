// The built server in a process of its own, as users get it. Run from source in this process it is slower, because
// the TypeScript loader makes the engine check every typed array at every use.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { connect, TEST_KEY } from "../support/client.ts";
import { runProgram, scratchFolder } from "../support/programs.ts";
import { Watcher } from "../support/watcher.ts";

const MAIN = join(import.meta.dirname, "../../dist/server/main.js");
const MILLISECONDS_PER_TICK = 10;

export async function startBuiltSite(user: string) {
  const folder = scratchFolder();
  const [data, key] = [["--data", join(folder, "data")], join(folder, "key.pub")];
  writeFileSync(key, TEST_KEY.public);
  const added = await runProgram(process.execPath, [MAIN, "user", "add", user, "--key", key, ...data]);
  if (added.status !== 0) throw new Error(added.errors);

  const server = spawn(process.execPath, [MAIN, "serve", "--ssh-port", "0", "--web-port", "0", ...data]);
  const [closed, watcher] = [once(server, "close"), new Watcher()];
  process.once("exit", () => server.kill());
  let said = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (text) => ((said += text), watcher.changed()));
  const port = () => Number(/ssh listening on \S+:(\d+)\n/.exec(said)?.[1]);
  await watcher.until(
    () => port() > 0,
    () => said,
  );

  return {
    connect: () => connect(port(), user),
    /** The processor time of all its threads so far, in milliseconds. NaN where there is no /proc. */
    cpu() {
      const file = `/proc/${server.pid}/stat`;
      const [own, system] = existsSync(file) ? readFileSync(file, "utf8").split(") ")[1].split(" ").slice(11) : [];
      return (Number(own) + Number(system)) * MILLISECONDS_PER_TICK;
    },
    stop: () => (server.kill(), closed),
  };
}
