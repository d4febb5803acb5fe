// From a declaration's keywords to its data type, with the defaults of the program and the language filled in.

import { parsePicture } from "../../../machine/numbers/picture.ts";
import { fail } from "../diagnostics.ts";
import type { Position } from "../source/source-file.ts";
import { combine } from "../syntax/declarations.ts";
import type { Attributes, Predicate } from "../syntax/tree.ts";
import type { Scope, Signature, Variable } from "./symbols.ts";
import { type Arithmetic, converted, type DataType, MAX_SCALE, maxPrecision, MIN_SCALE } from "./types.ts";

const ARITHMETIC = "fixed float binary decimal precision signed unsigned";
const ENTRY = "entry returns reducible irreducible";
export const FILE_ATTRIBUTES = "stream record input output update print sequential direct keyed";
const FILE = `file environment ${FILE_ATTRIBUTES}`;

/** Each row lists alternatives. Keywords of one alternative go together; those of different ones contradict. */
const ALTERNATIVES = [
  [ARITHMETIC, "character", "bit", "picture", "pointer", "offset", "area", "label", "format", ENTRY, FILE].concat(
    "structure like",
    "builtin",
    "condition",
    "generic",
  ),
  ["fixed", "float"],
  ["binary", "decimal"],
  ["real", "complex"],
  ["signed", "unsigned"],
  ["aligned", "unaligned"],
  ["varying", "nonvarying"],
  ["internal", "external"],
  ["variable", "constant"],
  ["automatic", "static", "based", "controlled", "defined", "parameter"],
  ["external", "automatic based defined parameter"],
].map((row) => new Map(row.flatMap((words, choice) => words.split(" ").map((word) => [word, choice] as const))));

const DEFAULT_PRECISION = { fixed: { 2: 17, 10: 7 }, float: { 2: 27, 10: 10 } };

/** Two of the keywords that cannot go together, if there are any. */
export function contradiction(keywords: ReadonlySet<string>): [string, string] | undefined {
  for (const row of ALTERNATIVES) {
    let first: string | undefined;
    for (const keyword of keywords) {
      if (!row.has(keyword)) continue;
      first ??= keyword;
      if (row.get(first) !== row.get(keyword)) return [first, keyword];
    }
  }
  return undefined;
}

export function isEntry({ keywords, options }: Attributes): boolean {
  return ENTRY.split(" ").some((keyword) => keywords.has(keyword)) || options?.includes("variable") === true;
}

export function isFile({ keywords }: Attributes): boolean {
  return FILE.split(" ").some((keyword) => keywords.has(keyword));
}

export function dataType({ attributes, at, scope }: Variable, signature: () => Signature): DataType {
  const { keywords, area } = attributes;
  const varying = keywords.has("varying");
  if (keywords.has("character")) return { kind: "char", varying };
  if (keywords.has("bit")) return { kind: "bit", varying };
  if (varying) fail(at, "declaration", "Only a character or bit string can be varying.");
  if (keywords.has("offset")) return { kind: "offset", area: area && { reference: area, scope } };
  for (const kind of ["structure", "pointer", "label", "format", "area"] as const)
    if (keywords.has(kind)) return { kind };
  if (attributes.picture !== undefined) {
    if (keywords.has("complex")) fail(at, "unsupported", "Complex numbers are not supported.");
    const picture = parsePicture(attributes.picture);
    return picture ? { kind: "picture", picture } : fail(at, "declaration", "This is not a valid picture.");
  }
  if (isEntry(attributes)) return { kind: "entry", signature: signature() };
  if (isFile(attributes)) return { kind: "file" };
  const type = arithmeticType(attributes, at);
  return keywords.has("complex") ? { kind: "complex", part: type } : type;
}

function arithmeticType({ keywords, precision, scale = 0 }: Attributes, at: Position): Arithmetic {
  const kind = keywords.has("float") ? "float" : "fixed";
  const base = keywords.has("decimal") ? 10 : 2;
  const unsigned = keywords.has("unsigned");
  if (unsigned && (kind !== "fixed" || base !== 2)) fail(at, "declaration", "Only fixed binary can be unsigned.");
  return checkedPrecision({ kind, base, precision: precision ?? DEFAULT_PRECISION[kind][base], scale, unsigned }, at);
}

export function checkedPrecision(type: Arithmetic, at: Position): Arithmetic {
  const { kind, base, precision, scale } = type;
  const most = maxPrecision(kind, base);
  if (precision < 1 || precision > most) {
    fail(at, "declaration", `The precision of ${kind} ${base === 2 ? "binary" : "decimal"} must be from 1 to ${most}.`);
  }
  if (kind === "float" && scale !== 0) fail(at, "declaration", "A float number has no scale factor.");
  if (scale < MIN_SCALE || scale > MAX_SCALE)
    fail(at, "declaration", `A scale factor must be from ${MIN_SCALE} to ${MAX_SCALE}.`);
  return type;
}

// Default statements. They add attributes to the declarations that they fit, before the language's own defaults do.

/** The innermost block's statements come first; attributes that would contradict the declaration are passed over. */
export function withDefaults(scope: Scope | undefined, name: string, declared: Attributes): Attributes {
  let attributes = declared;
  for (; scope; scope = scope.parent) {
    for (const { at, predicate, attributes: choices } of scope.block.defaults) {
      scope.budget.spend(at);
      if (!holds(predicate, name, attributes.keywords)) continue;
      for (const choice of choices) {
        scope.budget.watch();
        const combined = combine(attributes, choice);
        if (!contradiction(combined.keywords)) attributes = combined;
      }
    }
  }
  return attributes;
}

/** A constant has a base only if it ends in b, and a scale only if it has an exponent; a default can supply them. */
export function withConstantDefaults(scope: Scope, written: Arithmetic, hasExponent: boolean): Arithmetic {
  const keywords = new Set([
    "constant",
    "real",
    ...(written.base === 2 ? ["binary"] : []),
    ...(hasExponent ? [written.kind] : []),
  ]);
  const given = withDefaults(scope, "", { keywords });
  if (given.keywords === keywords) return written;
  const type = converted(
    written,
    given.keywords.has("float") ? "float" : written.kind,
    given.keywords.has("binary") ? 2 : 10,
  );
  return { ...type, precision: Math.min(given.precision ?? type.precision, maxPrecision(type.kind, type.base)) || 1 };
}

function holds(predicate: Predicate, name: string, keywords: ReadonlySet<string>): boolean {
  switch (predicate.kind) {
    case "keyword":
      return keywords.has(predicate.keyword);
    case "range":
      if (name === "" || predicate.first === predicate.last) return name !== "" && name.startsWith(predicate.first);
      return predicate.first <= name[0]! && name[0]! <= predicate.last;
    case "not":
      return !holds(predicate.operand, name, keywords);
    case "and":
      return predicate.operands.every((operand) => holds(operand, name, keywords));
    case "or":
      return predicate.operands.some((operand) => holds(operand, name, keywords));
  }
}
