// Changing case. Only ASCII letters change: any other character may be a byte of UTF-8.

const NOT_ASCII = /[^\0-\x7f]/;
const LETTERS = 26;

/** Turns the alphabet that begins with `from` into the one that begins with `to`. */
function changeAlphabet(text: string, from: string, to: string): string {
  const first = from.charCodeAt(0);
  const distance = to.charCodeAt(0) - first;
  const codes = new Uint16Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    codes[at] = code >= first && code < first + LETTERS ? code + distance : code;
  }
  return Buffer.from(codes.buffer).toString("utf16le");
}

export function lowercase(text: string): string {
  return NOT_ASCII.test(text) ? changeAlphabet(text, "A", "a") : text.toLowerCase();
}

export function uppercase(text: string): string {
  return NOT_ASCII.test(text) ? changeAlphabet(text, "a", "A") : text.toUpperCase();
}
