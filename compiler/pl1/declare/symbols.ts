// What a name can stand for.

import type { Position } from "../source/source-file.ts";
import type { Attributes, EntryPoint, FormatItem, Label } from "../syntax/tree.ts";
import type { Scope } from "./scope.ts";
import type { DataType } from "./types.ts";

interface Named {
  readonly name: string;
  readonly at: Position;
  readonly scope: Scope;
}

/** A `descriptor` has no storage: it says what an entry takes or returns. */
export type Storage =
  "automatic" | "static" | "external" | "based" | "controlled" | "defined" | "parameter" | "descriptor";

export interface Variable extends Named {
  readonly kind: "variable";
  readonly parent: Variable | undefined;
  readonly members: Variable[];
  /** As declared, with what default statements add. Extents and initial values are read from here. */
  attributes: Attributes;
  type: DataType;
  storage: Storage;
  /** Whether it takes only the bits that it needs, and can start inside a word. */
  packed: boolean;
}

export interface Signature {
  /** Undefined for options (variable) and for a bare `entry`, where any arguments will do. */
  parameters: Variable[] | undefined;
  returns: Variable | undefined;
}

export interface EntryConstant extends Named {
  readonly kind: "entry";
  readonly signature: Signature;
  /** Absent for an entry of another program, which is reached through a link. */
  readonly definition?: { point: EntryPoint; procedure: Scope };
}

/** One label, or all the subscripted labels of one name. */
export interface LabelConstant extends Named {
  readonly kind: "label";
  readonly labels: Label[];
}

export type Symbol =
  | Variable
  | EntryConstant
  | LabelConstant
  | (Named & { kind: "builtin" | "condition" })
  | FileConstant
  | (Named & { kind: "format"; items: FormatItem[] })
  | (Named & { kind: "generic"; alternatives: NonNullable<Attributes["alternatives"]> });

export type FileConstant = Named & { kind: "file"; keywords: ReadonlySet<string> };

/** The variable's containing structures and then itself, outermost first. */
export function lineage(variable: Variable): Variable[] {
  return variable.parent ? [...lineage(variable.parent), variable] : [variable];
}

export function rootOf(variable: Variable): Variable {
  return variable.parent ? rootOf(variable.parent) : variable;
}

/** The variable and all that it contains, in the order of declaration. */
export function family(variable: Variable): Variable[] {
  const all: Variable[] = [];
  const visit = (each: Variable): void => {
    all.push(each);
    each.members.forEach(visit);
  };
  visit(variable);
  return all;
}

/** Counts the dimensions that it inherits, too. */
export function rankOf(variable: Variable): number {
  return lineage(variable).reduce((rank, { attributes }) => rank + (attributes.dimensions?.length ?? 0), 0);
}

export function fullName(variable: Variable): string {
  return lineage(variable)
    .map(({ name }) => name)
    .join(".");
}

/** Whether a length or a bound is a star, to be taken from a descriptor. */
export function hasStarExtents({ attributes, members }: Variable): boolean {
  const extents = [attributes.size, ...(attributes.dimensions ?? []).map(({ upper }) => upper)];
  return extents.some((extent) => extent?.value.kind === "star") || members.some(hasStarExtents);
}

/** Whether the arguments of a call go with descriptors. */
export function needsDescriptors({ parameters, returns }: Signature): boolean {
  return !parameters || parameters.some(hasStarExtents) || (returns !== undefined && hasStarExtents(returns));
}
