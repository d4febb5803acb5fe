// The compiler runs inside the shared server, so every size and depth that a source text controls is bounded here.
import { CHARACTERS_PER_SEGMENT, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";

/** Characters of source and include files together: two full segments, five times the longest Multics program. */
export const MAX_SOURCE_CHARACTERS = 2 * CHARACTERS_PER_SEGMENT;

/** This is the limit of Multics' compiler. */
export const MAX_INCLUDE_FILES = 255;
export const MAX_INCLUDE_DEPTH = 32;
export const MAX_NAME_LENGTH = 256;
export const MAX_DIMENSIONS = 15;

/** A statement is parsed and translated without a pause. One that takes long is left to a thread: see commands/pl1. */
export const MAX_STATEMENT_TOKENS = 10_000;

/** For all of a user's unfinished compilations (see budget.ts): seven times what the largest Multics program takes. */
export const MAX_STEPS = 500_000;

/** Groups, blocks, structure levels and parentheses are walked recursively, and must not exhaust the stack. */
export const MAX_NESTING = 100;

/** The height of an expression's tree, in which a chain such as a || b || c counts one for each operator. */
export const MAX_EXPRESSION_HEIGHT = 300;

/** The height of a computation once addresses and extents are spelled out. */
export const MAX_TERM_HEIGHT = 700;

/** The words of a segment, which bound any one variable. */
export const MAX_VARIABLE_WORDS = WORDS_PER_SEGMENT;

/** The words of static variables and named constants, whose images the compiler holds: those of one object segment. */
export const MAX_INITIAL_WORDS = MAX_VARIABLE_WORDS;

/** From the lowest subscript of an array of labels to the highest; each takes a place in a table. */
export const MAX_LABEL_SPAN = 4096;

/** Characters or bits in one constant, after repetition. */
export const MAX_CONSTANT_LENGTH = 65_536;

/** Members of one block's structures that share a name; a reference to the name must examine each. */
export const MAX_NAMESAKES = 1000;

/** Steps spent on one statement, where extents that refer to other extents could multiply the work without end. */
export const MAX_STATEMENT_STEPS = 20_000;

/** Compilations that run on threads of their own at once, each for a different person. The others wait. */
export const MAX_THREADS = 2;
/** A thread's heap is several times what MAX_STEPS can fill. */
export const MAX_THREAD_HEAP_MEGABYTES = 512;

/** As much as the process directory holds, in which a listing is built. A thread gives it back in one piece. */
export const MAX_LISTING_CHARACTERS = 2 ** 24;

/** After this many errors, more are of no use to the reader. */
export const MAX_DIAGNOSTICS = 100;
