// The labs' handouts are pages of the manual. This sets them as info segments, so that there is one text of each.
// It knows the Markdown that they use: headings, paragraphs, lists, code blocks, links and comments.
import { fill } from "../../machine/text/filling.ts";
import type { SystemFile } from "../../process/library.ts";
import { INFO_DIRECTORY, LAB_DIRECTORY } from "../help/topics.ts";

const WIDTH = 76;

function setProse(paragraph: string): string {
  const plain = paragraph
    .replace(/\[([^\]]+)\]\([^)]+\)/g, "$1")
    .replaceAll("**", "")
    .replaceAll("`", '"');
  const [, level, heading = ""] = /^(#+) (.*)/.exec(plain) ?? [];
  if (level) return level === "#" ? heading : heading.toUpperCase();
  const items = plain.split(/\n(?=- |\d+\. )/).flatMap((item) => {
    const [marker = ""] = /^(- |\d+\. )/.exec(item) ?? [];
    return fill(item.slice(marker.length), WIDTH, marker);
  });
  return items.join("\n");
}

/** A terminal shows errors as it shows other output, so the handout does too. */
function setCode(block: string): string {
  const lines = block.trimEnd().split("\n").slice(1, -1);
  return lines.map((line) => `  ${line.replace(/^! /, "  ")}`).join("\n");
}

export function infoFromMarkdown(markdown: string): string {
  const parts = markdown.replace(/<!--[^]*?-->/g, "").split(/^(```[^]*?^```)$/m);
  const blocks = parts.flatMap((part, index) =>
    index % 2 === 1 ? [setCode(part)] : part.split(/\n{2,}/).map((paragraph) => setProse(paragraph.trim())),
  );
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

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
