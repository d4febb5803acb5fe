// A command's help page, made from its declaration. The same sections serve the terminal and the manual.
import { fill, glossary } from "../../machine/text/filling.ts";
import { textFromUnicode } from "../../store/vocabulary/text.ts";
import { type Declaration, syntaxOf } from "../framework/index.ts";

export const EXAMPLE_CONVENTIONS =
  "Examples are typed by Alice.Demo in her home directory, which holds the segments memo (hello) and poem (red, green, " +
  'blue) and the empty directory notes. "!" marks what is typed, and all that it prints follows. "..." stands for what ' +
  "varies, such as a time, or alone on a line for lines left out.";

export interface Page {
  names: readonly string[];
  summary: string;
  usage: string[];
  /** Each is a term and what it means. */
  operands: [string, string][];
  controls: [string, string][];
  notes: string[];
  examples: { typed: string[]; shown: string[] }[];
}

export function pageOf(declaration: Declaration): Page {
  const { names, summary, notes = "", use = "command", args = {}, controls = {}, examples } = declaration;
  const syntax = syntaxOf(declaration);
  return {
    names,
    summary,
    usage: [...(use === "function" ? [] : [syntax]), ...(use === "command" ? [] : [`[${syntax}]`])],
    operands: Object.entries(args)
      .filter(([, { help }]) => help !== "")
      .map(([name, { help, kinds }]) => [kinds.length > 1 ? name.replace("_", " ") : name, help]),
    controls: Object.values(controls)
      .flat()
      .map(({ spellings, valueSyntax, help }) => [
        [spellings.replaceAll(" ", ", "), valueSyntax].filter(Boolean).join(" "),
        help,
      ]),
    notes: notes.split("\n\n").filter(Boolean),
    examples: examples.map(({ type, shows }) => ({ typed: type.split("\n"), shown: shows.split("\n") })),
  };
}

/** Lines under a title, or nothing if there are no lines. */
export const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [`${title}:`, ...lines] : []);

/** Joins groups of lines, with an empty line between them. */
export function paragraphs(groups: string[][]): string {
  return groups.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

export function renderPage(page: Page, width: number, brief = false): string {
  const opening = [
    fill(`${page.names.join(", ")}: ${page.summary}`, width),
    section(
      "Syntax",
      page.usage.map((line) => `  ${line}`),
    ),
  ];
  const details = [
    section("Arguments", glossary(page.operands, width)),
    section("Control arguments", glossary(page.controls, width)),
    // A paragraph that is indented is laid out already.
    ...page.notes.map((paragraph) => (/^ /m.test(paragraph) ? paragraph.split("\n") : fill(paragraph, width))),
    section(
      page.examples.length > 1 ? "Examples" : "Example",
      page.examples.flatMap(({ typed, shown }, index) => [
        ...(index > 0 ? [""] : []),
        ...typed.map((line) => `! ${line}`),
        ...shown.map((line) => `  ${line}`.trimEnd()),
      ]),
    ),
  ];
  const controlNames = section(
    "Control arguments",
    page.controls.length > 0 ? fill(page.controls.map(([term]) => term.split(",")[0]).join(" "), width, "  ") : [],
  );
  return textFromUnicode(paragraphs([...opening, ...(brief ? [controlNames] : details)]));
}
