// Pathnames that may name a component of an archive, as `lib::component`. Nothing here looks at the hierarchy.
// A component's absolute pathname always has the archive's suffix: `>udd>Demo>lib.archive::component`.
import { applyEqualName, isEqualName } from "../../store/vocabulary/equal-names.ts";
import {
  absolutePathname,
  directoryOf,
  entryNameOf,
  joinPath,
  MAX_NAME_LENGTH,
  withSuffix,
} from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { ARCHIVE_SUFFIX } from "./archive-format.ts";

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
