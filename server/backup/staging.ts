// Backup, restore and repair all build their result in a private folder, check it, and only then rename it into place.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { type CheckReport, checkVolume } from "../../store/check.ts";
import { forOperator } from "../host/locked-store.ts";
import { OperatorError } from "../host/operator-error.ts";
import type { Progress } from "./progress.ts";

const SIGNALS = ["SIGINT", "SIGTERM"];
const STAGING_PREFIX = ".trewa-unfinished-";

export async function usingFile<T>(path: string, flags: string, use: (file: FileHandle) => Promise<T>): Promise<T> {
  const file = await open(path, flags, 0o600);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

export function syncFile(path: string): Promise<void> {
  return usingFile(path, "r", (file) => file.sync());
}

/** Removes what a crash has left in a data folder. Call it with that folder locked. */
export function clearStagingFolders(parent: string): void {
  const names = readdirSync(parent).filter((name) => name.startsWith(STAGING_PREFIX));
  for (const name of names) rmSync(join(parent, name), { recursive: true });
}

/** The folder is removed afterwards, also on Ctrl-C. What `work` has renamed into `parent` is then on disk. */
export async function withStagingFolder<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(parent, STAGING_PREFIX));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const abandon = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, abandon);
  try {
    const result = await work(folder);
    await syncFile(parent);
    return result;
  } catch (error) {
    throw forOperator(error);
  } finally {
    for (const signal of SIGNALS) process.off(signal, abandon);
    remove();
  }
}

export async function requireSound(volume: string, source: string, progress: Progress): Promise<CheckReport> {
  progress.begin("Checking the volume");
  const report = await checkVolume(volume);
  if (report.problems.length > 0) throw new OperatorError(`${source} is damaged. ${report.problems[0]}`);
  return report;
}
