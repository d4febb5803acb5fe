// help and list_help. The pages of commands and subroutines come from their declarations, and others from segments.
import { fill, glossary, pageWidth } from "../../machine/text/filling.ts";
import { compareText } from "../../machine/text/sorting.ts";
import type { Gates } from "../../process/gates/gates.ts";
import type { ProcessView } from "../../process/view.ts";
import { hintFor } from "../../shell/language/find-command.ts";
import { fail, unlessStatus } from "../../store/vocabulary/status.ts";
import { flag } from "../framework/controls.ts";
import { type Command, command, type Family } from "../framework/index.ts";
import { commandText, many, text } from "../framework/operands.ts";
import { EXAMPLE_CONVENTIONS, pageOf, paragraphs, renderPage, section } from "./page.ts";
import { SUBROUTINE_TOPICS } from "./subroutines.ts";
import {
  INFO_DIRECTORY,
  infoNames,
  infoSegment,
  infoTopics,
  LAB_DIRECTORY,
  MANUAL_PARTS,
  manualPages,
  manualTopic,
  type Topic,
} from "./topics.ts";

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
  ["help ioa_", "a subroutine's page; help hcs_$initiate, one entry's"],
  ["list_help", "every command, by family"],
  ["list_help WORD", "the commands, subroutines and topics that mention a word"],
];

async function overview(gates: Gates, width: number): Promise<string> {
  const topics = (await infoTopics(gates)).map(({ names, summary }): [string, string] => [`help ${names[0]}`, summary]);
  const pages = await manualPages(gates);
  const parts = MANUAL_PARTS.map((part): [string, string] => {
    return [part, pages.flatMap((page) => (page.part === part ? page.name : [])).join(" ")];
  });
  return paragraphs([
    section("Commands to begin with", glossary(FIRST_COMMANDS, width)),
    section("More help", glossary([...MORE_HELP, ...topics], width)),
    section("Pages of the manual, as in help rings", pages.length > 0 ? glossary(parts, width) : []),
    fill(EXAMPLE_CONVENTIONS, width),
  ]);
}

function commandTopic({ declaration }: Command): Topic {
  const { names, summary } = declaration;
  return { names, summary, page: (width, brief) => renderPage(pageOf(declaration), width, brief) };
}

/** The page for a name that is not a command's, unless it is in the manual. */
async function infoOrSubroutine(
  process: ProcessView,
  name: string,
  brief: boolean,
  isInManual: boolean,
): Promise<string | undefined> {
  const subroutine = SUBROUTINE_TOPICS.find(({ names }) => names.includes(name));
  // The system's own pages do not depend on access to the working directory, nor on names that would fit in it.
  const info = subroutine || isInManual ? unlessStatus(infoSegment(process, name)) : infoSegment(process, name);
  return (await info) ?? subroutine?.page(pageWidth(process.console.lineLength), brief);
}

/** A name is first a command's, then an info segment's, then a subroutine's, and last that of a page of the manual. */
async function pageFor(process: ProcessView, commands: Command[], name: string, brief: boolean): Promise<string> {
  const width = pageWidth(process.console.lineLength);
  // As on Multics, the suffix gi asks for general information where the bare name means something else.
  const pageName = name.replace(/\.gi$/, "").replaceAll("-", "_");
  const inManual = (await manualPages(process.gates)).find((page) => page.name === pageName);
  const named = commands.find(({ names }) => names.includes(name));
  const first = await (named
    ? commandTopic(named).page(width, brief)
    : infoOrSubroutine(process, name, brief, !!inManual));
  if (!inManual) {
    if (first !== undefined) return first;
    const advice = hintFor(name) ?? `"list_help ${name}" searches the pages.`;
    fail("name_not_found", `No info segments found for ${name}. ${advice}`);
  }
  const topic = await manualTopic(process, inManual);
  if (first === undefined) return topic.page(width, brief);
  // An info segment introduces the users' page of its name. The other parts are written for other readers.
  if (!named && !brief && inManual.part === "using") return `${first}\n\n${await topic.page(width, brief)}`;
  return [first, "", ...fill(`See also "help ${pageName}.gi". ${topic.summary}`, width)].join("\n");
}

