// The second pass: gives every block a scope, and every name in it a symbol.

import type { PassResources } from "../budget.ts";
import { fail } from "../diagnostics.ts";
import { MAX_DIMENSIONS, MAX_NESTING } from "../limits.ts";
import type { Block, Declaration, EntryPoint, Label, Name } from "../syntax/tree.ts";
import { contradiction, dataType, isEntry, isFile, withDefaults } from "./keywords.ts";
import {
  family,
  lineage,
  rankOf,
  rootOf,
  Scope,
  type Signature,
  type Storage,
  type Symbol,
  type Variable,
} from "./symbols.ts";
import { type DataType, fixedBinary, isString } from "./types.ts";

/** An entry or a file is a constant unless one of these makes it a variable. */
const VARIABLE_KEYWORDS =
  "variable automatic static based controlled defined parameter dimension initial aligned unaligned".split(" ");

/** Gives the scope of the external procedure. */
export async function declareProgram(outside: Block, { diagnostics, budget, pause }: PassResources): Promise<Scope> {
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
      if (variable.attributes.like) await step(() => likenesses.push([variable, modelOf(variable)]));
  }
  for (const [variable, model] of likenesses) await step(() => copyMembers(variable, model));
  for (const variable of declared) await step(() => completeVariable(variable));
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
  const storage = storageOf(declaration, scope);
  const isVariable =
    storage === "parameter" || members.length > 0 || VARIABLE_KEYWORDS.some((word) => keywords.has(word));
  if (!isVariable && isFile(attributes)) return scope.add({ kind: "file", ...named, keywords });
  if (isVariable || !isEntry(attributes)) return createVariable(declaration, scope, storage);
  const signature: Signature = { parameters: undefined, returns: undefined };
  scope.add({ kind: "entry", ...named, signature });
  return later.push(() => Object.assign(signature, signatureOf({ attributes, scope })));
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
    returns: point.returns && descriptorVariable(point.returns, procedure),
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
  if (symbol.kind === "variable") completeVariable(symbol);
  return symbol;
}

// Builds variables from declarations in three steps, since `like` may name a structure that is declared later:
// create them all, then copy the members that `like` asks for, then give each its type, storage and alignment.

const STORAGE_CLASSES = ["based", "controlled", "defined", "external", "static", "automatic"] as const;

/** A variable is a large record, and `like` can double their number with each line. */
const STEPS_PER_VARIABLE = 4;

/** The declaration that each variable came from, which is what `like` copies. */
const sources = new WeakMap<Variable, Declaration>();

function createVariable(declaration: Declaration, scope: Scope, storage: Storage, parent?: Variable): Variable {
  const { name, at, attributes } = declaration;
  scope.budget.spend(at, STEPS_PER_VARIABLE);
  const variable: Variable = {
    kind: "variable",
    name,
    at,
    scope,
    parent,
    members: [],
    attributes,
    storage,
    type: fixedBinary(17),
    packed: false,
  };
  if (lineage(variable).length > MAX_NESTING) fail(at, "limit", `Structures may nest at most ${MAX_NESTING} deep.`);
  sources.set(variable, declaration);
  if (storage !== "descriptor") scope.add(variable);
  addMembers(variable, declaration);
  return variable;
}

function addMembers(variable: Variable, { members }: Declaration): void {
  for (const member of members)
    variable.members.push(createVariable(member, variable.scope, variable.storage, variable));
}

function storageOf({ name, attributes: { keywords } }: Declaration, scope: Scope): Storage {
  if (scope.block.entries.some((entry) => entry.parameters.some(({ text }) => text === name))) return "parameter";
  return STORAGE_CLASSES.find((storage) => keywords.has(storage)) ?? "automatic";
}

