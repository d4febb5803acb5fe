// Backup and restore both build their result in a private folder, check it, and only then rename it into place.
import { mkdtempSync, rmSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { type CheckReport, checkVolume } from "../../store/check.ts";
import { forOperator } from "../site/locked-store.ts";
import { OperatorError } from "../site/operator-error.ts";
import type { Progress } from "./progress.ts";

const SIGNALS = ["SIGINT", "SIGTERM"];

export async function usingFile<T>(path: string, flags: string, use: (file: FileHandle) => Promise<T>): Promise<T> {
  const file = await open(path, flags, 0o600);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/** The folder is removed afterwards, also on Ctrl-C. What `work` has renamed into `parent` is then on disk. */
export async function withStagingFolder<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(parent, ".trewa-unfinished-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const abandon = (signal: NodeJS.Signals): void => {
    remove();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, abandon);
  try {
    const result = await work(folder);
    await usingFile(parent, "r", (directory) => directory.sync());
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
