// Writes the command reference of the manual, in Markdown, from the same pages that help prints.
import type { Family } from "../framework/index.ts";
import { EXAMPLE_CONVENTIONS, type Page, pageOf } from "./page.ts";

const escaped = (text: string): string => text.replace(/[\\`*_<>[\]|&]/g, "\\$&");
const block = (lines: string[]): string => ["```", ...lines, "```"].join("\n");
const list = (terms: [string, string][]): string =>
  terms.map(([term, help]) => `- \`${term}\`: ${escaped(help)}`).join("\n");

function referenceFileName({ title }: Family): string {
  return `${title.toLowerCase().replace(/\W+/g, "-")}.md`;
}

function describe(page: Page): string {
  return [
    `## ${escaped(page.names.join(", "))}`,
    escaped(page.summary),
    block(page.usage),
    list([...page.operands, ...page.controls]),
    ...page.notes.map((paragraph) => (/^ /m.test(paragraph) ? block([paragraph]) : escaped(paragraph))),
    block(
      page.examples.flatMap(({ typed, shown }, index) => [
        ...(index > 0 ? [""] : []),
        ...typed.map((line) => `! ${line}`),
        ...shown,
      ]),
    ),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** Gives the text of each file of the reference, by the file's name. */
export function commandReference(families: readonly Family[]): Map<string, string> {
  const files = new Map<string, string>();
  const index = [
    "# Commands",
    "These pages are made from the commands' declarations by `npm run docs`; `help NAME` prints the same text. " +
      "In a syntax line, braces mark what may be left out and brackets the use as an active function. " +
      EXAMPLE_CONVENTIONS,
  ];
  for (const family of families) {
    const pages = family.commands.map(({ declaration }) => pageOf(declaration));
    files.set(referenceFileName(family), `${[`# ${family.title}`, ...pages.map(describe)].join("\n\n")}\n`);
    index.push(
      `**[${family.title}](${referenceFileName(family)})**: ${escaped(pages.map(({ names }) => names[0]).join(", "))}`,
    );
  }
  return files.set("README.md", `${index.join("\n\n")}\n`);
}
