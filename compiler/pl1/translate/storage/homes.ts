// Where the variables of each storage class live. A variable is given its home when it is first needed, so what an
// include file declares and nothing uses takes no room.

import { BITS_PER_CHARACTER } from "../../../../store/vocabulary/words.ts";
import { hasStarExtents, type Variable } from "../../declare/symbols.ts";
import { describeType, isString } from "../../declare/types.ts";
import { at, loadWord, plus, plusWords, scaled } from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import { type Address, type Int, subtract, Term } from "../../ir/terms.ts";
import type { Context, Home } from "../context.ts";
import { argumentIn, descriptorIn, linkTo } from "../values/argument-list.ts";
import { toInteger } from "../values/convert.ts";
import { describedExtents } from "../values/descriptors.ts";
import { Layout } from "../values/layout.ts";
import { elementPlace, wholePlace } from "../values/places.ts";
import { type Place, placeOf, type Stored, type Value } from "../values/value.ts";
import { createAutomatic, EntryExtents } from "./automatic.ts";
import { newestGeneration } from "./controlled.ts";
import { basedPlace, checkedWords, constantLayout, declaredExtents, hasLiteralExtents, wordsOf } from "./extents.ts";
import { initializeImage } from "./image.ts";

export function homeOf(context: Context, root: Variable): Home {
  const { homes } = context.program;
  if (!homes.has(root)) createHome(context.within(root.scope), root, (home) => homes.set(root, home));
  return homes.get(root)!;
}

function createHome(context: Context, root: Variable, settle: (home: Home) => void): void {
  switch (root.storage) {
    case "automatic":
      return createAutomatic(context, root, settle);
    case "static":
    case "external":
      return createStatic(context, root, settle);
    case "controlled":
      return settle((user) => newestGeneration(user, root));
    case "defined":
      return createDefined(context, root, settle);
    case "parameter":
    case "descriptor":
      return settle(parameterHome(context, root));
    case "based": {
      const layout = hasLiteralExtents(root) ? constantLayout(context, root) : undefined;
      return settle((user, locator) =>
        layout ? wholePlace(root, layout, locator()) : basedPlace(user, root, locator()),
      );
    }
  }
}

function createStatic(context: Context, root: Variable, settle: (home: Home) => void): void {
  const { assembler } = context.program;
  const layout = constantLayout(context, root);
  const settleAt = (address: Address): void => settle(() => wholePlace(root, layout, address));
  if (root.storage === "external" && root.name.includes("$")) return settleAt(linkTo(context, root.name));
  // Until its image is complete, the variable has extents but no value that an initial attribute could use.
  settleAt(at(new Term("address", [at(new Data())])));
  const words = checkedWords(context, wordsOf(layout, root), root);
  const image = new Data();
  if (root.storage === "static") context.program.countInitial(words);
  initializeImage(context, root, layout, image);
  if (root.storage === "external") context.program.countInitial(image.words.length);
  if (root.storage === "external")
    return settleAt(
      at(new Term("loadLink", [at(assembler.externalVariable(root.name, words, image.words))], "invariant")),
    );
  if (!root.attributes.options?.includes("constant"))
    return settleAt({ ...assembler.static(words, image.words), terms: [] } as Address);
  image.extend(words);
  settleAt(at(image));
}

/** The places that a parameter has in the lists of its procedure's entry points. */
export function positionsOf({ scope, name }: Variable): number[] {
  scope.budget.watch();
  const positions = scope.block.entries.map(({ parameters }) => parameters.findIndex(({ text }) => text === name));
  return [...new Set(positions)].filter((position) => position >= 0);
}

/** Argument pointers are fetched at each use, for a command may be given fewer arguments than it names. */
function parameterHome(context: Context, root: Variable): Home {
  if (root.attributes.keywords.has("controlled"))
    context.fail("unsupported", "Controlled parameters are not supported.");
  const procedure = context.program.frames.get(root.scope)!;
  const positions = positionsOf(root);
  const shared = hasLiteralExtents(root) ? constantLayout(context, root) : undefined;
  const isDescribed = hasStarExtents(root);
  return (user) => {
    const list = user.argumentList(procedure);
    const position: Int =
      positions.length === 1 ? positions[0]! : loadWord(user.inFrame(procedure, procedure.note(root)));
    const declared = declaredExtents(user);
    const layout =
      shared ?? new Layout(isDescribed ? describedExtents(root, descriptorIn(list, position), declared) : declared);
    return wholePlace(
      root,
      layout,
      plusWords(argumentIn(list, position), isString(root.type) && root.type.varying ? -1 : 0),
    );
  };
}

/** An array that is defined on one of its own type and rank shares its subscripts. Anything else is an overlay. */
function createDefined(context: Context, root: Variable, settle: (home: Home) => void): void {
  const { base, position, dimensions } = root.attributes;
  const extents = new EntryExtents(root);
  settle((user) => {
    const declaring = user.within(root.scope);
    const value: Value = base
      ? declaring.evaluate(base)
      : user.fail("declaration", `${root.name} is not defined on anything.`);
    const place = placeOf(value);
    const own = wholePlace(root, extents.layout(user), (place ?? storedBase(user, value)).address);
    const isSimple = !position && place && dimensions?.length === place.axes.length && sharesElements(own, place);
    if (isSimple) {
      const { address } = elementPlace(
        place,
        own.axes.map((axis) => axis.lower()),
      );
      return {
        ...own,
        address,
        axes: own.axes.map((axis, index) => ({ ...axis, stride: () => place.axes[index]!.stride() })),
      };
    }
    const skipped = position ? subtract(toInteger(declaring, declaring.evaluate(position)), 1) : 0;
    return {
      ...own,
      address: plus(own.address, scaled(skipped, firstScalar(root).type.kind === "bit" ? 1 : BITS_PER_CHARACTER)),
    };
  });
  extents.evaluate(context);
}

function storedBase(context: Context, value: Value): Stored {
  return value.form === "stored"
    ? value
    : context.fail("declaration", "A variable can be defined only on another variable.");
}

function sharesElements(a: Place, b: Place): boolean {
  const [x, y] = [a.variable, b.variable];
  return (
    describeType(x.type) === describeType(y.type) && x.packed === y.packed && a.layout.length(x) === b.layout.length(y)
  );
}

function firstScalar(variable: Variable): Variable {
  return variable.members[0] ? firstScalar(variable.members[0]) : variable;
}
