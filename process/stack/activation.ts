import { octal } from "../../store/vocabulary/words.ts";

/** Where a compiled procedure has got to. */
export interface Position {
  /** The pathname of its segment. */
  readonly path: string;
  readonly offset: number;
  readonly line?: number | undefined;
  /** The name of the source segment. */
  readonly source?: string | undefined;
  /** Given only for a line of an include file. */
  readonly file?: string | undefined;
}

/** As in `pile$push|57 (line 12) in >udd>Demo>Alice>pile`. */
export function describePosition(name: string, { path, offset, line, file }: Position): string {
  const source = line === undefined ? "" : ` (line ${line}${file ? ` of ${file}` : ""})`;
  return `${name}|${octal(offset)}${source} in ${path}`;
}
