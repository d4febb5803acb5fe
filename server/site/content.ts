// Reads the files that a site is given at each start. The tree under content/ mirrors where they are installed. The
// manual's pages and the labs' handouts come from docs/, so a site that was installed without it has neither.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { plainText } from "../../commands/help/markdown.ts";
import { LAB_DIRECTORY, MANUAL_DIRECTORY, MANUAL_PARTS } from "../../commands/help/topics.ts";
import type { SystemFile } from "../../process/library.ts";
import { INCLUDE_LIBRARY } from "../../shell/search-paths.ts";
import { directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { PACKAGE_ROOT } from "../host/package.ts";

/** Editors and file managers leave files such as .DS_Store and memo~ behind, which these names leave out. */
const CONTENT_NAME = /^\w[\w.]*$/;
const PAGE_NAME = /^[a-z\d-]+\.md$/;
/** A handout is an info segment, so it is laid out once, for every terminal. */
const HANDOUT_WIDTH = 76;

/** The texts in a folder of the package, by name. Their lines end in newlines, whatever a checkout has done to them. */
function textsIn(folder: URL, names: RegExp): [name: string, text: string][] {
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  return entries
    .filter((entry) => entry.isFile() && names.test(entry.name))
    .map(({ name }) => name)
    .sort()
    .map((name) => [name, decodeSourceText(readFileSync(new URL(name, folder), "latin1"))]);
}

function contentFiles(folder = new URL("content/", PACKAGE_ROOT), directory = ""): SystemFile[] {
  const folders = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  return [
    ...textsIn(folder, CONTENT_NAME).map(([name, text]) => ({ path: `${directory}>${name}`, text })),
    ...folders.flatMap(({ name }) => contentFiles(new URL(`${name}/`, folder), `${directory}>${name}`)),
  ];
}

export function siteFiles(): SystemFile[] {
  const inDocs = (folder: string, names: RegExp): [string, string][] =>
    textsIn(new URL(`docs/${folder}/`, PACKAGE_ROOT), names);
  const manual = MANUAL_PARTS.flatMap((part) =>
    inDocs(part, PAGE_NAME).map(([name, text]) => ({ path: `${MANUAL_DIRECTORY}>${part}>${name}`, text })),
  );
  const handouts = inDocs("labs", /^lab\d+\.md$/).map(([name, markdown]) => ({
    path: `${LAB_DIRECTORY}>${name.replace(/md$/, "info")}`,
    text: `${plainText(markdown, HANDOUT_WIDTH)}\n`,
  }));
  return [...contentFiles(), ...manual, ...handouts];
}

/** The system's include files, as `%include` names them. */
export function includeNames(): string[] {
  const included = contentFiles().filter(({ path }) => directoryOf(path) === INCLUDE_LIBRARY);
  return included.map(({ path }) => entryNameOf(path).replace(/\.incl\.pl1$/, ""));
}
