// White space within a line. String's own trim will not do: it would take a byte of UTF-8 for a no-break space.

export function isWhite(character: string | undefined): boolean {
  return character === " " || character === "\t" || character === "\v" || character === "\f" || character === "\r";
}

export function trimWhiteStart(text: string): string {
  let start = 0;
  while (isWhite(text[start])) start++;
  return text.slice(start);
}

export function trimWhiteEnd(text: string): string {
  let end = text.length;
  while (isWhite(text[end - 1])) end--;
  return text.slice(0, end);
}

export function trimWhite(text: string): string {
  return trimWhiteStart(trimWhiteEnd(text));
}
