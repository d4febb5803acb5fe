// The variables and default arguments of one call of a version 2 exec_com. Its &on units share them.
import { fail, StatusError } from "../../../store/vocabulary/status.ts";
import { detached, requote } from "../../../store/vocabulary/text.ts";
import { ITEM_COST } from "../../language/limits.ts";
import type { Call, NameTest } from "../interpreter.ts";

const NAME_COLUMNS = 30;

const valueOf = (word: string | undefined): string | undefined =>
  word === "&undefined" || word === "&undef" ? undefined : word;
const costOf = (name: string, value: string | undefined): number =>
  value === undefined ? 0 : ITEM_COST + name.length + value.length;

export class Variables {
  /** The arguments, with defaults for those not given. */
  parameters: readonly (string | undefined)[];
  private readonly call: Call;
  private readonly values = new Map<string, string>();
  private defaultsCost = 0;

  constructor(call: Call) {
    this.call = call;
    this.parameters = call.args;
  }

  get(name: string): string | undefined {
    return this.values.get(name);
  }

  /** &set: names and values in turn. */
  assign(words: readonly string[]): void {
    if (words.length === 0) fail("noarg", "No arguments specified for &set.");
    if (words.length % 2 === 1) fail("wrong_no_of_args", `Missing last value; no value set for "${words.at(-1)}".`);
    for (let at = 0; at < words.length; at += 2) {
      const [name = "", value] = [words[at], valueOf(words[at + 1])];
      if (!/[^\d \t]/.test(name)) fail("bad_arg", `Invalid syntax in var name "${name}"; all white space and digits.`);
      this.call.budget.spend(costOf(name, value) - costOf(name, this.values.get(name)));
      if (value === undefined) this.values.delete(name);
      else this.values.set(detached(name), detached(value));
    }
  }

  /** &default. */
  setDefaults(words: readonly string[]): void {
    const { args, budget } = this.call;
    const cost = words.reduce((sum, word) => sum + costOf("", word), 0);
    budget.spend(cost - this.defaultsCost);
    this.defaultsCost = cost;
    this.parameters = [...args, ...words.slice(args.length).map(valueOf)];
  }

  /** &list_variables. */
  async *listing(words: readonly string[]): AsyncGenerator<string> {
    const tests: NameTest[] = [];
    const shown = new Set<"name" | "value">();
    for (let at = 0; at < words.length; at++) {
      const word = words[at] ?? "";
      const excludes = word === "&exclude" || word === "&ex";
      if (word === "&variable" || word === "&var") shown.add("name");
      else if (word === "&value" || word === "&val") shown.add("value");
      else {
        const pattern = excludes || word === "&match" ? words[++at] : word;
        if (pattern === undefined) throw new StatusError("noarg", `After ${word}.`);
        tests.push({ excludes, pattern });
      }
    }
    if (this.values.size === 0) yield "No variables set.";
    for (const name of await this.call.library.selectNames(this.values.keys(), tests)) {
      const value = requote(this.values.get(name) ?? "");
      if (shown.size === 1) yield shown.has("name") ? name : value;
      else yield `${name}  `.padEnd(NAME_COLUMNS) + value;
    }
  }
}
