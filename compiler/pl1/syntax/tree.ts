// The syntax tree: what the program says, before any name has a meaning.

import type { Position } from "../source/source-file.ts";

export interface Name {
  readonly at: Position;
  readonly text: string;
}

export type Expression =
  | Reference
  | { kind: "number" | "string" | "bits"; at: Position; text: string }
  | { kind: "star"; at: Position }
  | { kind: "parenthesized"; at: Position; inner: Expression }
  | { kind: "prefix"; at: Position; operator: string; operand: Expression }
  | { kind: "infix"; at: Position; operator: string; left: Expression; right: Expression };

/** `locator -> a (i).b (j) (k)`. Only the declaration tells whether the last lists are subscripts or arguments. */
export interface Reference {
  kind: "reference";
  at: Position;
  locator: Reference | undefined;
  names: string[];
  /** The subscripts written before the last name. */
  subscripts: Expression[];
  lists: Expression[][];
}

/** A bound, a string's length or an area's size. */
export interface Extent {
  value: Expression;
  refer?: Reference;
}

export interface Dimension {
  lower?: Extent;
  upper: Extent;
}

/** A value (a star skips an element), or a list to repeat. */
export type InitialItem = Expression | { kind: "repeat"; at: Position; count: Expression; items: InitialItem[] };

export interface Attributes {
  /** Every attribute that was given, by its full name. */
  keywords: Set<string>;
  dimensions?: Dimension[];
  precision?: number;
  scale?: number;
  size?: Extent;
  picture?: string;
  initial?: InitialItem[];
  /** What follows `based` or `defined`. */
  base?: Reference;
  /** What follows `offset`. */
  area?: Reference;
  position?: Expression;
  like?: Reference;
  parameters?: Declaration[];
  returns?: Declaration;
  options?: string[];
  alternatives?: { entry: Reference; parameters: Declaration[] }[];
}

/** One name of a declare statement with its factored attributes, or a nameless descriptor of an entry's parameter. */
export interface Declaration {
  at: Position;
  name: string;
  attributes: Attributes;
  members: Declaration[];
}

export type Predicate =
  | { kind: "keyword"; keyword: string }
  | { kind: "range"; first: string; last: string }
  | { kind: "not"; operand: Predicate }
  | { kind: "and" | "or"; operands: Predicate[] };

export interface Default {
  at: Position;
  predicate: Predicate;
  attributes: Attributes[];
}

export interface Label extends Name {
  subscript?: Expression;
}

/** A procedure statement or an entry statement. */
export interface EntryPoint {
  at: Position;
  names: Name[];
  parameters: Name[];
  returns: Declaration | undefined;
  options: string[];
}

export interface Block {
  kind: "procedure" | "begin" | "on-unit";
  at: Position;
  end: Position;
  /** The condition prefixes, such as `size` and `nosize`. */
  prefixes: string[];
  entries: EntryPoint[];
  body: Statement[];
  // The parser gathers these as it meets them, so that declaring a block's names needs no walk of its statements.
  declarations: Declaration[];
  defaults: Default[];
  labels: Label[];
  formats: { name: Name; items: FormatItem[] }[];
  /** Names used where only one kind of thing can stand, which declares them if nothing else does. */
  contexts: { name: Name; attribute: "pointer" | "area" | "file" }[];
  blocks: Block[];
  hasOnUnits: boolean;
}

export interface LoopRange {
  start: Expression;
  to?: Expression;
  by?: Expression;
  repeat?: Expression;
  while?: Expression;
}

export interface LoopControl {
  variable: Reference;
  ranges: LoopRange[];
}

export interface Condition extends Name {
  file?: Reference;
}

export interface Allocation {
  variable: Reference;
  set?: Reference;
  area?: Reference;
}

export type DataItem = Expression | { kind: "loop"; at: Position; items: DataItem[]; control: LoopControl };

export type FormatItem =
  | { kind: "item"; at: Position; name: string; operands: Expression[] }
  | { kind: "repeat"; at: Position; count: Expression | undefined; items: FormatItem[] };

/** The options of an I/O statement, by name; those such as `page` have no operand. */
export type Options = Map<string, Expression | undefined>;

export type Transfer =
  { mode: "list" | "data"; items: DataItem[] } | { mode: "edit"; items: DataItem[]; formats: FormatItem[] };

export type Action =
  | { kind: "null" | "stop" }
  | { kind: "assignment"; targets: Reference[]; value: Expression; byName: boolean }
  | { kind: "call" | "goto"; target: Reference }
  | { kind: "return"; value: Expression | undefined }
  | { kind: "if"; branches: { at: Position; condition: Expression; body: Statement }[]; otherwise?: Statement }
  | { kind: "do"; control?: LoopControl; while?: Expression; body: Statement[] }
  | { kind: "begin"; block: Block }
  | { kind: "entry"; entry: EntryPoint }
  | { kind: "on"; conditions: Condition[]; unit: Block | "system" }
  | { kind: "revert" | "signal"; conditions: Condition[] }
  | { kind: "allocate" | "free"; items: Allocation[] }
  | { kind: "open" | "close"; files: Options[] }
  | { kind: "get" | "put"; options: Options; transfers: Transfer[] }
  | { kind: "record-io"; keyword: string };

export interface Heading {
  at: Position;
  labels: Label[];
  prefixes: string[];
}

export type Statement = Heading & Action;
