// Putting arguments into text, as `do` and both versions of exec_com do it.
// Quotes in an argument are doubled once for each level of quoting around the place where it goes.
import { TextBuilder } from "../../store/vocabulary/text.ts";
import { checkLineLength } from "./limits.ts";

/** As written after the ampersand: none, `q` to double quotes, or `r` to add a level of them. */
export type Quoting = "" | "q" | "r";

export class Substitution {
  private readonly made = new TextBuilder();
  /** How many quote characters stand for one here: 2 to the power of the depth. */
  private multiplier = 1;
  /** Text whose quotes have not yet been counted. */
  private unscanned = new TextBuilder();
  /** The quote that ends the text, if it ends with a requoted argument. */
  private closingQuote = "";

  get text(): string {
    return this.made.text + this.closingQuote;
  }

  get length(): number {
    return this.made.length + this.closingQuote.length;
  }

  add(text: string): void {
    if (text === "") return;
    this.append(text);
    this.unscanned.add(text);
  }

  addArgument(argument: string, quoting: Quoting): void {
    if (quoting === "") return this.add(argument);
    this.followQuotes();
    const inner = quoting === "r" ? 2 * this.multiplier : this.multiplier;
    const pieces = argument.split('"');
    checkLineLength(this.length + argument.length + (pieces.length - 1) * (inner - 1));
    const doubled = pieces.join('"'.repeat(inner));
    if (quoting === "q") return this.append(doubled);
    const quote = '"'.repeat(this.multiplier);
    // Two requoted arguments side by side make one quoted string, or their quotes would read as a doubled one.
    const opening = this.closingQuote === "" ? quote : "";
    this.closingQuote = "";
    this.append(opening + doubled);
    this.closingQuote = quote;
    checkLineLength(this.length);
  }

  addArguments(list: readonly string[], quoting: Quoting): void {
    list.forEach((argument, index) => {
      if (index > 0) this.add(" ");
      this.addArgument(argument, quoting);
    });
  }

  private append(text: string): void {
    checkLineLength(this.length + text.length);
    if (text === "") return;
    this.made.add(this.closingQuote + text);
    this.closingQuote = "";
  }

  /** A run of quotes that is a multiple of the multiplier opens levels; any other run closes them. */
  private followQuotes(): void {
    for (const [{ length }] of this.unscanned.text.matchAll(/"+/g)) {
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
    this.unscanned = new TextBuilder();
  }
}
