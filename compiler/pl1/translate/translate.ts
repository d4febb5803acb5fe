// The third pass: checks the types of a declared program and translates it to routines of intermediate instructions.

import type { Assembler } from "../../backend/assembler.ts";
import type { Scope } from "../declare/scope.ts";
import type { Routine } from "../ir/routine.ts";
import type { Job } from "../job.ts";
import { Context, Frame, Program } from "./context.ts";
import { evaluate } from "./expressions.ts";
import { QuickProcedures } from "./quick-procedures.ts";
import { translateRoutine } from "./statements/statements.ts";

/** Static storage, links and definitions are entered in the assembler; the code is left for the next pass. */
export async function translate(
  procedure: Scope,
  prefixes: string[],
  assembler: Assembler,
  job: Job,
): Promise<Routine[]> {
  const { at } = procedure.block;
  const program = new Program({ ...job, assembler, evaluate, statement: at });
  const scope = procedure.parent!;
  const outside = new Context({ program, frame: new Frame(scope, undefined, () => {}), scope, enabled: new Set(), at });
  await translateRoutine(outside.enter({}, prefixes), procedure, undefined);
  const frames = [...new Set(program.frames.values())];
  const quick = new QuickProcedures();
  for (const frame of frames) {
    quick.note(program, frame);
    await job.pause();
  }
  for (const frame of frames) {
    program.attempt(frame.scope.block.at, () => quick.adjust(outside.enter({ frame })));
    await job.pause();
  }
  const [first] = procedure.block.entries;
  if (first?.options.includes("main")) {
    for (const name of ["main_", at.file.name.replace(/\.pl1$/, "")]) assembler.define(name, program.label(first));
  }
  for (const { name, at, definition } of procedure.entries) {
    // In a program written in capitals, the name as it was spelled works too. A label `x$y` defines `y`.
    for (const spelling of [name, at.file.text.slice(at.offset, at.offset + name.length)])
      assembler.define(spelling.slice(spelling.indexOf("$") + 1), program.label(definition!.point));
  }
  return frames;
}
