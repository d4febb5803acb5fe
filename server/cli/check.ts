// `trewa check`
import { checkVolume } from "../../store/check.ts";
import { lockFile } from "../../store/volume/database.ts";
import { checkHeaderUntouched } from "../../store/volume/format.ts";
import { DataFolder } from "../site/data-folder.ts";
import { forOperator } from "../site/locked-store.ts";
import { OperatorError } from "../site/operator-error.ts";

export async function check(data: string): Promise<void> {
  const folder = new DataFolder(data);
  folder.requireSite();
  const unlock = await lockFile(folder.lock);
  if (!unlock) throw folder.inUse();
  try {
    if (folder.holdsCrashLog) await checkHeaderUntouched(folder.volume);
    const { entries, pages, problems } = await checkVolume(folder.volume);
    for (const problem of problems) console.log(problem);
    if (problems.length > 0) throw new OperatorError(`The volume is damaged. Problems found: ${problems.length}.`);
    console.log(`The volume is sound: ${entries} entries, ${pages} pages.`);
  } catch (error) {
    throw forOperator(error);
  } finally {
    await unlock();
  }
}
