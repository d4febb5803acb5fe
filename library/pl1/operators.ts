// The interface of pl1_operators_: what compiled code calls for the work that the instruction set does not do.
// An operator is reached through an ordinary link, `pl1_operators_$NAME`, and every argument has a descriptor.
// Object segments outlive releases, so an entry, a word or a shape given here is never changed or withdrawn.
//
// The descriptors say what the operands are, so one entry serves all types. Any scalar that Multics can describe
// will do, aligned or not; a pictured one is described by `pictureDescriptor` (picture.ts). A result comes last.

export const OPERATOR_SEGMENT = "pl1_operators_";

/** Each entry and its arguments. `x?` may be left out, and `x*` stands for any number of arguments. */
export const OPERATORS = {
  /** Assignment between any two computational types. Signals conversion, size, overflow or underflow. */
  convert: ["source", "target"],
  /**
   * Applies one of the COMPUTATIONS exactly and then fits the value to the result, which the compiler has given
   * the precision that the language calls for. Signals fixedoverflow, overflow, underflow, zerodivide or error.
   */
  compute: ["computation", "operand*", "result"],
  /** Gives one of the INQUIRIES. A string result of unknown length is taken in a `char (256) varying`. */
  inquire: ["inquiry", "file?", "result"],
  /** Assigns to one of the pseudovariables onsource, onchar and pageno. */
  alter: ["inquiry", "file?", "value"],

  /** `area` is a pointer to an area, or null for the system free area. Signals area or storage when it is full. */
  allocate: ["area", "words", "pointer"],
  /** Returns a block to the area that it came from, and sets the pointer to null. */
  free: ["pointer"],
  /** Makes an empty area of so many words, its header included, at the pointer `area`. */
  empty: ["area", "words"],
  /** Assigns one area to another, both given by pointers. Offsets count words from the start, so they stay valid. */
  copy_area: ["source", "target"],

  /**
   * The four-word value of a file constant. `attributes` are the declared ones in full, with blanks between, such as
   * "stream print". An internal file also passes `identity`, a static variable of its own.
   * The value is two pointers; the first identifies the file to the `on`, `revert` and `signal` instructions.
   */
  file: ["name", "attributes", "identity?", "result"],
  /** An empty title and a size of 0 ask for the defaults. */
  open: ["file", "attributes", "title", "linesize", "pagesize"],
  close: ["file"],

  /**
   * Starts a get or put statement. `statement` is any automatic variable: its address identifies the statement in
   * the calls that follow. `direction` is "get" or "put"; `medium` is a file value or a character string.
   */
  begin_transfer: ["statement", "direction", "medium"],
  /** Obeys the option "page", "line" or "skip". */
  position: ["statement", "option", "count?"],
  /**
   * Transmits a scalar or an array (the compiler takes structures apart): list-directed without a format, otherwise
   * edit-directed. The format is the list as PL/I spells it, remote formats written out, such as
   * `2 (a (4), f (#1, 2)), p "99", (#2) x (1)`. Each `#n` stands for the nth of `expression`, evaluated for each item.
   */
  transfer: ["statement", "item", "format?", "expression*"],
  /**
   * Data-directed transmission; the arguments after `statement` alternate between a name and a scalar or array.
   * A put statement may call this once for each item; a get statement calls it once with all of them.
   */
  transfer_data: ["statement", "name_and_item*"],
  end_transfer: ["statement"],
} as const;

export type Operator = keyof typeof OPERATORS;

/**
 * The first argument of `compute`, as a character string. Most are the builtin functions of the same name.
 * `compare` gives -1, 0 or 1. `round` takes the number of digits as its second operand. `atan` and `atand` take one
 * operand or two, `min` and `max` any number.
 */
// prettier-ignore
export const COMPUTATIONS = [
  "add", "subtract", "multiply", "divide", "power", "negate", "compare",
  "abs", "sign", "mod", "min", "max", "floor", "ceil", "trunc", "round", "valid",
  "sqrt", "exp", "log", "log2", "log10", "erf", "erfc",
  "sin", "cos", "tan", "asin", "acos", "atan", "sind", "cosd", "tand", "asind", "acosd", "atand",
  "sinh", "cosh", "tanh", "atanh",
] as const;

export type Computation = (typeof COMPUTATIONS)[number];

/** The first argument of `inquire`: the builtin functions of these names. The last two take a file. */
// prettier-ignore
export const INQUIRIES = [
  "clock", "vclock", "date", "time",
  "onchar", "oncode", "onfield", "onfile", "onkey", "onloc", "onsource",
  "lineno", "pageno",
] as const;

export type Inquiry = (typeof INQUIRIES)[number];
