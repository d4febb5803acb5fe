// The labs' handouts are pages of the manual. This sets them as info segments, so that there is one text of each.
import type { SystemFile } from "../../process/library.ts";
import { plainText } from "../help/markdown.ts";
import { INFO_DIRECTORY, LAB_DIRECTORY } from "../help/topics.ts";

const WIDTH = 76;

export const infoFromMarkdown = (markdown: string): string => `${plainText(markdown, WIDTH)}\n`;

/** `pages` has each handout's name, such as lab1.md, and its Markdown. The topic "labs" lists them. */
export function handoutFiles(pages: [name: string, markdown: string][]): SystemFile[] {
  const handouts = pages.map(([name, markdown]) => ({
    name: name.replace(/\.md$/, ""),
    text: infoFromMarkdown(markdown),
  }));
  const rows = handouts.map(({ name, text }) => `  help ${name}   ${text.split("\n", 1)[0]}\n`);
  const overview = `Short labs on how the system works.

${rows.join("")}
"lab 1" makes a directory for the first, and takes you there. If you are new
here, type "tour" first. It helps to keep the handout on show in a second login.
`;
  return [
    { path: `${INFO_DIRECTORY}>labs.info`, text: overview },
    ...handouts.map(({ name, text }) => ({ path: `${LAB_DIRECTORY}>${name}.info`, text })),
  ];
}
