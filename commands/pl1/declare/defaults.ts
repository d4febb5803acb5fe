// Default statements. They add attributes to the declarations that they fit, before the language's own defaults do.

import { combine } from "../syntax/declarations.ts";
import type { Attributes, Predicate } from "../syntax/tree.ts";
import { contradiction } from "./data-type.ts";
import type { Scope } from "./scope.ts";

/** The innermost block's statements come first; attributes that would contradict the declaration are passed over. */
export function withDefaults(scope: Scope | undefined, name: string, declared: Attributes): Attributes {
  let attributes = declared;
  for (; scope; scope = scope.parent) {
    for (const { predicate, attributes: choices } of scope.block.defaults) {
      if (!holds(predicate, name, attributes.keywords)) continue;
      for (const choice of choices) {
        const combined = combine(attributes, choice);
        if (!contradiction(combined.keywords)) attributes = combined;
      }
    }
  }
  return attributes;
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
