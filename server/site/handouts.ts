// The labs' handouts are read from the manual that comes with the package, and installed with the library.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { handoutFiles } from "../../commands/learning/handouts.ts";
import type { Library } from "../../process/library.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { PACKAGE_ROOT } from "../host/package.ts";

const FOLDER = new URL("docs/labs/", PACKAGE_ROOT);

/** A site that was installed without the manual has no labs. */
export function withHandouts(library: Library): Library {
  const names = existsSync(FOLDER) ? readdirSync(FOLDER).filter((name) => /^lab\d+\.md$/.test(name)) : [];
  const pages = names.sort().map((name): [string, string] => {
    return [name.replace(/\.md$/, ""), decodeSourceText(readFileSync(new URL(name, FOLDER), "latin1"))];
  });
  return { ...library, files: [...library.files, ...handoutFiles(pages)] };
}
