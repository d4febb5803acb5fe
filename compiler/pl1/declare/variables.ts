// Builds variables from declarations in three steps, since `like` may name a structure that is declared later:
// create them all, then copy the members that `like` asks for, then give each its type, storage and alignment.

import { fail } from "../diagnostics.ts";
import { MAX_DIMENSIONS, MAX_NESTING } from "../limits.ts";
import type { Declaration } from "../syntax/tree.ts";
import { contradiction, dataType } from "./keywords.ts";
import { withDefaults } from "./defaults.ts";
import type { Scope } from "./scope.ts";
import { family, lineage, rankOf, rootOf, type Signature, type Storage, type Variable } from "./symbols.ts";
import { type DataType, fixedBinary, isString } from "./types.ts";

const STORAGE_CLASSES = ["based", "controlled", "defined", "external", "static", "automatic"] as const;

/** A variable is a large record, and `like` can double their number with each line. */
const STEPS_PER_VARIABLE = 4;

/** The declaration that each variable came from, which is what `like` copies. */
const sources = new WeakMap<Variable, Declaration>();

export function createVariable(declaration: Declaration, scope: Scope, storage: Storage, parent?: Variable): Variable {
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

export function storageOf({ name, attributes: { keywords } }: Declaration, scope: Scope): Storage {
  if (scope.block.entries.some((entry) => entry.parameters.some(({ text }) => text === name))) return "parameter";
  return STORAGE_CLASSES.find((storage) => keywords.has(storage)) ?? "automatic";
}

/**
 * The structure that a `like` attribute names. It is looked up before any members are copied, as they could hide
 * it.
 */
export function modelOf({ attributes: { like }, scope, members, at }: Variable): Variable {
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

export function copyMembers(variable: Variable, model: Variable, depth = 0): void {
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
export function completeVariable(variable: Variable, alignment?: "aligned" | "unaligned"): void {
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

export function signatureOf({ attributes, scope }: Pick<Variable, "attributes" | "scope">): Signature {
  const { parameters, returns, options } = attributes;
  return {
    parameters: options?.includes("variable")
      ? undefined
      : parameters?.map((parameter) => descriptorVariable(parameter, scope)),
    returns: returns && descriptorVariable(returns, scope),
  };
}

export function descriptorVariable(descriptor: Declaration, scope: Scope): Variable {
  const variable = createVariable(descriptor, scope, "descriptor");
  expandLikes(variable);
  completeVariable(variable);
  return variable;
}
