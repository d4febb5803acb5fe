// Making a sound site out of a damaged one, for a backup and for a repair alike.
import { renameSync } from "node:fs";
import { resettleAccounts } from "../../services/accounts/after-salvage.ts";
import { type CheckReport, salvageVolume } from "../../store/check.ts";
import { Store } from "../../store/store.ts";
import type { Progress } from "./progress.ts";
import { requireSound } from "./staging.ts";

/** `target` is a new file in a staging folder. The problems are those of `volume`, with what was done about each. */
export async function salvageSite(volume: string, target: string, progress: Progress): Promise<CheckReport> {
  progress.begin("Salvaging the volume");
  const { problems } = await salvageVolume(volume, target);
  const store = await Store.open(target);
  const { acts, needsRecount } = await resettleAccounts(store).finally(() => store.close());
  if (needsRecount) {
    await salvageVolume(target, `${target}.recounted`);
    renameSync(`${target}.recounted`, target);
  }
  const { entries, pages } = await requireSound(target, "What was salvaged", progress);
  return { entries, pages, problems: [...problems, ...acts] };
}
