// Sources: whatever a command may read, a file or a component of an archive (`lib::component`).
import type { Gates } from "../../process/gates/gates.ts";
import { MAX_TEXT_IN_MEMORY, type OpenFile, readWhole, withFile } from "../../process/io/files.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { charactersIn } from "../../store/vocabulary/words.ts";
import { expandStars } from "../entries/selection.ts";
import { type Component, readComponents } from "./archive-format.ts";
import { componentPath, splitSourcePath } from "./source-paths.ts";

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
