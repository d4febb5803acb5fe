// Programs and scripts arrive from other systems. Their stored bytes stay as they were sent, and whatever reads them
// as source comes here first, to get Multics text with newlines however the user's editor saved it.
import { hasNinthBits, textFromUnicode } from "./text.ts";

const UTF8_MARK = "\xef\xbb\xbf";
const DOS_END_OF_FILE = "\x1a";
const [NEWLINE, RETURN] = [10, 13];

export function decodeSourceText(saved: string): string {
  let text = fromUtf16(saved) ?? saved;
  while (text.startsWith(UTF8_MARK)) text = text.slice(UTF8_MARK.length);
  if (text.endsWith(DOS_END_OF_FILE)) text = text.slice(0, -1);
  return text.includes("\r") ? withNewlines(text) : text;
}

/** It works on codes, because a replacement of a million line ends would keep others waiting. */
function withNewlines(text: string): string {
  // A lone carriage return ends a line only where nothing else does: Multics programs hold them in constants.
  const returnsEndLines = !text.includes("\n");
  const codes = new Uint16Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    // Text that was converted to CRLF twice has two carriage returns.
    for (let dropped = 0; code === NEWLINE && dropped < 2 && codes[length - 1] === RETURN; dropped++) length--;
    codes[length++] = code === RETURN && returnsEndLines ? NEWLINE : code;
  }
  const wide = Buffer.from(codes.buffer, 0, 2 * length).toString("utf16le");
  // Text without ninth bits takes half the room, and is searched faster, if it is made from bytes.
  return hasNinthBits(text) ? wide : Buffer.from(wide, "latin1").toString("latin1");
}

/** Without a byte-order mark, UTF-16 shows by the zero halves of the ASCII characters that a source begins with. */
function fromUtf16(saved: string): string | undefined {
  const littleEndian = /^(\xff\xfe|([^\0]\0){2})/.test(saved);
  if (!littleEndian && !/^(\xfe\xff|(\0[^\0]){2})/.test(saved)) return undefined;
  const bytes = Buffer.from(saved.slice(0, saved.length & ~1), "latin1");
  return textFromUnicode((littleEndian ? bytes : bytes.swap16()).toString("utf16le"));
}
