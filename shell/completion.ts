// Tab completion of commands, control arguments and pathnames. It sees only what the user's gates show.
import type { Gates } from "../process/gates/gates.ts";
import type { Completion, Expectation } from "../process/io/console.ts";
import type { Completable, ProcessView } from "../process/view.ts";
import type { EntryStatus } from "../store/vocabulary/entry-status.ts";
import { EXECUTE } from "../store/vocabulary/modes.ts";
import { absolutePathname, entryNameOf, MAX_NAME_LENGTH } from "../store/vocabulary/pathnames.ts";
import { unlessStatus } from "../store/vocabulary/status.ts";
import { requote } from "../store/vocabulary/text.ts";

/** More than anyone reads, and it bounds the work in a huge directory. */
const MAX_CANDIDATES = 1000;

export function completeLine(process: ProcessView, beforeCursor: string): Promise<Completion | undefined> {
  return unlessStatus(complete(process, beforeCursor));
}

async function complete(process: ProcessView, line: string): Promise<Completion | undefined> {
  const command = currentCommand(line);
  if (command === undefined) return undefined;
  const typed = command.split(/[\s()]+/);
  const word = typed.pop() ?? "";
  const [name, ...args] = typed.filter(Boolean);
  const builtIn = name === undefined ? undefined : await builtInCalled(process, name);
  const { controls, words }: Expectation =
    name === undefined ? { controls: [], words: "commands" } : (builtIn?.expects?.(args) ?? { controls: [] });
  const fitting = (choices: readonly string[]): string[] =>
    choices.filter((each) => each.startsWith(word)).map((each) => `${each} `);

  let candidates: string[];
  if (word.startsWith("-")) candidates = fitting(controls);
  else if (Array.isArray(words)) candidates = fitting(words);
  else if (words === "commands" && !/[<>]/.test(word)) {
    const others = await builtIn?.otherNames?.(process.uninterruptedGates(), word);
    candidates = [...(await commandNames(process, word)), ...fitting(others ?? [])];
  } else candidates = await pathnames(process, word);
  return { start: line.length - word.length, candidates: [...new Set(candidates)].sort() };
}

/** The innermost unfinished command, with each finished quotation or active string as one word. Undefined inside quotes. */
function currentCommand(line: string): string | undefined {
  const unquoted = line.replace(/"[^"]*"/g, "?");
  if (unquoted.includes('"')) return undefined;
  const enclosing: string[] = [];
  let command = "";
  for (const [token] of unquoted.matchAll(/;\|*|[[\]]|[^;[\]]+/g)) {
    if (token === "[") enclosing.push(command);
    if (token === "]") command = `${enclosing.pop() ?? command}?`;
    else command = /^[;[]/.test(token) ? "" : command + token;
  }
  return command;
}

async function builtInCalled(process: ProcessView, name: string): Promise<Completable | undefined> {
  const path = await unlessStatus(process.uninterruptedGates().search(name));
  return path === undefined ? undefined : process.builtIns.get(entryNameOf(path));
}

async function namesIn(process: ProcessView, directory: string, prefix: string): Promise<[string, EntryStatus][]> {
  const found: [string, EntryStatus][] = [];
  if (/[*?]/.test(prefix)) return found;
  const starName = `${prefix.slice(0, MAX_NAME_LENGTH - 3).replace(/\.$/, "")}**`;
  for (let after: number | undefined = 0; after !== undefined && found.length < MAX_CANDIDATES;) {
    const step: Awaited<ReturnType<Gates["list"]>> | undefined = await unlessStatus(
      process.uninterruptedGates().list(directory, starName, after),
    );
    for (const entry of step?.entries ?? []) {
      // One name for each entry, so that its added names do not make a choice of it.
      const name = entry.names.find((each) => each.startsWith(prefix));
      if (name !== undefined) found.push([name, entry]);
    }
    after = step?.next;
  }
  return found;
}

async function commandNames(process: ProcessView, prefix: string): Promise<string[]> {
  const names: string[] = [];
  for (const rule of await process.uninterruptedGates().searchRules()) {
    const directory = process.linker.searchRules.directoryFor(rule);
    for (const [name, entry] of directory === undefined ? [] : await namesIn(process, directory, prefix)) {
      // By convention a name that ends in an underscore is a subroutine's.
      if (entry.kind === "segment" && entry.mode & EXECUTE && !name.endsWith("_")) names.push(`${name} `);
    }
  }
  return names;
}

async function pathnames(process: ProcessView, word: string): Promise<string[]> {
  const route = word.slice(0, Math.max(word.lastIndexOf(">"), word.lastIndexOf("<")) + 1);
  const directory = absolutePathname(route.length > 1 ? route.replace(/>$/, "") : route, process.workingDirectory);
  const candidates: string[] = [];
  for (const [name, entry] of await namesIn(process, directory, word.slice(route.length))) {
    const target =
      entry.kind === "link" ? await unlessStatus(process.uninterruptedGates().status(entry.path, true)) : entry;
    const typed = /[;()[\]"]/.test(name) ? requote(name) : name;
    candidates.push(route + typed + (target?.kind === "directory" ? ">" : " "));
  }
  return candidates;
}
