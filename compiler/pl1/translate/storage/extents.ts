// Where a variable's lengths and bounds come from: its declaration, or the members that refer options name.

import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { family, isQualifiedBy, lineage, rootOf, type Variable } from "../../declare/symbols.ts";
import { inUnits } from "../../ir/addresses.ts";
import { type Address, type Int, isConstant } from "../../ir/terms.ts";
import { MAX_VARIABLE_WORDS } from "../../limits.ts";
import type { Expression, Extent, Reference } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { toInteger } from "../values/convert.ts";
import { type Extents, Layout } from "../values/layout.ts";
import { memberPlace, valueAt, type VariablePlace, wholePlace } from "../values/value.ts";

const MAX_EXTENT = 2 ** 35;

/** Every length and bound of a variable and its members. */
export function extentsOf(root: Variable): { variable: Variable; extent: Extent }[] {
  return family(root).flatMap((variable) => {
    const { size, dimensions = [] } = variable.attributes;
    const extents = [size, ...dimensions.flatMap(({ lower, upper }) => [lower, upper])];
    return extents.filter((extent) => extent !== undefined).map((extent) => ({ variable, extent }));
  });
}

export function isLiteral({ value, refer }: Extent): boolean {
  const isNumber = (expression: Expression): boolean =>
    expression.kind === "number" || (expression.kind === "prefix" && isNumber(expression.operand));
  return !refer && isNumber(value);
}

export function hasLiteralExtents(root: Variable): boolean {
  root.scope.budget.watch();
  return extentsOf(root).every(({ extent }) => isLiteral(extent));
}

/** The expressions of the declaration, evaluated afresh; of an extent with refer, the one in front. */
export function declaredExtents(context: BlockContext): Extents {
  return {
    of({ scope, name }, { value }) {
      const declaring = context.within(scope);
      declaring.at = value.at;
      if (value.kind === "star")
        declaring.fail("declaration", `Only a parameter can have a star extent, and ${name} is none.`);
      const extent = toInteger(declaring, declaring.evaluate(value));
      if (isConstant(extent) && Math.abs(Number(extent)) >= MAX_EXTENT)
        declaring.fail("declaration", `An extent of ${name} is too large.`);
      return extent;
    },
  };
}

/** Asks `extents` only once for each. `keep` can fix the answer in a register. */
export function remembered(extents: Extents, keep: (value: Int) => Int = (value) => value): Extents {
  const known = new Map<Variable, Map<Extent, Int>>();
  return {
    of(variable, extent) {
      const values = known.get(variable) ?? new Map<Extent, Int>();
      known.set(variable, values);
      if (!values.has(extent)) values.set(extent, keep(extents.of(variable, extent)));
      return values.get(extent)!;
    },
  };
}

/** For a variable whose extents must all be constants, which every reference can then share. */
export function constantLayout(context: BlockContext, root: Variable): Layout {
  const declared = declaredExtents(context);
  const of: Extents["of"] = (variable, extent) => {
    const value = context.frame.capture(() => declared.of(variable, extent)).result;
    if (isConstant(value)) return value;
    context.at = extent.value.at;
    return context.fail("declaration", `The extents of the ${root.storage} ${root.name} must be constants.`);
  };
  return new Layout(remembered({ of }));
}

/** The generation of a based variable at an address, whose refer options read the members there. */
export function basedPlace(context: BlockContext, root: Variable, address: Address): VariablePlace {
  const declared = declaredExtents(context);
  const layout: Layout = new Layout({
    of(variable, extent) {
      if (!extent.refer) return declared.of(variable, extent);
      return context.deeper(() =>
        toInteger(context, valueAt(referredPlace(context, wholePlace(root, layout, address), variable, extent.refer!))),
      );
    },
  });
  return wholePlace(root, layout, address);
}

/** The member that a refer option names. A structure made by `like` holds it under a name of its own. */
export function referredPlace(
  context: BlockContext,
  whole: VariablePlace,
  referring: Variable,
  { names, at }: Reference,
): VariablePlace {
  const all = family(rootOf(referring));
  const namesakes = all
    .slice(0, all.indexOf(referring))
    .filter(({ name, members }) => name === names.at(-1) && members.length === 0);
  const member = namesakes.find((candidate) => isQualifiedBy(candidate, names)) ?? namesakes.at(-1);
  if (member) return lineage(member).slice(1).reduce(memberPlace, whole);
  context.at = at;
  return context.fail("declaration", `The refer option must name an earlier member of ${whole.variable.name}.`);
}

export function wordsOf(layout: Layout, variable: Variable): Int {
  return inUnits(layout.size(variable), BITS_PER_WORD);
}

/** For storage that the compiler sets aside. */
export function checkedWords(context: BlockContext, words: Int, { name, at }: Variable): number {
  if (typeof words === "number" && words >= 0 && words <= MAX_VARIABLE_WORDS) return words;
  context.at = at;
  const complaint =
    isConstant(words) && words < 0
      ? "has a negative size"
      : `needs more than the ${MAX_VARIABLE_WORDS} words of a segment`;
  return context.fail("declaration", `${name} ${complaint}.`);
}
