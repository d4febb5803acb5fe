// A source is whatever a command may read: a file, or a component of an archive (`lib::component`).
// A component's absolute pathname always has the archive's suffix: `>udd>Demo>lib.archive::component`.
import type { Gates } from "../../process/gates/gates.ts";
import { MAX_TEXT_IN_MEMORY, type OpenFile, readWhole, withFile } from "../../process/io/files.ts";
import { applyEqualName, isEqualName } from "../../store/vocabulary/equal-names.ts";
import {
  absolutePathname,
  directoryOf,
  entryNameOf,
  joinPath,
  MAX_NAME_LENGTH,
  withSuffix,
} from "../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { charactersIn } from "../../store/vocabulary/words.ts";
import { expandStars } from "../entries/selection.ts";
import { ARCHIVE_SUFFIX, type Component, readComponents } from "./archive-format.ts";

/** For a component, `status` is the archive's, with the component's bit count. */
export interface Source extends OpenFile {
  readonly component?: Component;
}

/** A component of an open archive, as a file of its own. */
export function componentSource(archive: OpenFile, component: Component): Source {
  const { start, bitCount } = component;
  const length = charactersIn(bitCount);
  async function* pieces(from = 0, to = length): AsyncGenerator<string> {
    yield* archive.pieces(start + from, start + Math.min(to, length));
    if (to > length) yield "\0".repeat(to - Math.max(from, length));
  }
  async function read(position: number, count: number): Promise<string> {
    const data = await archive.read(start + position, Math.min(count, length - position));
    return data.padEnd(count, "\0");
  }
  return { status: { ...archive.status, bitCount }, component, length, read, pieces };
}

/** Equal for two sources that are the same data, by whatever names they were opened. */
export function identityOf({ status, component }: Source): string {
  return componentPath(status.path, String(component?.start ?? ""));
}

export function withSource<T>(gates: Gates, path: string, use: (source: Source) => Promise<T>): Promise<T> {
  const { file, component: name } = splitSourcePath(path);
  if (name === undefined) return withFile(gates, path, use);
  return withFile(gates, file, async (archive) => {
    const component = (await readComponents(archive, file)).find((each) => each.name === name);
    if (!component) throw new StatusError("no_component", path);
    return use(componentSource(archive, component));
  });
}

export function readSource(gates: Gates, path: string, limit = MAX_TEXT_IN_MEMORY): Promise<string> {
  return withSource(gates, path, (source) => readWhole(source, path, limit));
}

/**
 * The sources that a pathname stands for: itself if it has no stars, and otherwise the segments and components
 * that match, in order of name and of place in the archive. It is an error if there is none.
 */
export async function matchingSources(gates: Gates, path: string): Promise<string[]> {
  if (!isStarName(path)) return [path];
  const { file, component } = splitSourcePath(path);
  const files = isStarName(file) ? await matchingSegments(gates, file) : [file];
  const found = component === undefined ? files : [];
  if (component !== undefined) {
    const matches = starMatcher(component);
    for (const archive of files) {
      const components = await withFile(gates, archive, (open) => readComponents(open, archive));
      for (const { name } of components) if (matches(name)) found.push(componentPath(archive, name));
    }
  }
  if (found.length === 0) throw new StatusError("nomatch", path);
  return found;
}

async function matchingSegments(gates: Gates, path: string): Promise<string[]> {
  return (await expandStars(gates, path, { kinds: ["segment"], chase: true })).map((match) => match.path).toSorted();
}

const DELIMITER = "::";

export function splitSourcePath(path: string): { file: string; component?: string } {
  const at = path.indexOf(DELIMITER);
  return at < 0 ? { file: path } : { file: path.slice(0, at), component: path.slice(at + DELIMITER.length) };
}

export function componentPath(archive: string, component: string): string {
  return archive + DELIMITER + component;
}

/** The component's name, or else the entry's: what an equal name is applied to. */
export function sourceNameOf(path: string): string {
  return splitSourcePath(path).component ?? entryNameOf(path);
}

export function absoluteSourcePathname(typed: string, workingDirectory: string): string {
  const { file, component } = splitSourcePath(withoutPadding(typed));
  if (component === undefined) return absolutePathname(typed, workingDirectory);
  if (file === "" || /[<>]$/.test(file) || component === "" || /[<>]|::/.test(component))
    throw new StatusError("badpath", typed);
  if (component.length > MAX_NAME_LENGTH) throw new StatusError("entlong", typed);
  return componentPath(withSuffix(absolutePathname(file, workingDirectory), ARCHIVE_SUFFIX), component);
}

export const withoutArchiveSuffix = (name: string): string => name.replace(/\.archive$/, "");

/** An entry name, and a component's name or the empty string. */
interface SourceName {
  name: string;
  component: string;
}

/** The equal convention where either side may be a component. An archive's name is given without its suffix. */
export function equalComponent(original: SourceName, pattern: SourceName): SourceName {
  const source = original.component || original.name;
  if (pattern.component === "") return { name: applyEqualName(pattern.name, source), component: "" };
  if (original.component === "" && isEqualName(pattern.name))
    throw new StatusError("no_archive_for_equal", pattern.name);
  const name = applyEqualName(withoutArchiveSuffix(pattern.name), withoutArchiveSuffix(original.name));
  return { name, component: applyEqualName(pattern.component, source) };
}

/** Fills in the equal names of `path` from `original`, each part from the corresponding one. */
export function applyEqualSource(path: string, original: string): string {
  const { file, component } = splitSourcePath(path);
  const fileNamedAfter = (name: string): string => joinPath(directoryOf(file), applyEqualName(entryNameOf(file), name));
  if (component === undefined) return fileNamedAfter(sourceNameOf(original));
  const archiveName = entryNameOf(splitSourcePath(original).file);
  return componentPath(fileNamedAfter(archiveName), applyEqualName(component, sourceNameOf(original)));
}
