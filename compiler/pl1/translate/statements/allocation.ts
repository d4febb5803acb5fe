// The allocate and free statements, for based and for controlled variables.

import type { Variable } from "../../declare/symbols.ts";
import { POINTER } from "../../declare/types.ts";
import { loadPointer, NULL } from "../../ir/addresses.ts";
import type { Allocation } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { popGeneration, pushGeneration } from "../storage/controlled.ts";
import { declaredExtents, extentsOf, referredPlace, remembered, wordsOf } from "../storage/extents.ts";
import { initialize } from "../storage/initial.ts";
import { callOperator } from "../values/arguments.ts";
import { assign, assignScalar, toTarget } from "../values/assign.ts";
import { areaOf, scalar, toArea, toOffset, toPointer } from "../values/convert.ts";
import { Layout } from "../values/layout.ts";
import { store, temporary } from "../values/memory.ts";
import { integer, pointer, valueAt, wholePlace } from "../values/value.ts";
import { locatorOf, namedVariable } from "../variables.ts";
import { changeable } from "./assignment.ts";

function allocatable(context: BlockContext, { variable: reference, set, area }: Allocation): Variable {
  const variable = namedVariable(context, reference);
  context.at = reference.at;
  if (!variable || variable.parent || (variable.storage !== "based" && variable.storage !== "controlled")) {
    context.fail(
      "reference",
      `Only a whole based or controlled variable can be allocated or freed, and ${reference.names.join(".")} is none.`,
    );
  }
  if (variable.storage === "controlled" && (set ?? area))
    context.fail("syntax", "A controlled variable takes no set or in option.");
  return variable;
}

export function allocate(context: BlockContext, allocation: Allocation): void {
  const root = allocatable(context, allocation);
  if (root.storage === "controlled") return pushGeneration(context, root);
  const { frame } = context;
  const [scope, locator] = allocation.set
    ? [context, allocation.set]
    : (locatorOf(context, allocation.variable, root) ?? []);
  if (!scope || !locator)
    context.fail("reference", `${root.name} is based on no pointer, so allocate needs a set option.`);
  const target = toTarget(scope, changeable(scope, locator));
  const isOffset = target.type.kind === "offset";
  const area = allocation.area
    ? toArea(context, context.evaluate(allocation.area))
    : isOffset
      ? areaOf(context, target.type)
      : undefined;

  const extents = remembered(declaredExtents(context), (value) => frame.keep(value));
  const layout = new Layout(extents);
  const referring = extentsOf(root).filter(({ extent }) => extent.refer);
  const sizes = referring.map(({ variable, extent }) => extents.of(variable, extent));
  const cell = temporary(context, POINTER);
  callOperator(context, "allocate", pointer(area?.address ?? NULL), integer(wordsOf(layout, root), 35), cell);
  const place = wholePlace(root, layout, loadPointer(cell.address));
  referring.forEach(({ variable, extent }, i) =>
    assign(context, valueAt(referredPlace(context, place, variable, extent.refer!)), integer(sizes[i]!)),
  );
  if (isOffset)
    store(context, target, { form: "offset", type: target.type, term: toOffset(context, cell, () => area!) });
  else assignScalar(context, target, cell);
  initialize(context.within(root.scope), place);
}

/** The operator sets the pointer that it is given to null, and programs rely on that where it is a variable. */
export function free(context: BlockContext, allocation: Allocation): void {
  const root = allocatable(context, allocation);
  if (root.storage === "controlled") return popGeneration(context, root);
  const [scope, reference] = locatorOf(context, allocation.variable, root) ?? [];
  if (!scope || !reference)
    context.fail("reference", `${root.name} is based on no pointer, so write one in front: free p -> ${root.name};`);
  const locator = scalar(scope, scope.evaluate(reference));
  if (locator.form === "stored" && locator.assignable && locator.type.kind === "pointer" && !locator.packed) {
    return callOperator(context, "free", locator);
  }
  const area =
    allocation.area && locator.type.kind === "offset" ? toArea(context, context.evaluate(allocation.area)) : undefined;
  callOperator(context, "free", pointer(toPointer(scope, locator, area)));
}
