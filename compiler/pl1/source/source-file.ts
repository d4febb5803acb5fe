// A source text as the later passes see it: Multics text with newlines, however the user's editor saved it.

import { decodeSourceText } from "../../../store/vocabulary/source-text.ts";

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

export function sourceFile(number: number, name: string, saved: string): SourceFile {
  return { number, name, text: decodeSourceText(saved) };
}
