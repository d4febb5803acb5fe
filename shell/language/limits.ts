// Where runaway input stops.
import { CHARACTERS_PER_WORD, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";

/** A command line, with all that is substituted into it, must fit in a segment. */
export const MAX_LINE_LENGTH = WORDS_PER_SEGMENT * CHARACTERS_PER_WORD;
/** Parentheses, brackets and rescanned values inside one another. */
export const MAX_NESTING = 100;
/** Command lines started by other command lines, as by `do` and exec_coms that call themselves. */
export const MAX_COMMAND_DEPTH = 250;
/** The characters of server memory that the lines, scripts and variables in use by one process may hold together. */
export const MAX_TEXT_HELD = 16 * 2 ** 20;
