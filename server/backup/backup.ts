// `trewa backup`. The copy is made by this program, through a connection of its own, so the server does no work for
// it and never waits. Each commit is one instant of the whole site, and the copy is one commit.
import { chmodSync, existsSync, realpathSync, renameSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { textFromUnicode } from "../../store/vocabulary/text.ts";
import { openVolumeDatabase, VOLUME_FORMAT } from "../../store/volume/format.ts";
import { administer } from "../cli/administer.ts";
import { DataFolder } from "../site/data-folder.ts";
import { OperatorError } from "../site/operator-error.ts";
import { packageVersion } from "../site/package.ts";
import { BACKUP_FORMAT, seal } from "./backup-file.ts";
import { Progress } from "./progress.ts";
import { requireSound, usingFile, withStagingFolder } from "./staging.ts";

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

async function copyVolume(volume: string, copy: string, progress: Progress): Promise<void> {
  const database = await openVolumeDatabase(volume, "existing");
  try {
    const [size] = await database.all<{ bytes: number }>(
      `SELECT (page_count - freelist_count) * page_size AS bytes
       FROM pragma_page_count, pragma_freelist_count, pragma_page_size`,
    );
    progress.begin("Copying the volume", () => sizeOf(copy) / size!.bytes);
    await database.all("VACUUM INTO ?", [copy]);
  } catch (error) {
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
  // A site whose disk is full cannot record anything, and is the one that most needs a backup.
  await administer(folder, "noteBackup", { name: textFromUnicode(target) }).catch((error: Error) =>
    console.error(`The backup is not in the audit log: ${error.message}`),
  );
  const manifest = {
    format: BACKUP_FORMAT,
    volumeFormat: VOLUME_FORMAT,
    trewa: packageVersion(),
    createdAt: new Date().toISOString(),
    hostKey: await folder.loadHostKey(),
  };
  const progress = new Progress();
  const { entries, pages } = await withStagingFolder(dirname(target), async (staging) => {
    const copy = join(staging, basename(folder.volume));
    await copyVolume(folder.volume, copy, progress);
    const report = await requireSound(copy, folder.volume, progress);
    await usingFile(copy, "a+", (backup) => seal(backup, manifest, progress));
    chmodSync(copy, 0o600);
    renameSync(copy, target);
    return report;
  }).finally(() => progress.end());
  const megabytes = (sizeOf(target) / 1e6).toFixed(1);
  console.log(`Backed up ${entries} entries and ${pages} pages to ${file} (${megabytes} MB).`);
}
