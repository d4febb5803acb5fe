// PL/I's string operations. Each takes time in proportion to its arguments' lengths, whatever they hold.

const CHARACTER_CODES = 512;

export function reverse(text: string): string {
  return Buffer.from(text, "utf16le").reverse().swap16().toString("utf16le");
}

/** The position, from 1, of the first occurrence; 0 if there is none or `sought` is empty. */
export function index(text: string, sought: string): number {
  // The engine's own search can take the product of the two lengths, so a long pattern gets Knuth-Morris-Pratt.
  if (sought.length < 32) return sought === "" ? 0 : text.indexOf(sought) + 1;
  const fallback = new Int32Array(sought.length + 1);
  const extend = (matched: number, code: number): number => {
    while (matched > 0 && sought.charCodeAt(matched) !== code) matched = fallback[matched] ?? 0;
    return sought.charCodeAt(matched) === code ? matched + 1 : 0;
  };
  for (let at = 1; at < sought.length; at++) fallback[at + 1] = extend(fallback[at] ?? 0, sought.charCodeAt(at));
  for (let at = 0, matched = 0; at < text.length; at++) {
    matched = extend(matched, text.charCodeAt(at));
    if (matched === sought.length) return at - matched + 2;
  }
  return 0;
}

export function lastIndex(text: string, sought: string): number {
  const fromEnd = index(reverse(text), reverse(sought));
  return fromEnd && text.length - fromEnd - sought.length + 2;
}

/** The position, from 1, of the first (or last) character that is, or is not, in `set`; 0 if there is none. */
export function scan(text: string, set: string, wanted: "in" | "not in", from: "left" | "right"): number {
  const members = new Uint8Array(CHARACTER_CODES);
  for (let at = 0; at < set.length; at++) members[set.charCodeAt(at)] = 1;
  const step = from === "left" ? 1 : -1;
  for (let at = from === "left" ? 0 : text.length - 1; at >= 0 && at < text.length; at += step) {
    if ((members[text.charCodeAt(at)] === 1) === (wanted === "in")) return at + 1;
  }
  return 0;
}

/** The text before, of and after a match at `position`. With no match, all of it is before. */
export function splitAt(text: string, position: number, length: number): [string, string, string] {
  if (position === 0) return [text, "", ""];
  return [
    text.slice(0, position - 1),
    text.slice(position - 1, position - 1 + length),
    text.slice(position - 1 + length),
  ];
}

export function collatingSequence(length = CHARACTER_CODES): string {
  return String.fromCharCode(...Array(length).keys());
}

/** Where `old` is longer than `replacements`, its further characters become blanks. */
export function translate(text: string, replacements: string, old = collatingSequence()): string {
  const table = Uint16Array.from(Array(CHARACTER_CODES).keys());
  for (let at = old.length - 1; at >= 0; at--) table[old.charCodeAt(at)] = (replacements[at] ?? " ").charCodeAt(0);
  const codes = new Uint16Array(text.length);
  for (let at = 0; at < text.length; at++) codes[at] = table[text.charCodeAt(at)] ?? 0;
  return Buffer.from(codes.buffer).toString("utf16le");
}
