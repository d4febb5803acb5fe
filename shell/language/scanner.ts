// The tokens of the command language. Only ; ( ) [ ] " white space, and | beside a bracket or semicolon are special.
import { StatusError } from "../../store/vocabulary/status.ts";
import { matchAt } from "../../store/vocabulary/text.ts";

/** How a text is read: for everything, or only for blanks and quotes, or not at all. */
export type Rescan = "full" | "tokens" | "none";

/** `;` also stands for a newline. */
export type Ending = ";" | ";|" | ";||" | ")" | "]" | "|]" | "end";

export type Token = { kind: "text"; text: string } | { kind: "blank" | "(" | Ending } | { kind: "["; rescan: Rescan };

const FULL = /([ \t\v\f\r]+)|(\|{0,2})\[|(;\|{0,2}|\|?\]|[()\n])|(\||[^ \t\n\v\f\r"[\];()|]+)/y;
const TOKENS_ONLY = /[ \t\n\v\f\r]+|([^ \t\n\v\f\r"]+)/y;

/** By the number of bars before the opening bracket. */
export const RESCAN_BY_BARS: readonly Rescan[] = ["full", "tokens", "none"];

export class Scanner {
  private readonly text: string;
  private readonly tokensOnly: boolean;
  private at = 0;

  constructor(text: string, tokensOnly = false) {
    this.text = text;
    this.tokensOnly = tokensOnly;
  }

  next(): Token {
    if (this.at >= this.text.length) return { kind: "end" };
    if (this.text[this.at] === '"') {
      const quoted = readQuoted(this.text, this.at);
      if (!quoted) throw new StatusError("unbalanced_quotes");
      this.at = quoted.end;
      return { kind: "text", text: quoted.text };
    }
    if (this.tokensOnly) {
      const [, text] = this.take(TOKENS_ONLY);
      return text ? { kind: "text", text } : { kind: "blank" };
    }
    const [, blank, bars, mark, text = ""] = this.take(FULL);
    if (blank) return { kind: "blank" };
    if (bars !== undefined) return { kind: "[", rescan: RESCAN_BY_BARS[bars.length] ?? "full" };
    if (mark) return { kind: mark === "\n" ? ";" : (mark as "(" | Ending) };
    return { kind: "text", text };
  }

  private take(pattern: RegExp): RegExpExecArray {
    const match = matchAt(pattern, this.text, this.at);
    if (!match) throw new Error("Every character begins a token.");
    this.at += match[0].length;
    return match;
  }
}

/** The string whose opening quote is at `start`, with its doubled quotes made single. Undefined if it never closes. */
export function readQuoted(source: string, start: number): { text: string; end: number } | undefined {
  for (let quote = source.indexOf('"', start + 1); quote >= 0; quote = source.indexOf('"', quote + 2)) {
    if (source[quote + 1] !== '"')
      return {
        text: source
          .slice(start + 1, quote)
          .split('""')
          .join('"'),
        end: quote + 1,
      };
  }
  return undefined;
}
