// The names of one block, and the search for the declaration that a reference means.

import type { Budget } from "../budget.ts";
import { fail } from "../diagnostics.ts";
import { MAX_NAMESAKES } from "../limits.ts";
import type { Position } from "../source/source-file.ts";
import type { Block } from "../syntax/tree.ts";
import { type EntryConstant, fullName, lineage, type Symbol, type Variable } from "./symbols.ts";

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
