// A source text as the later passes see it: Multics text with newlines, however the user's editor saved it.

import { textFromUnicode } from "../../../store/vocabulary/text.ts";

export interface SourceFile {
  /** 0 for the program, then the include files in the order in which they were met. */
  readonly number: number;
  readonly name: string;
  readonly text: string;
}

export interface Position {
  readonly file: SourceFile;
  readonly line: number;
  /** Characters from the start of the file. */
  readonly offset: number;
}

const UTF8_MARK = "\xef\xbb\xbf";
const DOS_END_OF_FILE = "\x1a";

export function sourceFile(number: number, name: string, saved: string): SourceFile {
  let text = fromUtf16(saved) ?? saved;
  if (text.startsWith(UTF8_MARK)) text = text.slice(UTF8_MARK.length);
  if (text.endsWith(DOS_END_OF_FILE)) text = text.slice(0, -1);
  // A lone carriage return ends a line only where nothing else does: Multics programs hold them in constants.
  text = text.replaceAll(text.includes("\n") ? "\r\n" : "\r", "\n");
  return { number, name, text };
}

/** Without a byte-order mark, UTF-16 shows by the zero halves of the ASCII characters that a program begins with. */
function fromUtf16(saved: string): string | undefined {
  const littleEndian = /^(\xff\xfe|([^\0]\0){2})/.test(saved);
  if (!littleEndian && !/^(\xfe\xff|(\0[^\0]){2})/.test(saved)) return undefined;
  const bytes = Buffer.from(saved.slice(0, saved.length & ~1), "latin1");
  return textFromUnicode((littleEndian ? bytes : bytes.swap16()).toString("utf16le"));
}
