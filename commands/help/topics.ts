// Help on matters that belong to no one command: info segments, which are printed as they stand, and the pages of the
// manual, which are laid out for the reader's terminal. The site is given both as segments at each start.
import type { Gates } from "../../process/gates/gates.ts";
import { listEntries, readText, withFile } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import {
  absolutePathname,
  DOCUMENTATION,
  entryNameOf,
  joinPath,
  withSuffix,
} from "../../store/vocabulary/pathnames.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { outlineOf, plainBlocks, plainText } from "./markdown.ts";

export const INFO_DIRECTORY = `${DOCUMENTATION}>info`;
/** Holds the handouts, and a directory for each lab that has programs. */
export const LAB_DIRECTORY = `${DOCUMENTATION}>labs`;
/** Holds a directory of Markdown pages for each part of the manual. */
export const MANUAL_DIRECTORY = `${DOCUMENTATION}>manual`;
export const MANUAL_PARTS = ["using", "running", "studying"] as const;

/** The first line of a topic's segment is its summary, up to this many characters. */
const MAX_SUMMARY_LENGTH = 200;

/** Anything that `help` can describe. */
export interface Topic {
  readonly names: readonly string[];
  readonly summary: string;
  page(width: number, brief: boolean): string | Promise<string>;
}

export interface ManualPage {
  /** Its file's name, with underscores as in other names here. */
  readonly name: string;
  readonly part: (typeof MANUAL_PARTS)[number];
  readonly path: string;
}

async function firstLine(gates: Gates, path: string): Promise<string> {
  const start = await withFile(gates, path, (file) => file.read(0, Math.min(file.length, MAX_SUMMARY_LENGTH)));
  return start.split("\n", 1)[0] ?? "";
}

export async function infoNames(gates: Gates, directory: string): Promise<string[]> {
  return (await listEntries(gates, directory, "**.info")).map(({ path }) => entryNameOf(path).replace(/\.info$/, ""));
}

export async function infoTopics(gates: Gates): Promise<Topic[]> {
  const topics: Topic[] = [];
  for (const name of await infoNames(gates, INFO_DIRECTORY)) {
    const path = joinPath(INFO_DIRECTORY, `${name}.info`);
    topics.push({ names: [name], summary: await firstLine(gates, path), page: () => readText(gates, path) });
  }
  return topics;
}

/** An info segment by pathname, or else by name among the system's and then in the working directory. */
export async function infoSegment({ gates, workingDirectory }: ProcessView, name: string): Promise<string | undefined> {
  const own = withSuffix(absolutePathname(name, workingDirectory), "info");
  const systems = [INFO_DIRECTORY, LAB_DIRECTORY].map((directory) => joinPath(directory, entryNameOf(own)));
  for (const path of /[<>]/.test(name) ? [own] : [...systems, own]) {
    const found = await unlessStatus(readText(gates, path), "noentry");
    if (found !== undefined) return found.trimEnd();
  }
  return undefined;
}

/** A site that was installed without the manual has no pages. */
export async function manualPages(gates: Gates): Promise<ManualPage[]> {
  const pages: ManualPage[] = [];
  for (const part of MANUAL_PARTS) {
    const entries = await unlessStatus(listEntries(gates, joinPath(MANUAL_DIRECTORY, part), "*.md"));
    for (const { path } of entries ?? [])
      pages.push({ name: entryNameOf(path).replace(/\.md$/, "").replaceAll("-", "_"), part, path });
  }
  return pages;
}

export async function manualTopic(process: ProcessView, { name, path }: ManualPage): Promise<Topic> {
  return {
    names: [name],
    summary: `The manual: ${plainText(await firstLine(process.gates, path), Infinity)}.`,
    async page(width, brief) {
      const markdown = await readText(process.gates, path);
      const blocks: string[] = [];
      for (const block of plainBlocks(brief ? outlineOf(markdown) : markdown, width)) {
        blocks.push(block);
        await process.checkpoint();
      }
      return blocks.join(brief ? "\n  " : "\n\n");
    },
  };
}
