// help and list_help. A command's page comes from its declaration, and any other from an info segment.
import { fill, glossary, pageWidth } from "../../machine/text/filling.ts";
import { compareText } from "../../machine/text/sorting.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { listEntries, readText } from "../../process/io/files.ts";
import { hintFor } from "../../shell/language/find-command.ts";
import { absolutePathname, entryNameOf, joinPath, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { type Command, command, commandText, type Context, type Family, flag, many, text } from "../framework/index.ts";
import { pageOf, renderPage } from "./page.ts";
import { INFO_DIRECTORY, LAB_DIRECTORY } from "./topics.ts";

const FIRST_COMMANDS: [string, string][] = [
  ["tour", "learn these by typing them, in ten minutes"],
  ["list", "show the segments of the working directory; list -all shows more"],
  ["print NAME", "show a segment"],
  ["edit NAME", "write or change one"],
  ["create_dir, change_wdir", "make a directory, and go there"],
  ["set_acl NAME r Person", "let someone read a segment"],
  ["who", "see who is logged in"],
  ["logout", "leave"],
];

const MORE_HELP: [string, string][] = [
  ["help NAME", "a command's page. In its examples, ! marks what you type"],
  ["list_help", "every command, by family"],
  ["list_help WORD", "the commands and topics that mention a word"],
];

async function topics(gates: Gates): Promise<[name: string, summary: string][]> {
  const found: [string, string][] = [];
  for (const { path } of await listEntries(gates, INFO_DIRECTORY, "**.info")) {
    found.push([entryNameOf(path).replace(/\.info$/, ""), (await readText(gates, path)).split("\n", 1)[0] ?? ""]);
  }
  return found;
}

async function overview({ gates, process }: Context): Promise<string> {
  const width = pageWidth(process.console.lineLength);
  const topicLines = (await topics(gates)).map(([name, summary]): [string, string] => [`help ${name}`, summary]);
  return [
    "Commands to begin with:",
    ...glossary(FIRST_COMMANDS, width),
    "",
    "More help:",
    ...glossary([...MORE_HELP, ...topicLines], width),
  ].join("\n");
}

/** An info segment by pathname, or else by name among the system's and then in the working directory. */
async function infoSegment({ gates, process }: Context, name: string): Promise<string | undefined> {
  const own = withSuffix(absolutePathname(name, process.workingDirectory), "info");
  const systems = [INFO_DIRECTORY, LAB_DIRECTORY].map((directory) => joinPath(directory, entryNameOf(own)));
  for (const path of /[<>]/.test(name) ? [own] : [...systems, own]) {
    const found = await unlessStatus(readText(gates, path), "noentry");
    if (found !== undefined) return found.trimEnd();
  }
  return undefined;
}

/** The commands describe the catalog that they are part of, so they are given it late. */
export function helpCommands(families: () => readonly Family[]): Command[] {
  const everyCommand = (): Command[] => families().flatMap(({ commands }) => commands);

  const help = command({
    names: ["help"],
    summary: "Describe a command or a topic.",
    notes: "A segment of your own called NAME.info, in the working directory or given by pathname, is a topic too.",
    args: {
      names: many(commandText, "Commands or topics. With none, the first steps are listed.", 0),
    },
    controls: { brief: flag("-brief -bf", "Give only the syntax and the control arguments' names.") },
    examples: [{ type: "help sbc -brief", shows: "set_bit_count, sbc: ..." }, "help access"],
    async run(context) {
      const { args, controls, process, print, attempt } = context;
      if (args.names.length === 0) await print(await overview(context));
      for (const [index, name] of args.names.entries()) {
        await attempt(async () => {
          const found = everyCommand().find(({ names }) => names.includes(name));
          const page = found
            ? renderPage(pageOf(found.declaration), pageWidth(process.console.lineLength), controls.brief)
            : await infoSegment(context, name);
          const advice = hintFor(name) ?? `"list_help ${name}" searches the pages.`;
          if (page === undefined)
            throw new WordedError("name_not_found", `No info segments found for ${name}. ${advice}`);
          await print(index > 0 ? `\n${page}` : page);
        });
      }
    },
  });

  const listHelp = command({
    names: ["list_help", "lh"],
    summary: "List the commands by family, or find those whose names or summaries mention a word.",
    args: { words: many(text, "Words to look for.", 0) },
    controls: {
      all: flag("-all -a", "Look in the whole of each page; with no word, list every summary."),
      brief: flag("-brief -bf", "Give only the names."),
    },
    examples: [{ type: "list_help quota", shows: "get_quota" }],
    async run({ args: { words }, controls, gates, process }) {
      const width = pageWidth(process.console.lineLength);
      if (words.length === 0 && !controls.all) {
        const listed = families().map(({ title, commands }) => {
          const names = commands.map(({ declaration }) => declaration.names[0]).sort(compareText);
          return [`${title}:`, ...fill(names.join(" "), width, "  ")].join("\n");
        });
        return listed.join("\n\n");
      }
      const pages = (await topics(gates)).map(([name, summary]) => ({ names: [name], summary, whole: "" }));
      for (const { declaration } of everyCommand()) {
        const { names, summary } = declaration;
        pages.push({
          names: [...names],
          summary,
          whole: controls.all ? renderPage(pageOf(declaration), Infinity) : "",
        });
        await process.checkpoint();
      }
      const found: [string, string][] = [];
      for (const { names, summary, whole } of pages) {
        const searched = `${names.join(" ")} ${summary} ${whole}`.toLowerCase();
        if (words.length === 0 || words.some((word) => searched.includes(word.toLowerCase())))
          found.push([names.join(", "), summary]);
        await process.checkpoint();
      }
      if (found.length === 0) throw new WordedError("name_not_found", `No info segments found for ${words.join(" ")}.`);
      found.sort(([one], [other]) => compareText(one, other));
      return (controls.brief ? found.map(([names]) => names) : glossary(found, width)).join("\n");
    },
  });

  return [help, listHelp];
}
