// Variables that come into being when their block is entered. Their code goes into the block's prologue, each one's
// after that of the variables that its extents and initial values mention, whatever the order of the declarations.

import type { Variable } from "../../declare/symbols.ts";
import { at, FRAME, loadPointer, loadWord, NULL, plus } from "../../ir/addresses.ts";
import { type Address, type Int, isConstant, type Offset, Temporary } from "../../ir/terms.ts";
import type { Extent } from "../../syntax/tree.ts";
import type { Context, Home } from "../context.ts";
import { Layout } from "../values/layout.ts";
import { wholePlace } from "../values/places.ts";
import { checkedWords, declaredExtents, extentsOf, wordsOf } from "./extents.ts";
import { initialize, needsInitializing } from "./initial.ts";

function inPrologue(user: Context, { scope, at: position }: Variable, work: (context: Context) => void): void {
  const prologue = user.program.prologues.get(scope)!;
  const context = prologue.context.enter({ at: position });
  const { code } = context.frame.capture(() => context.deeper(() => work(context)));
  if (code.length > 0) prologue.code.push({ kind: "line", at: position });
  for (const instruction of code) prologue.code.push(instruction);
}

/** The extents as they were when the block was entered. Those that are not constants are kept in its frame. */
export class EntryExtents {
  private readonly root: Variable;
  private readonly saved = new Map<Variable, Map<Extent, Int | Offset>>();
  private shared: Layout | undefined;

  constructor(root: Variable) {
    this.root = root;
  }

  /** Evaluates them all, and tells whether all are constants. */
  evaluate(context: Context): boolean {
    const values = extentsOf(this.root).map(({ variable, extent }) => this.of(context, variable, extent));
    if (values.every(isConstant)) this.shared = this.layout(context);
    return this.shared !== undefined;
  }

  layout(context: Context): Layout {
    return this.shared ?? new Layout({ of: (variable, extent) => this.of(context, variable, extent) });
  }

  of(user: Context, variable: Variable, extent: Extent): Int {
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
export function createAutomatic(user: Context, root: Variable, settle: (home: Home) => void): void {
  const frame = user.program.frames.get(root.scope)!;
  const extents = new EntryExtents(root);
  let addressFrom: (context: Context) => Address = () => NULL;
  const home: Home = (context) => wholePlace(root, extents.layout(context), addressFrom(context));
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
    inPrologue(user, root, (context) =>
      context.transiently(() =>
        initialize(
          context,
          home(context, () => NULL),
        ),
      ),
    );
}
