// Default statements. They add attributes to the declarations that they fit, before the language's own defaults do.

import { combine } from "../syntax/declarations.ts";
import type { Attributes, Predicate } from "../syntax/tree.ts";
import { contradiction } from "./keywords.ts";
import type { Scope } from "./symbols.ts";
import { type Arithmetic, converted, maxPrecision } from "./types.ts";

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
