// The declare and default statements. Factoring is undone here: each name leaves with all of its attributes.

import { fail } from "../diagnostics.ts";
import { ATTRIBUTE_NAMES, type Leveled, nestByLevel, parseAttributes } from "./attributes.ts";
import type { Cursor } from "./cursor.ts";
import { parseInteger } from "./expressions.ts";
import type { Attributes, Declaration, Default, Predicate } from "./tree.ts";

export function parseDeclare(cursor: Cursor): Declaration[] {
  return nestByLevel(parseItems(cursor, 1));
}

function parseItems(cursor: Cursor, outerLevel: number): Leveled[] {
  return cursor.commaList(() => parseItem(cursor, outerLevel)).flat();
}

function parseItem(cursor: Cursor, outerLevel: number): Leveled[] {
  const level = cursor.peek().kind === "number" ? parseInteger(cursor) : outerLevel;
  if (!cursor.is("(")) {
    const { at, text } = cursor.name("a name to declare");
    return [{ level, declaration: { at, name: text, attributes: parseAttributes(cursor), members: [] } }];
  }
  const items = cursor.parenthesized(() => parseItems(cursor, level));
  const shared = parseAttributes(cursor);
  for (const { declaration } of items) {
    cursor.watch();
    const own = declaration.attributes;
    for (const operand of ["dimensions", "precision", "size", "initial"] as const) {
      if (own[operand] === undefined || shared[operand] === undefined) continue;
      fail(declaration.at, "declaration", `The ${operand} of ${declaration.name} is given twice.`);
    }
    declaration.attributes = combine(own, shared);
  }
  return items;
}

/** Where both say something, `own` counts. */
export function combine(own: Attributes, added: Attributes): Attributes {
  return { ...added, ...own, keywords: new Set([...own.keywords, ...added.keywords]) };
}

/** `default system` and `default none` give nothing: the language's own defaults always come last. */
export function parseDefault(cursor: Cursor): Default[] {
  const at = cursor.peek();
  if (cursor.accept("system") || cursor.accept("none")) return [];
  const predicate = cursor.parenthesized(() => parsePredicate(cursor));
  if (cursor.accept("error")) return [];
  return [{ at, predicate, attributes: cursor.commaList(() => parseAttributes(cursor)) }];
}

function parsePredicate(cursor: Cursor): Predicate {
  const joined = (symbol: string, parse: () => Predicate): Predicate[] => {
    const operands = [parse()];
    while (cursor.accept(symbol)) operands.push(parse());
    return operands;
  };
  return {
    kind: "or",
    operands: joined("|", () => ({ kind: "and", operands: joined("&", () => parseFactor(cursor)) })),
  };
}

function parseFactor(cursor: Cursor): Predicate {
  if (cursor.accept("^")) return { kind: "not", operand: cursor.nested(() => parseFactor(cursor)) };
  if (cursor.is("(")) return cursor.parenthesized(() => parsePredicate(cursor));
  if (cursor.accept("range")) {
    return cursor.parenthesized(() => {
      const first = cursor.accept("*") ? "" : cursor.name().text;
      return { kind: "range", first, last: cursor.accept(":") ? cursor.name().text : first };
    });
  }
  const keyword = ATTRIBUTE_NAMES.get(cursor.peek().text) ?? cursor.expected("an attribute");
  cursor.take();
  return { kind: "keyword", keyword };
}
