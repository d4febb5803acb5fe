// What the pl1 command asks of the compiler and what it gets, as plain data that can pass between threads.

import { batched } from "../../machine/text/lines.ts";
import type { WordArray } from "../../store/vocabulary/words.ts";
import type { Compilation } from "./compile.ts";
import { MAX_LISTING_CHARACTERS } from "./limits.ts";
import { listing, type ListingLevel } from "./listing.ts";

export interface Source {
  name: string;
  text: string;
  prefixes: string[] | undefined;
  level: ListingLevel | undefined;
}

export interface Products {
  messages: { severity: number; heading: string; whole: string }[];
  /** In pieces, of which there are none unless a listing was asked for. */
  listing: Iterable<string>;
  object: WordArray | undefined;
}

export function productsOf(compilation: Compilation, level: ListingLevel | undefined): Products {
  function* lines(): Generator<string> {
    let length = 0;
    for (const line of level ? listing(compilation, level) : []) {
      if ((length += line.length + 1) > MAX_LISTING_CHARACTERS)
        return yield `The rest is left out: a listing may have ${MAX_LISTING_CHARACTERS} characters.\n`;
      yield `${line}\n`;
    }
  }
  const messages = compilation.diagnostics.map((each) => ({
    severity: each.severity,
    heading: each.heading,
    whole: each.describe(),
  }));
  return { messages, listing: batched(lines()), object: compilation.object };
}
