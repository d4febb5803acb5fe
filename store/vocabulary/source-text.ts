// Programs and scripts arrive from other systems. Their stored bytes stay as they were sent, and whatever reads them
// as source comes here first, to get Multics text with newlines however the user's editor saved it.
import { textFromUnicode } from "./text.ts";

const UTF8_MARK = "\xef\xbb\xbf";
const DOS_END_OF_FILE = "\x1a";

export function decodeSourceText(saved: string): string {
  let text = fromUtf16(saved) ?? saved;
  while (text.startsWith(UTF8_MARK)) text = text.slice(UTF8_MARK.length);
  if (text.endsWith(DOS_END_OF_FILE)) text = text.slice(0, -1);
  // A lone carriage return ends a line only where nothing else does: Multics programs hold them in constants.
  if (!text.includes("\n")) return text.replaceAll("\r", "\n");
  // Text that was converted to CRLF twice has two carriage returns.
  return text.replace(/\r\r?\n/g, "\n");
}

/** Without a byte-order mark, UTF-16 shows by the zero halves of the ASCII characters that a source begins with. */
function fromUtf16(saved: string): string | undefined {
  const littleEndian = /^(\xff\xfe|([^\0]\0){2})/.test(saved);
  if (!littleEndian && !/^(\xfe\xff|(\0[^\0]){2})/.test(saved)) return undefined;
  const bytes = Buffer.from(saved.slice(0, saved.length & ~1), "latin1");
  return textFromUnicode((littleEndian ? bytes : bytes.swap16()).toString("utf16le"));
}
