// What `import ... from "trewa"` gives: the driver behind `trewa script`. Everything here is released for good.
import type { ConnectOptions, Site, StartOptions, ThrowawaySite } from "./api.ts";
import { RemoteDriver } from "./driver/remote.ts";
import { ThrowawayDriver } from "./driver/throwaway.ts";
import { describeOutcome, runFile } from "./transcript/run.ts";

export type * from "./api.ts";

/** Starts a site without users in this process, on a free loopback port. */
export async function startSite({ frames, timeout }: StartOptions = {}): Promise<ThrowawaySite> {
  const site = new ThrowawayDriver({ frames }, timeout);
  await site.start();
  return site;
}

/** A site that is already running. Each login checks its host key. */
export function connectSite(options: ConnectOptions): Site {
  return new RemoteDriver(options);
}

/** Plays a transcript or Markdown file on a throwaway site. Rejects with what `trewa script` would print. */
export async function runScript(path: string, { timeout }: { timeout?: number } = {}): Promise<void> {
  const outcome = await runFile(path, { timeout });
  if (outcome.failures.length > 0) throw new Error(describeOutcome(outcome));
}
