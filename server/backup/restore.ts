// `trewa restore`. Nothing in the data folder changes until the backup has been verified, unpacked and checked.
import { existsSync, mkdtempSync, renameSync } from "node:fs";
import { type FileHandle, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { lockFile } from "../../store/volume/database.ts";
import { DataFolder } from "../host/data-folder.ts";
import { OperatorError } from "../host/operator-error.ts";
import { type Manifest, piecesOf, unseal } from "./backup-file.ts";
import { Progress } from "./progress.ts";
import { requireSound, usingFile, withStagingFolder } from "./staging.ts";

interface Flags {
  data: string;
  force?: boolean;
}

function checkReplaceable(folder: DataFolder, force?: boolean): void {
  if (!folder.holdsSite || force) return;
  throw new OperatorError(`${folder.path} already holds a site. Choose another --data, or give --force to replace it.`);
}

/** Moves a site's files into a new folder beside them, and gives that folder. Undefined if there are none. */
function setAside({ path, volume, hostKey }: DataFolder): string | undefined {
  const files = [volume, `${volume}-wal`, `${volume}-shm`, hostKey].filter(existsSync);
  if (files.length === 0) return undefined;
  const aside = mkdtempSync(join(path, "replaced-"));
  for (const file of files) renameSync(file, join(aside, basename(file)));
  return aside;
}

async function unpack(
  backup: FileHandle,
  file: string,
  flags: Flags,
  progress: Progress,
): Promise<[Manifest, string?]> {
  const folder = new DataFolder(flags.data);
  checkReplaceable(folder, flags.force);
  const { manifest, volumeBytes } = await unseal(backup, file, progress);
  folder.prepare();
  const unlock = await lockFile(folder.lock);
  if (!unlock) throw folder.inUse();
  try {
    checkReplaceable(folder, flags.force);
    return await withStagingFolder(folder.path, async (staging) => {
      const staged = new DataFolder(staging);
      const write = (path: string, contents: string | AsyncIterable<Buffer>): Promise<void> =>
        usingFile(path, "wx", (copy) => writeFile(copy, contents).then(() => copy.sync()));
      await write(staged.volume, piecesOf(backup, volumeBytes, progress, "Copying the volume"));
      await write(staged.hostKey, manifest.hostKey);
      await requireSound(staged.volume, file, progress);
      const aside = setAside(folder);
      // The volume is what makes the folder a site, so it comes last.
      renameSync(staged.hostKey, folder.hostKey);
      renameSync(staged.volume, folder.volume);
      return [manifest, aside];
    });
  } finally {
    await unlock();
  }
}

export async function restore(file: string, flags: Flags): Promise<void> {
  if (!existsSync(file)) throw new OperatorError(`There is no backup ${file}.`);
  const progress = new Progress();
  const [{ createdAt }, aside] = await usingFile(file, "r", (backup) => unpack(backup, file, flags, progress)).finally(
    () => progress.end(),
  );
  console.log(`Restored the site as it was at ${createdAt} into ${flags.data}.`);
  if (aside) console.log(`What was there before is in ${aside}. Delete it when you are sure.`);
}
