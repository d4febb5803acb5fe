// Pointers and offsets, and the conversion between them, which goes through an area.

import { at, NULL, plusWords } from "../../ir/addresses.ts";
import { type Address, binary, type Int, not, subtract, Temporary, term } from "../../ir/terms.ts";
import type { DataType } from "../../declare/types.ts";
import type { BlockContext } from "../context.ts";
import { mismatch, scalar } from "./convert.ts";
import { load } from "./memory.ts";
import type { Scalar, Stored, Value } from "./value.ts";

export const NULL_OFFSET = -1;

/** The value of the builtin `empty`. */
export const EMPTY_AREA: Stored = { form: "stored", type: { kind: "area" }, address: NULL, packed: false, length: 0 };

export function toArea(context: BlockContext, value: Value): Stored {
  const area = scalar(context, value);
  return area.form === "stored" && area.type.kind === "area" ? area : mismatch(context, area, "area");
}

/** The area that an offset's declaration names. */
export function areaOf(context: BlockContext, type: DataType): Stored {
  if (type.kind !== "offset" || !type.area)
    context.fail("type", "This offset needs an area: declare it as offset (AREA).");
  return toArea(context, context.within(type.area.scope).evaluate(type.area.reference));
}

export function toPointer(context: BlockContext, value: Value, area?: Stored): Address {
  const locator = load(scalar(context, value));
  if (locator.form === "pointer") return locator.address;
  if (locator.form !== "offset") return mismatch(context, locator, "pointer");
  const { frame } = context;
  const start = (area ?? areaOf(context, locator.type)).address;
  const offset = frame.keep(locator.term);
  const result = new Temporary("pointer", true);
  frame.emit("address", result, NULL);
  frame.when(binary("notEqual", offset, NULL_OFFSET), () => frame.emit("address", result, plusWords(start, offset)));
  return at(result);
}

export function toOffset(context: BlockContext, value: Scalar, area: () => Stored): Int {
  const locator = load(value);
  if (locator.form === "offset") return locator.term;
  if (locator.form !== "pointer") return mismatch(context, locator, "pointer or offset");
  if (locator.address === NULL) return NULL_OFFSET;
  const { frame } = context;
  const [address, start] = [frame.keepAddress(locator.address), area().address];
  const result = frame.variable(NULL_OFFSET);
  frame.when(not(term("samePlace", address, NULL)), () =>
    frame.emit("set", result, subtract(term("wordOf", address), term("wordOf", start))),
  );
  return result;
}
