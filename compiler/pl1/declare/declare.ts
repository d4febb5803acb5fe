// The second pass: gives every block a scope, and every name in it a symbol.

import { fail } from "../diagnostics.ts";
import type { Job } from "../job.ts";
import type { Block, Declaration, EntryPoint, Label, Name } from "../syntax/tree.ts";
import { contradiction, isEntry, isFile } from "./keywords.ts";
import { Scope } from "./scope.ts";
import { family, type Signature, type Symbol, type Variable } from "./symbols.ts";
import * as variables from "./variables.ts";

/** An entry or a file is a constant unless one of these makes it a variable. */
const VARIABLE_KEYWORDS =
  "variable automatic static based controlled defined parameter dimension initial aligned unaligned".split(" ");

/** Gives the scope of the external procedure. */
export async function declareProgram(outside: Block, { diagnostics, budget, pause }: Job): Promise<Scope> {
  const step = async (work: () => unknown): Promise<void> => {
    diagnostics.attempt(work);
    await pause();
  };
  const scopes = allScopes(new Scope(outside, undefined, budget));
  for (const scope of scopes) await declareBlock(scope, step);
  for (const scope of scopes)
    for (const context of scope.block.contexts) await step(() => declareByContext(scope, context));
  return scopes[1]!;
}

function allScopes(scope: Scope): Scope[] {
  scope.budget.watch();
  return [scope, ...scope.block.blocks.flatMap((block) => allScopes(new Scope(block, scope, scope.budget)))];
}

async function declareBlock(scope: Scope, step: (work: () => unknown) => Promise<void>): Promise<void> {
  const { block } = scope;
  const later: (() => unknown)[] = [];
  for (const declaration of block.declarations) await step(() => declare(declaration, scope, later));
  const declared = scope.symbols.filter((symbol) => symbol.kind === "variable");
  const likenesses: [Variable, Variable][] = [];
  for (const root of declared) {
    scope.budget.watch();
    for (const variable of family(root))
      if (variable.attributes.like) await step(() => likenesses.push([variable, variables.modelOf(variable)]));
  }
  for (const [variable, model] of likenesses) await step(() => variables.copyMembers(variable, model));
  for (const variable of declared) await step(() => variables.completeVariable(variable));
  for (const work of later) await step(work);
  for (const label of block.labels) await step(() => declareLabel(label, scope));
  for (const { name, items } of block.formats)
    await step(() => scope.add({ kind: "format", name: name.text, at: name.at, scope, items }));
  for (const point of block.entries) await step(() => declareEntryPoint(point, scope));
}

function declare(declaration: Declaration, scope: Scope, later: (() => unknown)[]): unknown {
  const { name, at, attributes, members } = declaration;
  const { keywords, alternatives } = attributes;
  const clash = contradiction(keywords);
  if (clash) fail(at, "declaration", `${name} cannot be both ${clash[0]} and ${clash[1]}.`);
  const named = { name, at, scope };
  for (const kind of ["builtin", "condition"] as const) {
    // Include files repeat these freely.
    if (keywords.has(kind)) return scope.own(name)?.kind === kind || scope.add({ kind, ...named });
  }
  if (alternatives) return scope.add({ kind: "generic", ...named, alternatives });
  const storage = variables.storageOf(declaration, scope);
  const isVariable =
    storage === "parameter" || members.length > 0 || VARIABLE_KEYWORDS.some((word) => keywords.has(word));
  if (!isVariable && isFile(attributes)) return scope.add({ kind: "file", ...named, keywords });
  if (isVariable || !isEntry(attributes)) return variables.createVariable(declaration, scope, storage);
  const signature: Signature = { parameters: undefined, returns: undefined };
  scope.add({ kind: "entry", ...named, signature });
  return later.push(() => Object.assign(signature, variables.signatureOf({ attributes, scope })));
}

function declareLabel(label: Label, scope: Scope): void {
  const other = scope.own(label.text);
  if (label.subscript && other?.kind === "label" && other.labels[0]!.subscript) other.labels.push(label);
  else scope.add({ kind: "label", name: label.text, at: label.at, scope, labels: [label] });
}

/** An entry point's names belong to the block around its procedure. */
function declareEntryPoint(point: EntryPoint, procedure: Scope): void {
  const takesAnything = point.options.includes("variable") && point.parameters.length === 0;
  const signature = {
    parameters: takesAnything ? undefined : point.parameters.map((parameter) => parameterNamed(parameter, procedure)),
    returns: point.returns && variables.descriptorVariable(point.returns, procedure),
  };
  const scope = procedure.parent!;
  for (const { text: name, at } of point.names) {
    procedure.entries.push(scope.add({ kind: "entry", name, at, scope, signature, definition: { point, procedure } }));
  }
}

function parameterNamed(name: Name, procedure: Scope): Variable {
  const symbol = procedure.own(name.text) ?? declareImplicitly(name, procedure);
  return symbol.kind === "variable"
    ? symbol
    : fail(name.at, "declaration", `The ${symbol.kind} ${name.text} cannot be a parameter.`);
}

function declareByContext(scope: Scope, { name, attribute }: Block["contexts"][number]): void {
  if (!scope.knows(name.text)) declareImplicitly(name, scope.outermost, attribute);
}

/** Declares a name as if with this one attribute; with none, it is fixed binary unless a default statement differs. */
export function declareImplicitly({ text: name, at }: Name, scope: Scope, attribute?: string): Symbol {
  const attributes = { keywords: new Set(attribute ? [attribute] : []) };
  const later: (() => unknown)[] = [];
  declare({ name, at, attributes, members: [] }, scope, later);
  for (const work of later) work();
  const symbol = scope.own(name)!;
  if (symbol.kind === "variable") variables.completeVariable(symbol);
  return symbol;
}
