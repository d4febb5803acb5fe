// The star convention. `?` is one character and `*` any run of characters within a component; `**` is any run at
// all, and as a whole component any number of components, even none.
// Matching tracks every position that the pattern can have reached, so its time is the product of the two lengths.
// A pattern much longer than the name cannot match it, and is not looked at further.
import { StatusError } from "./status.ts";

const COMPONENTS = ".**";
/** Between two characters of a pattern that each need one of the name, there is at most `**.**`. */
const MOST_PER_CHARACTER = 6;

export function isStarName(name: string): boolean {
  return /[*?]/.test(name);
}

export function checkStarName(starName: string): void {
  if (starName === "" || starName.includes("***")) throw new StatusError("badstar", starName);
}

/** Whether a star name matches every possible name, as `**` and `*.**` do. */
export function matchesEverything(starName: string): boolean {
  return starName.includes("**") && /^(\.\*\*)?(\.\*(\.\*\*)?)?$/.test(dotted(starName));
}

/** With a dot before every component, "no components" is simply no text. A run of `**` components is as good as one. */
function dotted(starName: string): string {
  let text = `.${starName}`;
  for (let before; text !== before;) [before, text] = [text, text.replace(/(?:\.\*\*(?=\.|$)){2,1000}/g, COMPONENTS)];
  return text;
}

/** Compiles a star name once, for use on many names. */
export function starMatcher(starName: string): (name: string) => boolean {
  checkStarName(starName);
  if (!isStarName(starName)) return (name) => name === starName;
  if (matchesEverything(starName)) return () => true;
  const pattern = dotted(starName);
  let tokens: string[] | undefined;
  return (name) => {
    const text = `.${name}`;
    if (pattern.length > MOST_PER_CHARACTER * (text.length + 1)) return false;
    tokens ??= pattern.match(/\.\*\*(?=\.|$)|\*\*|[^]/g)!;
    let reached: Uint8Array = new Uint8Array(text.length + 1).fill(1, 0, 1);
    for (const token of tokens) {
      reached = advance(reached, token, text);
      if (!reached.includes(1)) return false;
    }
    return reached[text.length] === 1;
  };
}

function advance(before: Uint8Array, token: string, text: string): Uint8Array {
  const after = new Uint8Array(before.length);
  let running = false;
  for (let at = 0; at <= text.length; at++) {
    const character = text[at];
    const atBoundary = character === "." || character === undefined;
    if (token === COMPONENTS) {
      running ||= before[at] === 1 && atBoundary;
      if (running && atBoundary) after[at] = 1;
    } else if (token === "*" || token === "**") {
      running ||= before[at] === 1;
      if (running) after[at] = 1;
      if (token === "*" && atBoundary) running = false;
    } else if (before[at] === 1 && (token === "?" ? !atBoundary : token === character)) {
      after[at + 1] = 1;
    }
  }
  return after;
}
