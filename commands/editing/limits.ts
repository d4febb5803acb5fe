// What one process may ask of qedx. Buffers are in the server's own memory, so each has a bound.
import { MAX_TEXT_IN_MEMORY } from "../../process/io/files.ts";

/** An edit copies its buffer, and this much is copied in about a slice. */
export const MAX_BUFFER_LENGTH = 4 * 2 ** 20;
/** For the buffers and running macros of all the invocations in a process together. */
export const MAX_TEXT_IN_EDITORS = MAX_TEXT_IN_MEMORY;
/** What one invocation remembers of the files that it has used. A file that one buffer uses takes up to three. */
export const MAX_FILE_RECORDS = 3000;
export const MAX_BUFFERS = 256;
export const MAX_BUFFER_NAME_LENGTH = 16;
/** As on Multics. A macro loops by calling itself, so this also ends a runaway loop. */
export const MAX_MACRO_DEPTH = 500;
/** For a pattern or a replacement, which is scanned without a pause. */
export const MAX_DELIMITED_LENGTH = 65_536;
