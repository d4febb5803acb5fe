// Runs assembled code in a real process, with control over translation, pre-emption and eviction.
import { Assembler } from "../../../compiler/backend/assembler.ts";
import { FrameLayout } from "../../../compiler/backend/operands.ts";
import { pointerTo } from "../../../machine/calling/pointer.ts";
import { ANY_OTHER, establish } from "../../../process/conditions/conditions.ts";
import { Unwind } from "../../../process/execution/unwind.ts";
import { NULL_CONSOLE } from "../../../process/io/console.ts";
import { writeText } from "../../../process/io/files.ts";
import { EXECUTE, READ, WRITE } from "../../../store/vocabulary/modes.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";
import { textFromWords, type WordArray, wordArrayOf } from "../../../store/vocabulary/words.ts";
import type { TestSite } from "../../support/site.ts";
import { seeded } from "./random.ts";

/** The program's `ARGUMENTS` is the base of a segment, of which this much is given to it and read back. */
export const DATA_WORDS = 4096;
const GOING_ON =
  /^(zerodivide|fixedoverflow|overflow|underflow|size|subscriptrange|stringrange|stringsize|illegal_procedure|error)$/;

export interface Conditions {
  translate?: boolean;
  /** Seeds random pre-emption and eviction. Without it there is none. */
  disturb?: number;
  /** The run is abandoned at this many looks at the clock. */
  patience?: number;
  writable?: boolean;
}

/** An object whose entry point `main` has the code that `write` emits, and then returns. */
export function assemble(write: (code: Assembler, frame: FrameLayout) => void) {
  const [code, frame] = [new Assembler("test", "test"), new FrameLayout()];
  code.define("main", code.entry("main", frame));
  write(code, frame);
  code.emit("return");
  return code.finish();
}

function disturb(process, { disturb: seed, patience = Infinity }: Conditions) {
  const { pager } = process.system.store;
  const random = seeded(seed ?? 0);
  let looks = 0;
  Object.defineProperty(process, "mustPause", {
    get: () => ++looks > patience || (seed !== undefined && random.chance(0.3)),
  });
  process.checkpoint = async () => {
    if (looks > patience) throw new Unwind();
    for (const frame of seed === undefined ? [] : pager.core.frames) {
      if (!frame.contents || frame.pinned || random.chance(0.9)) continue;
      if (frame.modified) pager.writeOut(frame);
      pager.core.release(frame);
    }
  };
}

/** Gives the data afterwards, and each condition raised with its offset. One that cannot be skipped ends the run. */
export async function run(
  site: TestSite,
  object: WordArray,
  data: ArrayLike<number> = [],
  conditions: Conditions = {},
) {
  const { system } = site;
  const { hotness, quantum } = system.processor;
  const user = { person: "Alice", project: "Demo", tag: "a" };
  const process = system.createProcess({ user, ring: 4, console: NULL_CONSOLE, channel: "test" });
  const raised: string[] = [];
  try {
    Object.assign(system.processor, { hotness: conditions.translate ? 0 : Infinity, quantum: 200 });
    const path = `${process.directory.path}>main`;
    const mode = READ | EXECUTE | (conditions.writable ? WRITE : 0);
    await writeText(process.gates, path, textFromWords(object, 0, 4 * object.length), { mode });
    const base = pointerTo(process.memory.makeOwnSegment("data", 4).number, 0, 4);
    await process.memory.writeWords(base, wordArrayOf(data));
    const work = process.callStack.inFrame({ name: "test" }, async () => {
      establish(process, ANY_OTHER, async ({ name }) => {
        raised.push(`${name} ${process.callStack.current.position?.offset}`);
        if (!GOING_ON.test(name) || raised.length > 1000) throw new Unwind();
      });
      const entry = await process.linker.entryByPathname(path, "main");
      disturb(process, conditions);
      await process.calls.call(entry, base);
    });
    await work.catch((error) => {
      if (isStatus(error)) raised.push(error.message);
      else if (!(error instanceof Unwind)) throw error;
    });
    return { data: [...(await process.memory.readWords(base, DATA_WORDS))], raised };
  } finally {
    Object.assign(system.processor, { hotness, quantum });
    process.end();
  }
}
