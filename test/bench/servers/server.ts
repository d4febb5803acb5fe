// What the benchmarks know of a server. Each runs as a child process, on loopback, with a folder of its own.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const START_LIMIT_MS = 30_000;
const MILLISECONDS_PER_TICK = 10;

export interface Server {
  port: number;
  user: string;
  child: ChildProcess;
  /** Matches the end of the output when a command is awaited. */
  prompt: RegExp;
  /** Lists the 20 files of the directory that a login starts in. */
  list: string;
  /** Computes until it is hung up, or for a few minutes at most. */
  spin: string;
}

/** Starts a program, and resolves when a line that it prints on `stream` matches `listening`, which gives the port. */
export async function launch(program: string, words: string[], listening: RegExp, stream = "stdout") {
  const child = spawn(program, words, { stdio: ["ignore", "pipe", "pipe"] });
  const kill = () => child.kill();
  process.on("exit", kill);
  child.on("exit", () => process.off("exit", kill));
  const limit = setTimeout(kill, START_LIMIT_MS);
  let said = "";
  child[stream === "stdout" ? "stderr" : "stdout"].on("data", (text) => (said = `${said}${text}`.slice(-2000)));
  try {
    for await (const line of createInterface(child[stream])) {
      const port = listening.exec(line)?.[1];
      if (port) return { child, port: Number(port) };
      said += `${line}\n`;
    }
    throw new Error(`${program} did not start: ${said}`);
  } finally {
    clearTimeout(limit);
    child[stream].resume();
  }
}

export async function stop({ child }: { child: ChildProcess }) {
  if (child.kill()) await once(child, "exit");
}

/** The memory of a process and its descendants, in KiB. A shared page is divided among those that share it. */
export function memoryOf(pid: number): number {
  try {
    const own = Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, "utf8"))[1]);
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").match(/\d+/g) ?? [])
      .reduce((sum, child) => sum + memoryOf(Number(child)), own);
  } catch (error) {
    if (error.code === "ENOENT" || error.code === "ESRCH") return 0;
    throw error;
  }
}

/** Of all the threads of a process so far, in milliseconds. */
export function processorTimeOf(pid: number) {
  const [own, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11);
  return (Number(own) + Number(system)) * MILLISECONDS_PER_TICK;
}

export const LISTED_FILES = Array.from({ length: 20 }, (_, index) => `file${index + 10}`);
