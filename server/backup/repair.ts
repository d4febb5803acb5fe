// Makes a sound site out of a damaged one, for `trewa check --repair` and for a backup. The damaged volume is never
// written to. A repair builds a sound one beside it and renames that, so a crash leaves one or the other, whole.
import { copyFileSync, linkSync, mkdtempSync, renameSync } from "node:fs";
import { basename, join } from "node:path";
import { restoreAccounts } from "../../services/accounts/after-salvage.ts";
import { type CheckReport, salvageVolume } from "../../store/check.ts";
import { Store } from "../../store/store.ts";
import type { DataFolder } from "../host/data-folder.ts";
import { OperatorError } from "../host/operator-error.ts";
import { Progress } from "./progress.ts";
import { clearStagingFolders, requireSound, syncFile, withStagingFolder } from "./staging.ts";

/** Call it with the folder locked. Gives what was done, and where the damaged volume now is. */
export async function repair(folder: DataFolder): Promise<CheckReport & { kept: string }> {
  const progress = new Progress();
  clearStagingFolders(folder.path);
  return withStagingFolder(folder.path, async (staging) => {
    const staged = join(staging, basename(folder.volume));
    const report = await salvageSite(folder.volume, staged, progress);
    await syncFile(staged);
    // Closing the volume has applied its log. One that is left would be applied to the new volume.
    if (folder.holdsCrashLog) {
      throw new OperatorError(`${folder.volume} is open in another program, or its disk is full. Nothing is changed.`);
    }
    const kept = await keepCopy(folder);
    renameSync(staged, folder.volume);
    return { ...report, kept };
  }).finally(() => progress.end());
}

async function keepCopy({ path, volume }: DataFolder): Promise<string> {
  const aside = mkdtempSync(join(path, "damaged-"));
  const copy = join(aside, basename(volume));
  try {
    // A second name takes no room, but not every file system allows one.
    linkSync(volume, copy);
  } catch {
    copyFileSync(volume, copy);
  }
  for (const each of [copy, aside, path]) await syncFile(each);
  return copy;
}

/** `target` is a new file in a staging folder. The problems are those of `volume`, with what was done about each. */
export async function salvageSite(volume: string, target: string, progress: Progress): Promise<CheckReport> {
  progress.begin("Salvaging the volume");
  const { problems } = await salvageVolume(volume, target);
  const store = await Store.open(target);
  const { acts, needsRecount } = await restoreAccounts(store).finally(() => store.close());
  if (needsRecount) {
    await salvageVolume(target, `${target}.recounted`);
    renameSync(`${target}.recounted`, target);
  }
  const { entries, pages } = await requireSound(target, "What was salvaged", progress);
  return { entries, pages, problems: [...problems, ...acts] };
}
