// `${name}` in a transcript: facts about its users, and what its steps have remembered. `$${` is a plain `${`.
import type { Answer } from "../api.ts";
import { ScriptError } from "./file.ts";
import { type Pattern, visible, WILDCARD } from "./match.ts";
import type { Step } from "./parse.ts";

/** A shorter value may turn up in a line by chance. */
const MIN_RECOGNISED_LENGTH = 10;

export class Variables {
  private readonly values = new Map<string, string>();
  private readonly remembered = new Set<string>();

  remember(name: string, value: string): void {
    this.remembered.add(name);
    this.values.set(name, value);
  }

  describeUser(role: string, user: string): void {
    const [person = "", project = ""] = user.split(".");
    this.values.set(role, user);
    this.values.set(`${role}.person`, person);
    this.values.set(`${role}.project`, project);
    this.values.set(`${role}.home`, `>user_dir_dir>${project}>${person}`);
  }

  expand(text: string, line: number): string {
    return text.replace(/\$\$\{|\$\{([\w.-]*)\}/g, (written, name: string | undefined) => {
      const value = name === undefined ? "${" : this.values.get(name);
      if (value === undefined)
        throw new ScriptError(line, `${written} has no value. For plain text, write $${written}.`);
      return value;
    });
  }

  patternsOf({ expected }: Step, stream: keyof Answer): Pattern[] {
    return expected
      .filter((line) => line.stream === stream)
      .map(({ text, source }) => this.pattern(text, source.number));
  }

  /** Dots in a value are only dots. */
  private pattern(text: string, line: number): Pattern {
    if (text.trim() === WILDCARD) return undefined;
    return text.split(WILDCARD).map((piece) => visible(this.expand(piece, line)));
  }

  /** How a line that was printed is written down, without the parts that are bound to differ next time. */
  expectationFor(printed: string): string {
    let text = printed.replaceAll("${", () => "$${").replace(/^r \d\d:\d\d [\d.]+ \d+/, `r ${WILDCARD}`);
    for (const name of this.remembered) {
      const value = this.values.get(name)!;
      if (value.length >= MIN_RECOGNISED_LENGTH) text = text.replaceAll(value, () => `\${${name}}`);
    }
    return text;
  }
}
