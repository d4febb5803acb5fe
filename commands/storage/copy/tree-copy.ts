// Copying or moving one directory with its subtree. A move deletes only what has been copied, and only if all went well.
import { addNames, copyAttributes, copyNames } from "../../../library/entries/attributes.ts";
import { deleteContents, deleteEntry } from "../../../library/entries/deletion.ts";
import { withFreeName } from "../../../library/entries/name-duplication.ts";
import { entriesOf, requireModify } from "../../../library/entries/selection.ts";
import { copyFile } from "../../../library/files/copying.ts";
import type { DirectoryStatus, EntryStatus, LinkStatus } from "../../../store/vocabulary/entry-status.ts";
import { directoryOf, entryNameOf, isWithin, joinPath, namesOf, ROOT } from "../../../store/vocabulary/pathnames.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../../store/vocabulary/status.ts";
import type { Context } from "../../framework/index.ts";
import { type EntryType, typeOf } from "../entry-types.ts";

export interface TreeOptions {
  move: boolean;
  /** By default, every type. */
  types?: readonly EntryType[] | undefined;
  /** Links that lead nowhere are left out. */
  onlyLiveLinks?: boolean | undefined;
  acl?: boolean | undefined;
  brief?: boolean | undefined;
  chase?: boolean | undefined;
  force?: boolean | undefined;
  primary?: boolean | undefined;
  existing?: "replace" | "update" | undefined;
  keepLinkTargets?: boolean | undefined;
}

export class TreeCopy {
  private readonly context: Context;
  private readonly options: TreeOptions;
  private readonly source: DirectoryStatus;
  private readonly target: string;
  /** The entries that a move will delete. Each directory comes after what it held. */
  private readonly copied: EntryStatus[] = [];
  private failed = false;

  /** The directories in `target` must be spelled by their primary names. */
  constructor(context: Context, source: DirectoryStatus, target: string, options: TreeOptions) {
    this.context = context;
    this.options = options;
    this.source = source;
    this.target = target;
  }

  /** `sourceName` is the name by which the source was asked for. */
  async run(sourceName: string): Promise<void> {
    const { context, options, source, target } = this;
    const { gates } = context;
    const old = await unlessStatus(gates.status(target), "noentry");
    this.checkApart(old?.kind === "directory" ? old.path : target);
    if (options.move) await requireModify(gates, source.path);
    await gates.list(source.path, "**");
    if (old?.kind === "directory") {
      const agreed = options.force || options.existing === "replace";
      if (!agreed && !(await context.confirm(`${target}  already exists.  Do you wish to continue?`))) return;
      if (options.existing === "replace" && !(await deleteContents(context, old, options.force ?? false))) return;
    } else if (!old) {
      if (!options.brief) await context.print(`${context.name}: Creating target directory ${target}.`);
      if (options.move && !options.types && (await this.moveWhole())) return;
    }
    if (!(await this.copyDirectory(source, target))) return;
    if (!options.primary && source.names.length > 0)
      await this.attempt(() => copyNames(context, source, sourceName, target));
    if (options.move) await this.deleteCopied(joinPath(directoryOf(source.path), sourceName));
  }

  private checkApart(target: string): void {
    const { path } = this.source;
    const refuse = (reason: string): never => {
      throw new StatusError("action_not_performed", reason);
    };
    if (path === target) refuse("Attempt to specify the same directory as both old and new");
    if (isWithin(target, path))
      refuse(`\nThe source directory cannot contain the target directory;\n${path} contains ${target}.`);
    if (isWithin(path, target))
      refuse(`\nThe target directory cannot contain the source directory;\n${target} contains ${path}.`);
  }

  private async attempt(work: () => Promise<unknown>): Promise<void> {
    if (!(await this.context.attempt(() => work().then(() => true)))) this.failed = true;
  }

  /** Where a link into the source leads once it is in the target. The source may be spelled with any of its names. */
  private async translated({ target }: LinkStatus): Promise<string> {
    const depth = namesOf(this.source.path).length;
    const names = namesOf(target);
    if (this.options.keepLinkTargets || names.length < depth) return target;
    const top = await unlessStatus(this.context.gates.status(ROOT + names.slice(0, depth).join(">")));
    return top?.uid === this.source.uid ? [this.target, ...names.slice(depth)].join(">") : target;
  }

