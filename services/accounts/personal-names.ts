// People's own names, in Unicode, and whether two spellings could be of one name.

/** Latin letters that are not a plain letter with a mark. */
const SPELLINGS = new Map(
  "ß:ss æ:ae Æ:Ae œ:oe Œ:Oe ø:o Ø:O ł:l Ł:L đ:d Đ:D ð:d Ð:D þ:th Þ:Th ı:i"
    .split(" ")
    .map((pair) => pair.split(":") as [string, string]),
);

export function withoutAccents(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\0-\x7f]/g, (letter) => SPELLINGS.get(letter) ?? letter);
}

/** In lower case and without accents. They are sorted, since rosters differ in which part of a name comes first. */
export function wordsOfName(fullName: string): string[] {
  const plain = withoutAccents(fullName).toLowerCase().replace(/['’]/g, "");
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).toSorted();
}

/** Ann and Annie, Jon and John, and Muller and Mueller are alike. Jan and Ian are too short to say so. */
function wordsAreAlike(one: string, other: string): boolean {
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  if (short === long || (short.length >= 3 && long.startsWith(short))) return true;
  let agreed = 0;
  while (short[agreed] === long[agreed]) agreed++;
  return long.length >= 4 && [agreed, agreed + 1].some((rest) => short.slice(rest) === long.slice(agreed + 1));
}

/** How much of the shorter name is in the other. A name that is not known contradicts none. */
export function likeness(one: readonly string[], other: readonly string[]): "whole" | "part" | "none" {
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  const found = short.filter((word) => long.some((each) => wordsAreAlike(word, each)));
  return found.length === short.length ? "whole" : found.length > 0 ? "part" : "none";
}
