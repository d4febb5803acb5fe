// The compiler's passes in order: parse, declare, translate, generate, assemble. It knows nothing of segments or
// terminals; the pl1 command supplies those. A pass runs only if those before it found no error.

import { StatusError } from "../../store/vocabulary/status.ts";
import type { WordArray } from "../../store/vocabulary/words.ts";
import { Assembler } from "../backend/assembler.ts";
import { type Allowance, Budget } from "./budget.ts";
import { declareProgram } from "./declare/declare.ts";
import type { Scope } from "./declare/scope.ts";
import { Diagnostic, Diagnostics } from "./diagnostics.ts";
import { generate } from "./generate/generate.ts";
import { TooComplex } from "./ir/terms.ts";
import type { Job, Pause, Watch } from "./job.ts";
import { type IncludeReader, Preprocessor } from "./source/preprocessor.ts";
import type { SourceFile } from "./source/source-file.ts";
import { parseProgram } from "./syntax/parser.ts";
import { translate } from "./translate/translate.ts";

export const COMPILER = "PL/1 Trewa";

export interface Request {
  /** The source segment's entry name, and its contents as Multics text. */
  name: string;
  text: string;
  readInclude: IncludeReader;
  pause: Pause;
  watch?: Watch;
  /** Condition prefixes for the whole program. */
  prefixes?: string[];
  /** Shared by the compilations of one user. */
  allowance?: Allowance;
  /** Told of the memory that the compilation takes. */
  took?: (bytes: number) => void;
}

export interface Compilation {
  files: SourceFile[];
  diagnostics: Diagnostic[];
  /** The external procedure's names, if it could be parsed. */
  scope?: Scope;
  /** The words of the object segment, unless there were errors. */
  object?: WordArray;
}

export async function compile(request: Request): Promise<Compilation> {
  const diagnostics = new Diagnostics();
  const budget = new Budget(request.allowance, request.took, request.watch);
  const compilation: Compilation = { files: [], diagnostics: diagnostics.all };
  try {
    await runPasses(request, { diagnostics, budget, pause: request.pause }, compilation);
  } catch (error) {
    if (error instanceof Diagnostic) diagnostics.record(error);
    else if ((error instanceof StatusError || error instanceof TooComplex) && compilation.scope)
      diagnostics.report(compilation.scope.block.at, "limit", error.message);
    else throw error;
  } finally {
    budget.release();
  }
  return compilation;
}

async function runPasses(
  { name, text, readInclude, prefixes = [] }: Request,
  job: Job,
  compilation: Compilation,
): Promise<void> {
  const { diagnostics, budget, pause } = job;
  const source = new Preprocessor(name, text, readInclude, job);
  compilation.files = source.files;
  const tree = await parseProgram(source, job);
  if (diagnostics.failed) return;
  const scope = (compilation.scope = await declareProgram(tree, job));
  if (diagnostics.failed) return;
  const assembler = new Assembler(name, COMPILER);
  const routines = await translate(scope, prefixes, assembler, job);
  if (diagnostics.failed) return;
  await generate(routines, assembler, pause, budget.watch);
  compilation.object = await assembler.finish(pause);
}
