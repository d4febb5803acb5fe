// where: which segment the search rules lead to, and by which rule.
import { formatMode } from "../../store/vocabulary/modes.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { command, commandText, type Context, flag, many } from "../framework/index.ts";

export const where = command({
  names: ["where", "wh"],
  summary: "Say which segment the search rules find for a name.",
  use: "both",
  args: { names: many(commandText, "Reference names, or entry points as segment$entry.") },
  controls: {
    all: flag("-all -a", "List every segment that any rule finds, with your access and the rule."),
    long: flag("-long -lg", "Give your access and the rule too.", ["-brief -bf", "Give only the pathname."]),
    entryPoint: flag("-entry_point -ep", "Look for the entry point of the same name too.", [
      "-segment -sm -file",
      "Take a $ as part of the name.",
    ]),
    quiet: flag("-inhibit_error -ihe", "Say nothing about a name that is not found.", [
      "-no_inhibit_error -nihe",
      "Report a name that is not found. This is the default.",
    ]),
  },
  examples: [{ type: "where ls", shows: ">system_library_standard>list" }],
  async run(context) {
    const { args, controls, gates, process, asFunction, attempt } = context;
    const long = controls.long ?? controls.all;
    if (asFunction && (long || controls.all))
      throw new StatusError("badopt", "The active function gives only one pathname.");
    const lines: string[] = [];
    const find = async (typed: string): Promise<void> => {
      const [name = "", symbol = controls.entryPoint ? name : ""] =
        controls.entryPoint === false ? [typed] : typed.split("$");
      const first = await unlessStatus(gates.search(name), "seg_not_found");
      if (first === undefined) throw new StatusError("seg_not_found", name);
      if (symbol !== "" && !(await unlessStatus(process.linker.findSymbol({ name, wantsProcedure: true }, symbol)))) {
        throw new StatusError("no_ext_sym", `${first}$${symbol}`);
      }
      if (!long && !controls.all) return void lines.push(symbol === "" ? first : `${first}$${symbol}`);
      const found = await findByEachRule(context, name);
      for (const { path, rule: by, mode } of controls.all
        ? found
        : found.filter((each) => each.path === first).slice(0, 1)) {
        lines.push(long ? `${path} (${mode}) Search rule "${by}"` : path);
      }
    };
    for (const typed of args.names) await attempt(() => (controls.quiet ? unlessStatus(find(typed)) : find(typed)));
    return lines.length > 0 ? lines.join(asFunction ? " " : "\n") : undefined;
  },
});

async function findByEachRule(
  { gates, process }: Context,
  name: string,
): Promise<{ path: string; rule: string; mode: string }[]> {
  const found = [];
  for (const each of await gates.searchRules()) {
    const directory = process.linker.searchRules.directoryFor(each);
    const path =
      each === "initiated_segments" ? (await gates.knownByName(name))?.path : directory && joinPath(directory, name);
    const status = path === undefined ? undefined : await unlessStatus(gates.status(path, true));
    if (status?.kind === "segment")
      found.push({ path: status.path, rule: each, mode: formatMode(status.mode, "segment") });
  }
  return found;
}
