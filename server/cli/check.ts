// `trewa check`
import { checkVolume } from "../../store/check.ts";
import { lockFile } from "../../store/volume/database.ts";
import { checkHeaderUntouched, DamagedVolumeError, REMEDY } from "../../store/volume/format.ts";
import { DataFolder } from "../host/data-folder.ts";
import { forOperator } from "../host/locked-store.ts";
import { OperatorError } from "../host/operator-error.ts";

export interface CheckFlags {
  data: string;
  repair?: boolean;
}

export async function check({ data, repair }: CheckFlags): Promise<void> {
  const folder = new DataFolder(data);
  folder.requireSite();
  const unlock = await lockFile(folder.lock);
  if (!unlock) throw folder.inUse();
  try {
    if (folder.holdsCrashLog) await checkHeaderUntouched(folder.volume);
    const report = await checkVolume(folder.volume).catch((error: unknown) => {
      if (!repair || !(error instanceof DamagedVolumeError)) throw error;
    });
    if (report?.problems.length === 0) {
      console.log(`The volume is sound: ${report.entries} entries, ${report.pages} pages.`);
    } else if (report && !repair) {
      for (const problem of report.problems) console.log(problem);
      throw new OperatorError(`The volume is damaged. Problems found: ${report.problems.length}. ${REMEDY}`);
    } else await repairAndReport(folder);
  } catch (error) {
    throw forOperator(error);
  } finally {
    await unlock();
  }
}

async function repairAndReport(folder: DataFolder): Promise<void> {
  const { entries, pages, problems, kept } = await (await import("../backup/repair.ts")).repair(folder);
  for (const problem of problems) console.log(problem);
  console.log(`The volume is repaired, and is sound: ${entries} entries, ${pages} pages.`);
  console.log(`The damaged one is kept as ${kept}. Delete it when you are sure.`);
}
