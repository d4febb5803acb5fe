// Parses declare and default statements, and their attributes. Factoring is undone here: each name leaves with all of
// its attributes.

import { fail } from "../diagnostics.ts";
import type { Position } from "../source/source-file.ts";
import type { Cursor } from "./cursor.ts";
import * as expressions from "./expressions.ts";
import { parseInteger } from "./expressions.ts";
import type { Attributes, Declaration, Default, Dimension, Extent, InitialItem, Predicate } from "./tree.ts";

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

// The attributes that follow a name in a declaration, or stand alone in a descriptor or a default statement.

/** Each attribute's full name, followed by its short one if it has one. */
const SPELLINGS = `aligned, area, automatic auto, based, binary bin, bit, builtin, character char, complex cplx,
  condition cond, constant, controlled ctl, decimal dec, defined def, dimension dim, direct, entry, environment env,
  external ext, file, fixed, float, format, generic, initial init, input, internal int, irreducible irred, keyed, label,
  like, local, member, nonvarying nonvar, offset, options, output, parameter parm, picture pic, pointer ptr,
  position pos, precision prec, print, real, record, reducible red, returns, sequential seql, signed, static, stream,
  structure, unaligned unal, unsigned uns, update, variable, varying var`;

export const ATTRIBUTE_NAMES: ReadonlyMap<string, string> = new Map(
  SPELLINGS.split(/,\s+/).flatMap((spellings) => spellings.split(" ").map((word, _, all) => [word, all[0]!] as const)),
);

/** A declaration as written, before level numbers have been turned into structure. */
export interface Leveled {
  level: number;
  declaration: Declaration;
}

function parseAttributes(cursor: Cursor): Attributes {
  const attributes: Attributes = { keywords: new Set() };
  if (cursor.is("(")) parseOperands(cursor, "dimension", attributes);
  if (attributes.dimensions) attributes.keywords.add("dimension");
  while (cursor.peek().kind === "name") {
    const keyword = ATTRIBUTE_NAMES.get(cursor.peek().text) ?? cursor.expected("an attribute");
    cursor.take();
    attributes.keywords.add(keyword);
    if (keyword === "like") attributes.like = expressions.parseReference(cursor);
    else if (keyword === "picture") attributes.picture = parsePictureString(cursor);
    else if (cursor.is("(")) parseOperands(cursor, keyword, attributes);
    else if (keyword === "defined") attributes.base = expressions.parseReference(cursor);
  }
  return attributes;
}

export function parsePictureString(cursor: Cursor): string {
  return cursor.peek().kind === "string" ? cursor.take().text : cursor.expected("a picture in quotes");
}

function parseOperands(cursor: Cursor, keyword: string, attributes: Attributes): void {
  const reference = () => cursor.parenthesized(() => expressions.parseReference(cursor));
  switch (keyword) {
    case "fixed":
    case "float":
    case "binary":
    case "decimal":
    case "real":
    case "complex":
    case "precision":
      return cursor.parenthesized(() => parsePrecision(cursor, attributes));
    case "character":
    case "bit":
    case "area":
      attributes.size = cursor.parenthesized(() => parseExtent(cursor));
      return;
    case "dimension":
      attributes.dimensions = cursor.parenthesized(() => cursor.commaList(() => parseDimension(cursor)));
      return;
    case "initial":
      attributes.initial = parseInitialList(cursor);
      return;
    case "based":
      attributes.base = cursor.inContext("pointer", reference());
      return;
    case "defined":
      attributes.base = reference();
      return;
    case "offset":
      attributes.area = cursor.inContext("area", reference());
      return;
    case "position":
      attributes.position = expressions.parseParenthesized(cursor);
      return;
    case "entry":
      attributes.parameters = parseDescriptors(cursor);
      return;
    case "returns":
      attributes.returns = parseReturns(cursor);
      return;
    case "options":
    case "environment":
    case "label":
      attributes.options = parseOptions(cursor);
      return;
    case "generic":
      attributes.alternatives = cursor.parenthesizedList(() => parseAlternative(cursor));
      return;
    default:
      cursor.expected("another attribute");
  }
}