  /** Moves the directory itself, in one step, and then redirects its links. False if it is under another quota. */
  private async moveWhole(): Promise<boolean> {
    const { context, source, target } = this;
    const { gates } = context;
    const redirected: [link: LinkStatus, to: string][] = [];
    const findLinks = async (directory: EntryStatus): Promise<void> => {
      for (const entry of await entriesOf(gates, directory)) {
        if (entry.kind === "directory") await findLinks(entry);
        const to = entry.kind === "link" && (await this.translated(entry));
        if (to && to !== entry.target) redirected.push([entry, to]);
      }
    };
    await findLinks(source);
    try {
      await gates.move(source.path, target);
    } catch (error) {
      if (isStatus(error, "action_not_performed")) return false;
      throw error;
    }
    for (const [link, to] of redirected) {
      await this.attempt(async () => {
        const path = target + link.path.slice(source.path.length);
        // The new link is made first, so that a refusal leaves the old one.
        const spare = joinPath(directoryOf(path), `!link.${link.uid}`);
        await requireModify(gates, path);
        await gates.createLink(spare, to);
        await gates.move(spare, path, link.revision);
        await addNames(context, path, link.names);
      });
    }
    if (directoryOf(source.path) !== directoryOf(target)) await addNames(context, target, source.names);
    return true;
  }

  /** Adds to the directory at `target` if there is one. False if the user kept something else that has its name. */
  private async copyDirectory(source: DirectoryStatus, target: string): Promise<boolean> {
    const { context, options } = this;
    const { gates } = context;
    const entries = await entriesOf(gates, source);
    if ((await unlessStatus(gates.status(target), "noentry"))?.kind !== "directory") {
      const brackets = source.brackets[0] < context.process.ring ? undefined : source.brackets;
      if (!(await withFreeName(context, target, () => gates.createDirectory(target, { brackets })))) return false;
    }
    for (const kind of ["segment", "directory"] as const) {
      const set = await gates.listInitialAcl(source.path, kind);
      if (set.length > 0) await gates.changeInitialAcl(target, kind, { set });
    }
    for (const entry of entries) {
      if (options.types?.includes(typeOf(entry)) === false) continue;
      await this.attempt(() => this.copyEntry(entry, joinPath(target, entryNameOf(entry.path))));
    }
    await copyAttributes(gates, source, target, { acl: options.acl || options.move, safetySwitch: true });
    return true;
  }

  private async copyEntry(entry: EntryStatus, target: string): Promise<void> {
    const { context, options } = this;
    const { gates } = context;
    const force = options.existing === "update";
    const looksThrough = entry.kind === "link" && (options.chase || options.onlyLiveLinks);
    const linked = looksThrough ? await unlessStatus(gates.status(entry.path, true)) : undefined;
    let done: boolean;
    if (entry.kind === "directory") done = await this.copyDirectory(entry, target);
    else if (entry.kind === "segment" || (options.chase && linked?.kind === "segment")) {
      const { brief, move } = options;
      done = await copyFile(context, entry.path, target, {
        acl: options.acl || move,
        brackets: move,
        maxLength: true,
        safetySwitch: true,
        brief,
        force,
      });
    } else if (options.onlyLiveLinks && !linked) return;
    else {
      const to = await this.translated(entry);
      done = await withFreeName(context, target, () => gates.createLink(target, to), force);
    }
    if (done && !options.primary) await addNames(context, target, entry.names);
    if (done && options.move) this.copied.push(entry);
  }

  private async deleteCopied(top: string): Promise<void> {
    const { context, source } = this;
    if (this.failed)
      throw new StatusError("action_not_performed", "Source directory not deleted due to error in copying.");
    // The top directory may have passed its primary name on to the target.
    for (const entry of [...this.copied, source]) {
      const path = top + entry.path.slice(source.path.length);
      await this.attempt(async () => {
        try {
          if (entry.kind !== "directory") await deleteEntry(context, entry, true, path);
          else await this.deleteIfEmpty(entry, path);
        } catch (error) {
          if (!isStatus(error, "asynch_change")) throw error;
          fail("not_done", `${path} changed while it was being moved, and is not deleted.`);
        }
      });
    }
  }

  /** What was left out, or has come since, stays, and so does its directory. */
  private async deleteIfEmpty(directory: DirectoryStatus, path: string): Promise<void> {
    const { gates } = this.context;
    if ((await gates.list(path, "**")).entries.length > 0) return;
    if (directory.safetySwitch) await gates.setSafetySwitch(path, false);
    await unlessStatus(gates.delete(path, "directory", directory.revision), "fulldir");
  }
}
