// How a compilation shares the machine. It runs in the user's process, and pauses between statements. Within one it
// cannot, for the passes are recursive. So if a statement is huge or slow, or the trees grow large, the compilation is
// abandoned and done again on a thread of its own, where it delays nobody. The products are the same either way.

import { EventEmitter, on, once } from "node:events";
import { cpuUsage } from "node:process";
import { Worker } from "node:worker_threads";
import type { Allowance } from "../../compiler/pl1/budget.ts";
import { compile } from "../../compiler/pl1/compile.ts";
import { MAX_THREAD_HEAP_MEGABYTES, MAX_THREADS } from "../../compiler/pl1/limits.ts";
import { type Products, productsOf, type Source } from "../../compiler/pl1/products.ts";
import { perObject } from "../../process/execution/process-local.ts";
import type { Gates } from "../../process/gates/gates.ts";
import type { ProcessView } from "../../process/view.ts";
import { fail } from "../../store/vocabulary/status.ts";
import type { ThreadData, ThreadMessage } from "./thread.ts";

/** A thread cannot load TypeScript, so under test it too runs the built code. */
const THREAD_MAIN = new URL(
  import.meta.url.endsWith(".ts") ? "../../dist/commands/pl1/thread.js" : "thread.js",
  import.meta.url,
);
const LONGEST_STRETCH_MS = 12;
/** Collecting the garbage of larger trees stops everyone for tens of milliseconds. A program of 2,500 lines has these. */
const MOST_BYTES_IN_PROCESS = 12 * 2 ** 20;
/**
 * A statement that makes this much, as one of 2,500 tokens does, is moved while it is still being read. Waiting for
 * it to take too long would leave garbage whose collection adds to the wait. Ordinary statements make a twentieth.
 */
const MOST_BYTES_IN_STRETCH = 2 ** 19;
/** Reading the processor time is slow, so it is not read in a shorter stretch than this. */
const SHORT_STRETCH_MS = 1;
const CALLS_PER_READING = 8;
const CHARGING_INTERVAL_MS = 10;

type IncludeFinder = (name: string, gates: Gates) => Promise<string | undefined>;

class TooLong extends Error {}

function processorMilliseconds(): number {
  const { user, system } = cpuUsage();
  return (user + system) / 1000;
}

/**
 * Times the work since the last pause. It must be long by two clocks, because elapsed time includes that of the host's
 * other programs, and processor time that of our other threads.
 */
class Stretch {
  bytes = 0;
  private calls = 0;
  private start: number | undefined;
  private processorStart: number | undefined;

  restart(): void {
    this.bytes = this.calls = 0;
    this.start = this.processorStart = undefined;
  }

  readonly watch = (): void => {
    if (++this.calls % CALLS_PER_READING !== 0) return;
    const now = performance.now();
    const elapsed = now - (this.start ??= now);
    if (elapsed < SHORT_STRETCH_MS) return;
    // This is first read after a garbage collection, so one of those alone cannot move the compilation.
    this.processorStart ??= processorMilliseconds();
    if (elapsed > LONGEST_STRETCH_MS && processorMilliseconds() - this.processorStart > LONGEST_STRETCH_MS)
      throw new TooLong();
  };
}

/** What one site's compilations have in common. */
class SiteCompilations {
  private readonly allowances = new Map<string, Allowance>();
  private readonly peopleWithThreads = new Set<string>();
  /** Tells those who wait, in the order in which they came, that a thread has ended. */
  private readonly threads = new EventEmitter().setMaxListeners(0);

  allowanceOf(person: string): Allowance {
    if (!this.allowances.has(person)) this.allowances.set(person, { spent: 0 });
    return this.allowances.get(person)!;
  }

  /** Runs `work` when the person has no other thread, and the site has room for one. */
  async withThread<T>(person: string, signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    const { peopleWithThreads: people, threads } = this;
    while (people.has(person) || people.size >= MAX_THREADS) await once(threads, "ended", { signal });
    people.add(person);
    try {
      return await work();
    } finally {
      people.delete(person);
      threads.emit("ended");
    }
  }
}

/** Each site has its own library of built-in procedures, so that serves as its key. */
const compilationsOf = perObject(() => new SiteCompilations());

export async function compileSharing(
  process: ProcessView,
  source: Source,
  findInclude: IncludeFinder,
): Promise<Products> {
  const { builtIns, user } = process;
  const compilations = compilationsOf(builtIns);
  const allowance = compilations.allowanceOf(user.person);
  const stretch = new Stretch();
  let bytesTaken = 0;
  try {
    const compilation = await compile({
      ...source,
      allowance,
      readInclude: (name) => findInclude(name, process.gates).finally(() => stretch.restart()),
      pause() {
        stretch.restart();
        return process.checkpoint();
      },
      watch() {
        if (bytesTaken > MOST_BYTES_IN_PROCESS || stretch.bytes > MOST_BYTES_IN_STRETCH) throw new TooLong();
        stretch.watch();
      },
      took(bytes) {
        bytesTaken += bytes;
        stretch.bytes += bytes;
        process.holdings.take(bytes);
      },
    });
    return productsOf(compilation, source.level);
  } catch (error) {
    if (!(error instanceof TooLong)) throw error;
  }
  // A quit ends the thread, so that a suspended command holds none. After `start` the compilation begins again.
  return process.block((signal) =>
    compilations.withThread(user.person, signal, () =>
      compileOnThread(process, { source, allowance }, findInclude, signal),
    ),
  );
}

async function compileOnThread(
  process: ProcessView,
  workerData: ThreadData,
  findInclude: IncludeFinder,
  signal: AbortSignal,
): Promise<Products> {
  const gates = process.uninterruptedGates(process.ring);
  const resourceLimits = { maxOldGenerationSizeMb: MAX_THREAD_HEAP_MEGABYTES };
  const thread = new Worker(THREAD_MAIN, { workerData, resourceLimits, execArgv: [] });
  // The thread's time is charged as it passes, so that a job's limit on processor time holds here too.
  const charging = setInterval(() => process.clock.charge(CHARGING_INTERVAL_MS), CHARGING_INTERVAL_MS);
  try {
    for await (const [message] of on(thread, "message", { signal }) as AsyncIterable<[ThreadMessage]>) {
      if ("include" in message) {
        thread.postMessage({ text: await findInclude(message.include, gates) });
        continue;
      }
      for (const piece of message.products.listing) process.holdings.take(piece.length);
      return message.products;
    }
    throw new Error("The compiler's thread gave no products.");
  } catch (error) {
    if ((error as { code?: string }).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    fail("item_too_big", "The program is too large for the compiler. Split it into several segments.");
  } finally {
    clearInterval(charging);
    await thread.on("error", () => undefined).terminate();
  }
}
