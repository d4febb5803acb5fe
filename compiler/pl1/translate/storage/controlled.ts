// Controlled variables. Each is a stack of generations in the system free area, with a static anchor that points to
// the newest and counts them. A generation begins with a pointer to the one before it and its computed extents.

import { NULL_WORDS } from "../../../../machine/calling/pointer.ts";
import type { Variable } from "../../declare/symbols.ts";
import { POINTER } from "../../declare/types.ts";
import { at, loadPointer, loadWord, NULL, plusWords } from "../../ir/addresses.ts";
import { add, type Address, binary, type Int, term } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import { callOperator } from "../values/arguments.ts";
import { Layout } from "../values/layout.ts";
import { temporary } from "../values/memory.ts";
import { integer, pointer, type VariablePlace, wholePlace } from "../values/value.ts";
import { declaredExtents, extentsOf, isLiteral, remembered, wordsOf } from "./extents.ts";
import { initialize } from "./initial.ts";

const ANCHOR_WORDS = 4;
const COUNT_WORD = 2;
const FIRST_EXTENT_WORD = 2;

function anchorOf({ program }: BlockContext, root: Variable): Address {
  const { assembler, statics } = program;
  if (root.attributes.keywords.has("external")) {
    return at(term("loadLink", at(assembler.externalVariable(root.name, ANCHOR_WORDS, NULL_WORDS))));
  }
  if (!statics.has(root)) statics.set(root, { ...assembler.static(ANCHOR_WORDS, NULL_WORDS), terms: [] } as Address);
  return statics.get(root)!;
}

function savedExtents(root: Variable): ReturnType<typeof extentsOf> {
  return extentsOf(root).filter(({ extent }) => !isLiteral(extent));
}

function headerWords(root: Variable): number {
  return FIRST_EXTENT_WORD + 2 * Math.ceil(savedExtents(root).length / 2);
}

export function newestGeneration(context: BlockContext, root: Variable): VariablePlace {
  const start = loadPointer(anchorOf(context, root));
  const saved = savedExtents(root);
  const layout = new Layout({
    of(variable, extent) {
      const index = saved.findIndex((each) => each.variable === variable && each.extent === extent);
      return index < 0
        ? declaredExtents(context).of(variable, extent)
        : loadWord(plusWords(start, FIRST_EXTENT_WORD + index));
    },
  });
  return wholePlace(root, layout, plusWords(start, headerWords(root)));
}

export function generationCount(context: BlockContext, root: Variable): Int {
  return loadWord(plusWords(anchorOf(context, root), COUNT_WORD));
}

export function pushGeneration(context: BlockContext, root: Variable): void {
  const { frame } = context;
  const anchor = anchorOf(context, root);
  const extents = remembered(declaredExtents(context), (value) => frame.keep(value));
  const values = savedExtents(root).map(({ variable, extent }) => extents.of(variable, extent));
  const cell = temporary(context, POINTER);
  const words = add(wordsOf(new Layout(extents), root), headerWords(root));
  callOperator(context, "allocate", pointer(NULL), integer(words), cell);
  const start = loadPointer(cell.address);
  values.forEach((value, index) => frame.emit("store", plusWords(start, FIRST_EXTENT_WORD + index), value));
  frame.emit("storePointer", start, loadPointer(anchor));
  frame.emit("storePointer", anchor, start);
  frame.emit("store", plusWords(anchor, COUNT_WORD), add(generationCount(context, root), 1));
  initialize(context.within(root.scope), newestGeneration(context, root));
}

export function popGeneration(context: BlockContext, root: Variable): void {
  const { frame } = context;
  const anchor = anchorOf(context, root);
  frame.when(binary("notEqual", generationCount(context, root), 0), () => {
    const cell = temporary(context, POINTER);
    frame.emit("storePointer", cell.address, loadPointer(anchor));
    frame.emit("storePointer", anchor, loadPointer(loadPointer(cell.address)));
    frame.emit("store", plusWords(anchor, COUNT_WORD), add(generationCount(context, root), -1));
    callOperator(context, "free", cell);
  });
}
