// Where the variables of each storage class live. A variable is given its home when it is first needed, so what an
// include file declares and nothing uses takes no room.

import { BITS_PER_CHARACTER } from "../../../../store/vocabulary/words.ts";
import { hasStarExtents, type Variable } from "../../declare/symbols.ts";
import { describeType } from "../../declare/types.ts";
import { at, FRAME, loadPointer, loadWord, NULL, plus, scaled } from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import { type Address, type Int, isConstant, type Offset, subtract, Temporary, Term } from "../../ir/terms.ts";
import type { Extent } from "../../syntax/tree.ts";
import type { BlockContext, Home } from "../context.ts";
import { argumentIn, describedExtents, descriptorIn, linkTo, startOfArgument } from "../values/arguments.ts";
import { toInteger } from "../values/convert.ts";
import { Layout } from "../values/layout.ts";
import { elementPlace, placeOf, type Stored, type Value, type VariablePlace, wholePlace } from "../values/value.ts";
import { newestGeneration } from "./controlled.ts";
import {
  basedPlace,
  checkedWords,
  constantLayout,
  declaredExtents,
  extentsOf,
  hasLiteralExtents,
  wordsOf,
} from "./extents.ts";
import { initialize, initializeImage, needsInitializing } from "./initial.ts";

export function homeOf(context: BlockContext, root: Variable): Home {
  const { homes } = context.program;
  if (!homes.has(root)) createHome(context.within(root.scope), root, (home) => homes.set(root, home));
  return homes.get(root)!;
}

function createHome(context: BlockContext, root: Variable, settle: (home: Home) => void): void {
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

function createStatic(context: BlockContext, root: Variable, settle: (home: Home) => void): void {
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
  if (root.storage === "external") {
    context.program.countInitial(image.words.length);
    const link = assembler.externalVariable(root.name, words, image.words);
    return settleAt(at(new Term("loadLink", [at(link)], "invariant")));
  }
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
function parameterHome(context: BlockContext, root: Variable): Home {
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
    return wholePlace(root, layout, startOfArgument(argumentIn(list, position), root.type));
  };
}

/** An array that is defined on one of its own type and rank shares its subscripts. Anything else is an overlay. */
function createDefined(context: BlockContext, root: Variable, settle: (home: Home) => void): void {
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
      const lowers = own.axes.map((axis) => axis.lower());
      const axes = own.axes.map((axis, index) => ({ ...axis, stride: () => place.axes[index]!.stride() }));
      return { ...own, address: elementPlace(place, lowers).address, axes };
    }
    const skipped = position ? subtract(toInteger(declaring, declaring.evaluate(position)), 1) : 0;
    const unit = firstScalar(root).type.kind === "bit" ? 1 : BITS_PER_CHARACTER;
    return { ...own, address: plus(own.address, scaled(skipped, unit)) };
  });
  extents.evaluate(context);
}

function storedBase(context: BlockContext, value: Value): Stored {
  return value.form === "stored"
    ? value
    : context.fail("declaration", "A variable can be defined only on another variable.");
}

function sharesElements(a: VariablePlace, b: VariablePlace): boolean {
  const [x, y] = [a.variable, b.variable];
  return (
    describeType(x.type) === describeType(y.type) && x.packed === y.packed && a.layout.length(x) === b.layout.length(y)
  );
}

function firstScalar(variable: Variable): Variable {
  return variable.members[0] ? firstScalar(variable.members[0]) : variable;
}

// Variables that come into being when their block is entered. Their code goes into the block's prologue, each one's
// after that of the variables that its extents and initial values mention, whatever the order of the declarations.

function inPrologue(user: BlockContext, variable: Variable, work: (context: BlockContext) => void): void {
  const { scope, at: position } = variable;
  const prologue = user.program.prologues.get(scope)!;
  const context = prologue.context.enter({ at: position });
  const { code } = context.frame.capture(() => context.deeper(() => work(context)));
  if (code.length > 0) prologue.code.push({ kind: "line", at: position });
  for (const instruction of code) prologue.code.push(instruction);
}

/** The extents as they were when the block was entered. Those that are not constants are kept in its frame. */
class EntryExtents {
  private readonly root: Variable;
  private readonly saved = new Map<Variable, Map<Extent, Int | Offset>>();
  private shared: Layout | undefined;

  constructor(root: Variable) {
    this.root = root;
  }

  /** Evaluates them all, and tells whether all are constants. */
  evaluate(context: BlockContext): boolean {
    const values = extentsOf(this.root).map(({ variable, extent }) => this.of(context, variable, extent));
    if (values.every(isConstant)) this.shared = this.layout(context);
    return this.shared !== undefined;
  }

  layout(context: BlockContext): Layout {
    return this.shared ?? new Layout({ of: (variable, extent) => this.of(context, variable, extent) });
  }

  of(user: BlockContext, variable: Variable, extent: Extent): Int {
    const saved = this.saved.get(variable) ?? new Map<Extent, Int | Offset>();
    this.saved.set(variable, saved);
    if (!saved.has(extent)) {
      inPrologue(user, this.root, (context) =>
        context.transiently(() => {
          const value = declaredExtents(context).of(variable, extent);
          const kept = isConstant(value) ? value : context.frame.allocate(1);
          if (typeof kept === "object") context.frame.emit("store", plus(FRAME, kept), value);
          saved.set(extent, kept);
        }),
      );
    }
    const kept = saved.get(extent)!;
    return typeof kept === "object"
      ? loadWord(user.inFrame(user.program.frames.get(this.root.scope)!, kept as Offset))
      : kept;
  }
}

/** `settle` is given the home early, as the variable's own extents and initial values may refer to it. */
function createAutomatic(user: BlockContext, root: Variable, settle: (home: Home) => void): void {
  const frame = user.program.frames.get(root.scope)!;
  const extents = new EntryExtents(root);
  let addressFrom: (context: BlockContext) => Address = () => NULL;
  const home = (context: BlockContext): VariablePlace =>
    wholePlace(root, extents.layout(context), addressFrom(context));
  settle(home);
  if (extents.evaluate(user)) {
    const offset = frame.allocate(checkedWords(user, wordsOf(extents.layout(user), root), root));
    addressFrom = (context) => context.inFrame(frame, offset);
  } else {
    const cell = frame.allocate(2);
    addressFrom = (context) => loadPointer(context.inFrame(frame, cell), "invariant");
    inPrologue(user, root, (context) => {
      const start = new Temporary("pointer", false);
      frame.emit("extend", start, wordsOf(extents.layout(context), root));
      frame.emit("storePointer", plus(FRAME, cell), at(start));
    });
  }
  if (needsInitializing(root))
    inPrologue(user, root, (context) => context.transiently(() => initialize(context, home(context))));
}
