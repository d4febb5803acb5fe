// The format list of an edit-directed statement: its syntax, and a walk through its items that can be resumed.
import { parsePicture, type Picture } from "../../../machine/numbers/picture.ts";

/** A constant, or the number of an expression that the compiled code passes with each data item. */
type Term = { constant: number } | { expression: number };

export type FormatItem = { name: string; terms: Term[] } | { name: "p"; picture: Picture };
type Element = { repeat: Term; body: Element[] } | FormatItem;

/** A mistake in a stream statement or in the data that it meets. It becomes the condition that it names. */
export class StreamFault extends Error {
  readonly condition: string;

  constructor(message: string, condition = "error") {
    super(message);
    this.condition = condition;
  }
}

const CONTROL_ITEMS = new Set(["x", "col", "column", "skip", "page", "line"]);
const DATA_ITEMS = new Set(["a", "b", "b1", "b2", "b3", "b4", "f", "e"]);
const TOKEN = /"[^"]*"|#?[+-]?\d+|[a-z]\w*|\S/gi;
const MAX_FORMAT_DEPTH = 32;
const MAX_FORMAT_LENGTH = 8192;

export const isControlItem = (item: FormatItem): boolean => CONTROL_ITEMS.has(item.name);

function termOf(token = ""): Term | undefined {
  if (/^#\d+$/.test(token)) return { expression: Number(token.slice(1)) };
  return /^[+-]?\d+$/.test(token) ? { constant: Number(token) } : undefined;
}

function parse(text: string): Element[] {
  const tokens: string[] = text.length > MAX_FORMAT_LENGTH ? [] : (text.toLowerCase().match(TOKEN) ?? []);
  let next = 0;
  const accept = (token: string): boolean => tokens[next] === token && ++next > 0;
  const fail = (): never => {
    throw new StreamFault("The format list is not valid.");
  };
  const listOf = <T>(one: () => T): T[] => {
    const list = [one()];
    while (accept(",")) list.push(one());
    return list;
  };
  const closed = <T>(inner: T): T => (accept(")") ? inner : fail());

  function element(depth: number): Element {
    if (depth > MAX_FORMAT_DEPTH) fail();
    const inParentheses = tokens[next] === "(" && tokens[next + 2] === ")";
    const repeat = termOf(tokens[inParentheses ? next + 1 : next]);
    if (repeat) {
      next += inParentheses ? 3 : 1;
      return { repeat, body: [element(depth + 1)] };
    }
    if (accept("(")) return { repeat: { constant: 1 }, body: closed(listOf(() => element(depth + 1))) };
    const name = tokens[next++] ?? "";
    if (name === "p") return { name, picture: parsePicture(tokens[next++]?.slice(1, -1) ?? "") ?? fail() };
    if (!CONTROL_ITEMS.has(name) && !DATA_ITEMS.has(name)) fail();
    return { name, terms: accept("(") ? closed(listOf(() => termOf(tokens[next++]) ?? fail())) : [] };
  }

  const elements = listOf(() => element(0));
  return next === tokens.length ? elements : fail();
}

export class FormatCursor {
  readonly text: string;
  /** The present values of the statement's expressions. */
  expressions: number[] = [];
  private readonly items: Iterator<FormatItem, never>;

  constructor(text: string) {
    this.text = text;
    this.items = this.cycle(parse(text));
  }

  next(): FormatItem {
    const { value, done } = this.items.next();
    if (done) throw new StreamFault("The format list has no item for the data.");
    return value;
  }

  evaluate(term: Term): number {
    return "constant" in term ? term.constant : (this.expressions[term.expression - 1] ?? 0);
  }

  /** A list that is used up starts again, which would never end if it had no data item. */
  private *cycle(elements: Element[]): Generator<FormatItem, never> {
    for (;;) {
      let takesData = false;
      for (const item of this.walk(elements)) {
        takesData ||= !isControlItem(item);
        yield item;
      }
      if (!takesData) throw new StreamFault("The format list has no item for the data.");
    }
  }

  private *walk(elements: Element[]): Generator<FormatItem> {
    for (const element of elements) {
      if (!("body" in element)) yield element;
      else {
        for (let turns = this.evaluate(element.repeat), empty = false; turns > 0 && !empty; turns--) {
          empty = true;
          for (const item of this.walk(element.body)) {
            empty = false;
            yield item;
          }
        }
      }
    }
  }
}
