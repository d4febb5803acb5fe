// From a roster's bytes to its text.
import { isUtf8 } from "node:buffer";
import { OperatorError } from "../host/operator-error.ts";

/** What Excel's plain "CSV" is in western Europe and the Americas. */
export const USUAL_CODE_PAGE = "windows-1252";

export interface Decoded {
  text: string;
  /** Nothing in the file says what its accented letters are, so they may have been misread. */
  isGuess: boolean;
}

function unicodeFormOf(bytes: Buffer): string | undefined {
  const start = bytes.toString("latin1", 0, 8);
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(start)) return "utf-32";
  // Without a byte-order mark, UTF-16 shows by the zero halves of its ASCII characters.
  if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) return "utf-16le";
  if (/^(\xfe\xff|(\0[^\0]){2})/.test(start)) return "utf-16be";
  return isUtf8(bytes) || start.startsWith("\xef\xbb\xbf") ? "utf-8" : undefined;
}

/** A file that is mostly UTF-8 is not in a code page, whatever its few other bytes are. */
function refuseMixture(file: string, bytes: Buffer): void {
  const text = bytes.toString("utf8");
  const unreadable = text.split("\ufffd");
  if (text.replace(/[\0-\x7f\ufffd]/g, "").length < unreadable.length - 1) return;
  const line = unreadable[0]!.split("\n").length;
  throw new OperatorError(`Line ${line} of ${file} is not UTF-8, as others are. Retype it, or give an --encoding.`);
}

export function decodeRoster(file: string, bytes: Buffer, encoding?: string): Decoded {
  if (/^(PK\x03\x04|\xd0\xcf\x11\xe0)/.test(bytes.toString("latin1", 0, 4))) {
    throw new OperatorError(`${file} is a spreadsheet's own file. Save it as CSV UTF-8, and import that.`);
  }
  const known = encoding ?? unicodeFormOf(bytes);
  if (!known) refuseMixture(file, bytes);
  try {
    const decoder = new TextDecoder(known ?? USUAL_CODE_PAGE, { fatal: true });
    // Some versions of Node take windows-1252 for Latin-1, unless it is decoded as a stream.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    return {
      text: text
        .replaceAll("\ufeff", "")
        .replace(/[\0\x1a]+$/, "")
        .normalize(),
      isGuess: !known,
    };
  } catch {
    throw new OperatorError(`${file} cannot be read as ${known}. Save it as CSV UTF-8, or give its --encoding.`);
  }
}
