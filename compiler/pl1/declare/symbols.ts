// Symbols, which are what a name can stand for, and the scopes in which names are looked up.

import type { Budget } from "../budget.ts";
import { fail } from "../diagnostics.ts";
import { MAX_NAMESAKES } from "../limits.ts";
import type { Position } from "../source/source-file.ts";
import type { Attributes, Block, EntryPoint, FormatItem, Label } from "../syntax/tree.ts";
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

// The names of one block, and the search for the declaration that a reference means.

export class Scope {
  readonly block: Block;
  readonly parent: Scope | undefined;
  readonly children = new Map<Block, Scope>();
  /** Everything but the members of structures, in the order of declaration. */
  readonly symbols: Symbol[] = [];
  /** The ways into a procedure, one for each name. */
  readonly entries: EntryConstant[] = [];
  private readonly byName = new Map<string, Symbol[]>();
  readonly budget: Budget;

  constructor(block: Block, parent: Scope | undefined, budget: Budget) {
    this.block = block;
    this.parent = parent;
    this.budget = budget;
    parent?.children.set(block, this);
  }

  /** The external procedure's scope, in which names that nothing declares are entered. */
  get outermost(): Scope {
    return this.parent?.parent ? this.parent.outermost : this;
  }

  add<T extends Symbol>(symbol: T): T {
    const namesakes = this.byName.get(symbol.name) ?? [];
    if (namesakes.length >= MAX_NAMESAKES) {
      fail(symbol.at, "limit", `At most ${MAX_NAMESAKES} members in one block may have the same name.`);
    }
    if (!parentOf(symbol)) {
      const other = this.own(symbol.name);
      if (other) fail(symbol.at, "declaration", `${symbol.name} is already declared on line ${other.at.line}.`);
      this.symbols.push(symbol);
    }
    namesakes.push(symbol);
    this.byName.set(symbol.name, namesakes);
    return symbol;
  }

  /** The symbol of this very block with this name, leaving members aside. */
  own(name: string): Symbol | undefined {
    this.budget.watch();
    return this.byName.get(name)?.find((symbol) => !parentOf(symbol));
  }

  knows(name: string): boolean {
    return this.byName.has(name) || this.parent?.knows(name) === true;
  }

  /** In the nearest block where any declaration fits the names: the only one, or else the one they spell in full. */
  find(names: string[], at: Position, admits?: (symbol: Symbol) => boolean): Symbol | undefined {
    const namesakes = this.byName.get(names.at(-1)!) ?? [];
    if (namesakes.length > 1) this.budget.watch();
    const fitting = namesakes.filter((symbol) => isQualifiedBy(symbol, names) && (admits?.(symbol) ?? true));
    if (fitting.length <= 1) return fitting[0] ?? this.parent?.find(names, at, admits);
    const exact = fitting.filter((symbol) => symbol.kind !== "variable" || lineage(symbol).length === names.length);
    if (exact.length === 1) return exact[0];
    const [first, second] = fitting.map((symbol) => (symbol.kind === "variable" ? fullName(symbol) : symbol.name));
    return fail(at, "reference", `${names.join(".")} is ambiguous: it could be ${first} or ${second}.`);
  }
}

function parentOf(symbol: Symbol): Variable | undefined {
  return symbol.kind === "variable" ? symbol.parent : undefined;
}

/** Whether the names before the last are among the symbol's containing structures, in order. */
export function isQualifiedBy(symbol: Symbol, names: string[]): boolean {
  let unmatched = names.length - 1;
  for (let outer = parentOf(symbol); outer && unmatched > 0; outer = outer.parent) {
    if (outer.name === names[unmatched - 1]) unmatched--;
  }
  return unmatched === 0;
}