function parsePrecision(cursor: Cursor, attributes: Attributes): void {
  attributes.keywords.add("precision");
  attributes.precision = expressions.parseInteger(cursor);
  if (!cursor.accept(",")) return;
  const negative = !cursor.accept("+") && cursor.accept("-");
  const scale = expressions.parseInteger(cursor);
  attributes.scale = negative ? 0 - scale : scale;
}

function parseExtent(cursor: Cursor): Extent {
  const value = expressions.parseExpressionOrStar(cursor);
  if (!cursor.accept("refer")) return { value };
  return { value, refer: cursor.parenthesized(() => expressions.parseReference(cursor)) };
}

function parseDimension(cursor: Cursor): Dimension {
  const first = parseExtent(cursor);
  if (cursor.accept(":")) return { lower: first, upper: parseExtent(cursor) };
  return first.value.kind === "star" ? { lower: { value: first.value }, upper: first } : { upper: first };
}

function parseInitialList(cursor: Cursor): InitialItem[] {
  return cursor.parenthesized(() => cursor.commaList(() => parseInitialItem(cursor)));
}

function parseInitialItem(cursor: Cursor): InitialItem {
  const after = cursor.skipParentheses(0);
  const isValue = after === 0 || cursor.is(",", after) || cursor.is(")", after) || expressions.atRepeatedString(cursor);
  if (isValue) return expressions.parseExpressionOrStar(cursor);
  const at = cursor.peek();
  const count = expressions.parseParenthesized(cursor);
  const isList = cursor.is("(") && !expressions.atRepeatedString(cursor);
  const items = isList ? parseInitialList(cursor) : [expressions.parseExpressionOrStar(cursor)];
  return { kind: "repeat", at, count, items };
}

function parseAlternative(cursor: Cursor): NonNullable<Attributes["alternatives"]>[number] {
  const entry = expressions.parseReference(cursor);
  cursor.expect("when");
  return { entry, parameters: parseDescriptors(cursor) };
}

/** `options (a, b (anything))` gives a and b. */
export function parseOptions(cursor: Cursor): string[] {
  return cursor.parenthesizedList(() => {
    const { text } = cursor.name("an option");
    for (let count = cursor.skipParentheses(0); count > 0; count--) cursor.take();
    return text;
  });
}

export function parseReturns(cursor: Cursor): Declaration {
  const at = cursor.peek();
  const [result, extra] = parseDescriptors(cursor);
  if (extra) fail(extra.at, "syntax", "The returns attribute describes one value.");
  return result ?? { at, name: "", attributes: { keywords: new Set() }, members: [] };
}

function parseDescriptors(cursor: Cursor): Declaration[] {
  const descriptors = cursor.parenthesizedList((): Leveled => {
    const at = cursor.peek();
    const level = at.kind === "number" ? expressions.parseInteger(cursor) : 1;
    cursor.accept("*");
    return { level, declaration: { at, name: "", attributes: parseAttributes(cursor), members: [] } };
  });
  return nestByLevel(descriptors);
}

/** Makes each declaration a member of the nearest one before it that has a lower level number. */
function nestByLevel(items: Leveled[]): Declaration[] {
  const outermost: Declaration[] = [];
  const open: Leveled[] = [];
  for (const item of items) {
    while (open.length > 0 && open.at(-1)!.level >= item.level) open.pop();
    const parent = open.at(-1)?.declaration;
    if (!parent && item.level > 1) orphan(item.declaration.at);
    (parent?.members ?? outermost).push(item.declaration);
    open.push(item);
  }
  return outermost;
}

function orphan(at: Position): never {
  return fail(at, "declaration", "A level number above 1 must follow a structure of a lower level.");
}
