// `trewa backup`. The copy is made by this program, through a connection of its own, so the server does no work for
// it and never waits. Each commit is one instant of the whole site, and the copy is one commit.
// A sound volume is copied as it is, in whichever format it has. A damaged one is salvaged.
import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { type CheckReport, checkVolume } from "../../store/check.ts";
import { textFromUnicode } from "../../store/vocabulary/text.ts";
import { asVolumeError, DamagedVolumeError, openVolumeDatabase, VOLUME_FORMAT } from "../../store/volume/format.ts";
import { askRunningSite } from "../host/control.ts";
import { DataFolder } from "../host/data-folder.ts";
import { forOperator } from "../host/locked-store.ts";
import { OperatorError } from "../host/operator-error.ts";
import { packageVersion } from "../host/package.ts";
import { administer } from "../site/administer.ts";
import { BACKUP_FORMAT, seal } from "./backup-file.ts";
import { Progress } from "./progress.ts";
import { salvageSite } from "./repair.ts";
import { usingFile, withStagingFolder } from "./staging.ts";

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

function checkTarget(folder: DataFolder, target: string, force?: boolean): void {
  if (!existsSync(dirname(target))) throw new OperatorError(`There is no folder ${dirname(target)}.`);
  if (realpathSync(dirname(target)) === realpathSync(folder.path)) {
    throw new OperatorError("A backup must not be put among the site's own files. Choose another folder.");
  }
  if (!existsSync(target)) return;
  if (!statSync(target).isFile()) throw new OperatorError(`${target} is not a file. Name the file to make.`);
  if (!force) throw new OperatorError(`${target} already exists. Name another file, or give --force to replace it.`);
}

/** Opening a stopped site would bring it to the present format, and its backup is the way back from that. */
async function noteInAuditLog(folder: DataFolder, format: number, target: string): Promise<void> {
  const argument = { name: textFromUnicode(target) };
  if (format === VOLUME_FORMAT) await administer(folder, "noteBackup", argument);
  else await askRunningSite(folder.path, { operation: "noteBackup", argument });
}

async function formatOf(volume: string): Promise<number> {
  const { database, format } = await openVolumeDatabase(volume, "salvage").catch((error: unknown) => {
    throw forOperator(error);
  });
  await database.close();
  return format;
}

/** Gives undefined, and leaves no copy, if the volume is damaged. */
async function copyIfSound(volume: string, copy: string, progress: Progress): Promise<CheckReport | undefined> {
  try {
    await copyVolume(volume, copy, progress);
    progress.begin("Checking the volume");
    const report = await checkVolume(copy);
    if (report.problems.length === 0) return report;
  } catch (error) {
    if (!(error instanceof DamagedVolumeError)) throw error;
  }
  rmSync(copy, { force: true });
  return undefined;
}

async function copyVolume(volume: string, copy: string, progress: Progress): Promise<void> {
  const { database } = await openVolumeDatabase(volume, "existing");
  try {
    const [size] = await database.all<{ bytes: number }>(
      `SELECT (page_count - freelist_count) * page_size AS bytes
       FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
    );
    progress.begin("Copying the volume", () => sizeOf(copy) / size!.bytes);
    await database.all("VACUUM INTO ?", [copy]);
  } catch (error) {
    const failure = asVolumeError(error, volume);
    if (failure instanceof DamagedVolumeError) throw failure;
    throw new OperatorError(`The volume could not be copied (${(error as Error).message}).`);
  } finally {
    await database.close();
  }
}

export async function backUp(file: string, { data, force }: { data: string; force?: boolean }): Promise<void> {
  const folder = new DataFolder(data);
  const target = resolve(file);
  folder.requireSite();
  checkTarget(folder, target, force);
  const format = await formatOf(folder.volume);
  // A site whose disk is full cannot record anything, and is the one that most needs a backup.
  await noteInAuditLog(folder, format, target).catch((error: Error) =>
    console.error(`The backup is not in the audit log: ${error.message}`),
  );
  const manifest = {
    format: BACKUP_FORMAT,
    trewa: packageVersion(),
    createdAt: new Date().toISOString(),
    hostKey: await folder.loadHostKey(),
  };
  const progress = new Progress();
  const { entries, pages, problems } = await withStagingFolder(dirname(target), async (staging) => {
    const copy = join(staging, basename(folder.volume));
    const report =
      (await copyIfSound(folder.volume, copy, progress)) ?? (await salvageSite(folder.volume, copy, progress));
    const volumeFormat = await formatOf(copy);
    await usingFile(copy, "a+", (backup) => seal(backup, { ...manifest, volumeFormat }, progress));
    chmodSync(copy, 0o600);
    renameSync(copy, target);
    return report;
  }).finally(() => progress.end());
  if (problems.length > 0) {
    console.error(
      "The volume is damaged, and the backup holds what is sound. The site itself still needs trewa check --repair.",
    );
    for (const problem of problems) console.error(problem);
  }
  const megabytes = (sizeOf(target) / 1e6).toFixed(1);
  console.log(`Backed up ${entries} entries and ${pages} pages to ${file} (${megabytes} MB).`);
}
