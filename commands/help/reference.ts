// The command reference of the manual, in Markdown.
import type { Family } from "../framework/index.ts";
import { type Page, pageOf } from "./page.ts";

const escaped = (text: string): string => text.replace(/[\\`*_<>[\]|&]/g, "\\$&");
const block = (lines: string[]): string => ["```", ...lines, "```"].join("\n");
const list = (terms: [string, string][]): string =>
  terms.map(([term, help]) => `- \`${term}\`: ${escaped(help)}`).join("\n");

function referenceFileName({ title }: Family): string {
  return `${title.toLowerCase().replace(/\W+/g, "-")}.md`;
}

function describe(page: Page, repeatsNotes: boolean): string {
  return [
    `## ${escaped(page.names.join(", "))}`,
    escaped(page.summary),
    block(page.usage),
    list([...page.operands, ...page.controls]),
    ...(repeatsNotes
      ? []
      : page.notes.map((paragraph) => (/^ /m.test(paragraph) ? block([paragraph]) : escaped(paragraph)))),
    block(page.examples.flatMap(({ typed, shown }) => [...typed.map((line) => `! ${line}`), ...shown])),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** File names, and their texts. */
export function commandReference(families: readonly Family[]): Map<string, string> {
  const files = new Map<string, string>();
  const index = [
    "# Commands",
    "These pages are made from the commands' declarations by `npm run docs`; `help NAME` prints the same text. " +
      "In a syntax line, braces mark what may be left out and brackets the use as an active function. " +
      "In an example, `!` marks what is typed and `...` stands for any text.",
  ];
  for (const family of families) {
    const pages = family.commands.map(({ declaration }) => pageOf(declaration));
    // Notes that a run of commands share are printed with the first of them.
    const sections = pages.map((page, at) => describe(page, page.notes.join() === pages[at - 1]?.notes.join()));
    files.set(referenceFileName(family), `${[`# ${family.title}`, ...sections].join("\n\n")}\n`);
    index.push(
      `**[${family.title}](${referenceFileName(family)})**: ${escaped(pages.map(({ names }) => names[0]).join(", "))}`,
    );
  }
  return files.set("README.md", `${index.join("\n\n")}\n`);
}
