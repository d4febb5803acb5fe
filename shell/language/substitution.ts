// Putting arguments into text, as `do` and both versions of exec_com do it.
// Quotes in an argument are doubled once for each level of quoting around the place where it goes.
import { checkLineLength } from "./limits.ts";

/** As written after the ampersand: none, `q` to double quotes, or `r` to add a level of them. */
export type Quoting = "" | "q" | "r";

export class Substitution {
  text = "";
  /** How many quote characters stand for one here: 2 to the power of the depth. */
  private multiplier = 1;
  /** Text whose quotes have not yet been counted. */
  private unscanned = "";
  private endsRequoted = false;

  add(text: string): void {
    if (text === "") return;
    this.append(text);
    this.unscanned += text;
  }

  addArgument(argument: string, quoting: Quoting): void {
    if (quoting === "") return this.add(argument);
    this.followQuotes();
    const inner = quoting === "r" ? 2 * this.multiplier : this.multiplier;
    const pieces = argument.split('"');
    checkLineLength(this.text.length + argument.length + (pieces.length - 1) * (inner - 1));
    const doubled = pieces.join('"'.repeat(inner));
    if (quoting === "q") return this.append(doubled);
    const quote = '"'.repeat(this.multiplier);
    // Two requoted arguments side by side make one quoted string, or their quotes would read as a doubled one.
    if (this.endsRequoted) this.text = this.text.slice(0, -quote.length);
    this.append((this.endsRequoted ? "" : quote) + doubled + quote);
    this.endsRequoted = true;
  }

  addArguments(list: readonly string[], quoting: Quoting): void {
    list.forEach((argument, index) => {
      if (index > 0) this.add(" ");
      this.addArgument(argument, quoting);
    });
  }

  private append(text: string): void {
    checkLineLength(this.text.length + text.length);
    this.text += text;
    if (text !== "") this.endsRequoted = false;
  }

  /** A run of quotes that is a multiple of the multiplier opens levels; any other run closes them. */
  private followQuotes(): void {
    for (const [{ length }] of this.unscanned.matchAll(/"+/g)) {
      let left = length;
      if (left % this.multiplier === 0) {
        for (; left % (2 * this.multiplier) !== 0; this.multiplier *= 2) left -= this.multiplier;
      } else {
        while (left !== 0) {
          this.multiplier /= 2;
          left %= this.multiplier;
        }
      }
    }
    this.unscanned = "";
  }
}