/** The structure that `like` names. It is looked up before any members are copied, as they could hide it. */
function modelOf({ attributes: { like }, scope, members, at }: Variable): Variable {
  if (members.length > 0) fail(at, "declaration", "A structure declared with like cannot list members too.");
  // In `2 flags like flags`, the member does not mean itself.
  const model = scope.find(
    like!.names,
    like!.at,
    (other) => other.kind !== "variable" || other.attributes.like?.names.join() !== like!.names.join(),
  );
  if (model?.kind === "variable" && (model.members.length > 0 || model.attributes.like)) return model;
  return fail(like!.at, "declaration", `${like!.names.join(".")} is not a structure, so nothing can be like it.`);
}

function copyMembers(variable: Variable, model: Variable, depth = 0): void {
  if (depth > MAX_NESTING) fail(variable.at, "declaration", `${variable.name} is like itself.`);
  const source = sources.get(model)!;
  if (source.attributes.like) return copyMembers(variable, modelOf({ ...model, members: [] }), depth + 1);
  addMembers(variable, source);
  for (const member of variable.members) expandLikes(member);
}

function expandLikes(variable: Variable): void {
  for (const member of family(variable)) if (member.attributes.like) copyMembers(member, modelOf(member));
}

/** `alignment` is what the nearest containing structure says, if any does. */
function completeVariable(variable: Variable, alignment?: "aligned" | "unaligned"): void {
  const { members, parent, scope, name, at } = variable;
  scope.budget.watch();
  const keywords = new Set(variable.attributes.keywords);
  if (members.length > 0) keywords.add("structure");
  if (parent) keywords.add("member");
  if (alignment && !keywords.has("aligned") && !keywords.has("unaligned")) keywords.add(alignment);
  checkKeywords(variable, keywords);
  const declared = alignmentOf(keywords);
  variable.attributes = withDefaults(scope, name, { ...variable.attributes, keywords });
  if (parent) variable.storage = rootOf(variable).storage;
  else if (variable.storage === "automatic") variable.storage = storageOf({ ...variable, members: [] }, scope);
  variable.type = dataType(variable, () => signatureOf(variable));
  if (rankOf(variable) > MAX_DIMENSIONS)
    fail(at, "declaration", `An array may have at most ${MAX_DIMENSIONS} dimensions.`);
  for (const member of members) completeVariable(member, declared);
  variable.packed = isPacked(variable.type, alignmentOf(variable.attributes.keywords), members);
}

function checkKeywords({ at, name, parent, members }: Variable, keywords: ReadonlySet<string>): void {
  const clash = contradiction(keywords);
  if (clash) fail(at, "declaration", `${name || "A parameter"} cannot be both ${clash[0]} and ${clash[1]}.`);
  if (keywords.has("structure") && members.length === 0)
    fail(at, "declaration", `The structure ${name} has no members.`);
  const storage = parent && STORAGE_CLASSES.find((storageClass) => keywords.has(storageClass));
  if (storage) fail(at, "declaration", `${name} is a member, and only a whole structure can be ${storage}.`);
}

function alignmentOf(keywords: ReadonlySet<string>): "aligned" | "unaligned" | undefined {
  return (["aligned", "unaligned"] as const).find((alignment) => keywords.has(alignment));
}

function isPacked(type: DataType, alignment: string | undefined, members: Variable[]): boolean {
  if (alignment === "aligned") return false;
  if (type.kind === "structure") return members.every((member) => member.packed);
  if (isString(type)) return !type.varying;
  if (type.kind === "picture") return true;
  return alignment === "unaligned" && ["fixed", "float", "complex", "pointer"].includes(type.kind);
}

function signatureOf({ attributes, scope }: Pick<Variable, "attributes" | "scope">): Signature {
  const { parameters, returns, options } = attributes;
  return {
    parameters: options?.includes("variable")
      ? undefined
      : parameters?.map((parameter) => descriptorVariable(parameter, scope)),
    returns: returns && descriptorVariable(returns, scope),
  };
}

function descriptorVariable(descriptor: Declaration, scope: Scope): Variable {
  const variable = createVariable(descriptor, scope, "descriptor");
  expandLikes(variable);
  completeVariable(variable);
  return variable;
}
