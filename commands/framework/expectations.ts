// What a command's next argument could be, for Tab.
import type { Expectation } from "../../process/io/console.ts";
import type { Declaration } from "./declaration.ts";
import { findControl, looksLikeControl } from "./parse-arguments.ts";

export function expectationAfter(declaration: Declaration, typed: readonly string[]): Expectation {
  const forms = Object.values(declaration.controls ?? {}).flat();
  const controls = forms.map(({ spellings }) => spellings.split(" ")[0] ?? "");
  const takesValue = (argument = ""): boolean => findControl(declaration, argument)?.[1].valueSyntax !== undefined;
  if (takesValue(typed.at(-1)))
    return { controls, words: findControl(declaration, typed.at(-1) ?? "")?.[1].kind?.completions };

  let position = typed.filter((argument, at) => !looksLikeControl(argument) && !takesValue(typed[at - 1])).length;
  for (const { kinds, most, takesRest } of Object.values(declaration.args ?? {})) {
    // Only the first word of a command line is a command.
    if (position < most)
      return { controls, words: takesRest && position > 0 ? undefined : kinds[position % kinds.length]?.completions };
    position -= most;
  }
  return { controls };
}
