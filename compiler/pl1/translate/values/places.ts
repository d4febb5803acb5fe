// Selecting members and elements of a variable, and seeing a place as a value.

import type { Variable } from "../../declare/symbols.ts";
import { plus, same, times } from "../../ir/addresses.ts";
import { type Address, type Int, type Offset, subtract } from "../../ir/terms.ts";
import { countOf, type Layout } from "./layout.ts";
import type { VariablePlace, Value } from "./value.ts";

export function wholePlace(variable: Variable, layout: Layout, address: Address): VariablePlace {
  return { variable, layout, address, axes: layout.axes(variable) };
}

export function memberPlace({ layout, address, axes }: VariablePlace, member: Variable): VariablePlace {
  return {
    variable: member,
    layout,
    address: plus(address, layout.offset(member)),
    axes: [...axes, ...layout.axes(member)],
  };
}

/** An undefined subscript, or a missing one, leaves its dimension whole. */
export function elementPlace(place: VariablePlace, subscripts: (Int | undefined)[]): VariablePlace {
  let { address } = place;
  for (const [index, subscript] of subscripts.entries()) {
    const axis = place.axes[index]!;
    if (subscript !== undefined) address = plus(address, times(axis.stride(), subtract(subscript, axis.lower())));
  }
  return { ...place, address, axes: place.axes.filter((_, index) => subscripts[index] === undefined) };
}

export function valueAt(place: VariablePlace): Value {
  const { variable, layout, address, axes } = place;
  const { type, packed, members } = variable;
  if (axes.length > 0)
    return {
      form: "array",
      axes,
      element: (subscripts) => valueAt(elementPlace(place, subscripts)),
      isStorage: true,
      place,
    };
  if (members.length === 0)
    return { form: "stored", type, address, packed, length: layout.length(variable), assignable: true, place };
  const names = members.map(({ name }) => name);
  return { form: "structure", names, member: (index) => valueAt(memberPlace(place, members[index]!)), place };
}

/** The size of a place whose elements lie end to end, and undefined for any other. */
export function connectedSize({ variable, layout, axes }: VariablePlace): Offset | undefined {
  if (axes.length === 0) return layout.contentSize(variable);
  const own = layout.axes(variable);
  if (axes.length > own.length) return undefined;
  const inner = own.slice(own.length - axes.length);
  const alike = (a: Offset, b: Offset): boolean => same({ ...a, base: 0 }, { ...b, base: 0 });
  if (!axes.every((axis, index) => alike(axis.stride(), inner[index]!.stride()))) return undefined;
  return times(axes[0]!.stride(), countOf(axes[0]!));
}