/** Entries are offered only after a dollar sign, since there are hundreds. */
async function topicNames(gates: Gates, prefix: string): Promise<string[]> {
  const subroutines = SUBROUTINE_TOPICS.flatMap(({ names }) => names);
  return [
    ...subroutines.filter((name) => name.includes("$") === prefix.includes("$")),
    ...(await infoNames(gates, INFO_DIRECTORY)),
    ...(await infoNames(gates, LAB_DIRECTORY)),
    ...(await manualPages(gates)).map(({ name }) => (prefix.includes("-") ? name.replaceAll("_", "-") : name)),
  ];
}

/** The commands describe the catalog that they are part of, so they are given it late. */
export function helpCommands(families: () => readonly Family[]): Command[] {
  const everyCommand = (): Command[] => families().flatMap(({ commands }) => commands);

  const help = command({
    names: ["help"],
    summary: "Describe a command, a subroutine or a topic.",
    notes:
      "Each page of the manual is a topic, whose name may have underscores or hyphens. Where a command or another topic has the same name, NAME.gi is the page. " +
      "A segment of your own called NAME.info, in the working directory or given by pathname, is a topic too.",
    args: {
      names: many(
        commandText,
        "Commands, subroutines, entries such as hcs_$initiate, or topics. With none, the first steps are listed.",
        0,
      ),
    },
    controls: {
      brief: flag(
        "-brief -bf",
        "Give only the syntax and the control arguments' names, or a subroutine's entries, or a page's headings.",
      ),
    },
    examples: [
      {
        type: "help print_wdir -brief",
        shows: `print_wdir, pwd: Give the pathname of the working directory, or of those that
change_wdir remembers.

Syntax:
  print_wdir {locations} {-control_args}
  [print_wdir {locations} {-control_args}]

Control arguments:
  -header -no_header`,
      },
    ],
    async run({ args, controls, gates, process, print, attempt }) {
      if (args.names.length === 0) await print(await overview(gates, pageWidth(process.console.lineLength)));
      for (const [index, name] of args.names.entries()) {
        await attempt(async () => {
          const page = await pageFor(process, everyCommand(), name, controls.brief ?? false);
          await print(index > 0 ? `\n${page}` : page);
        });
      }
    },
  });

  const listHelp = command({
    names: ["list_help", "lh"],
    summary:
      "List the commands by family, or find the commands, subroutines and topics whose names or summaries mention a word.",
    args: { words: many(text, "Words to look for.", 0) },
    controls: {
      all: flag("-all -a", "Look in the whole of each page; with no word, list every summary."),
      brief: flag("-brief -bf", "Give only the names."),
    },
    examples: [{ type: "list_help hexadecimal", shows: "  hexadecimal, hex  Write numbers in hexadecimal." }],
    async run({ args: { words }, controls, gates, process }) {
      const width = pageWidth(process.console.lineLength);
      if (words.length === 0 && !controls.all) {
        const listed = families().map(({ title, commands }) => {
          const names = commands.map(({ declaration }) => declaration.names[0]).sort(compareText);
          return [`${title}:`, ...fill(names.join(" "), width, "  ")].join("\n");
        });
        return listed.join("\n\n");
      }
      const topics = [...everyCommand().map(commandTopic), ...SUBROUTINE_TOPICS, ...(await infoTopics(gates))];
      for (const page of await manualPages(gates)) topics.push(await manualTopic(process, page));
      const found: [string, string][] = [];
      for (const topic of topics) {
        const { names, summary } = topic;
        const whole = controls.all && words.length > 0 ? await topic.page(width, false) : "";
        const searched = `${names.join(" ")} ${summary} ${whole.replace(/\s+/g, " ")}`.toLowerCase();
        if (words.length === 0 || words.some((word) => searched.includes(word.toLowerCase())))
          found.push([names.join(", "), summary]);
        await process.checkpoint();
      }
      if (found.length === 0) fail("name_not_found", `No info segments found for ${words.join(" ")}.`);
      found.sort(([one], [other]) => compareText(one, other));
      return (controls.brief ? found.map(([names]) => names) : glossary(found, width)).join("\n");
    },
  });

  return [{ ...help, otherNames: topicNames }, listHelp];
}
