// The compiler's passes in order: parse, declare, translate, generate, assemble. It knows nothing of segments or
// terminals; the pl1 command supplies those. A pass runs only if those before it found no error.

import { StatusError } from "../../store/vocabulary/status.ts";
import type { WordArray } from "../../store/vocabulary/words.ts";
import { Assembler } from "../backend/assembler.ts";
import { type Allowance, Budget, type PassResources, type Pause, type Watch } from "./budget.ts";
import { declareProgram } from "./declare/declare.ts";
import type { Scope } from "./declare/symbols.ts";
import { Diagnostic, Diagnostics } from "./diagnostics.ts";
import { generate } from "./generate.ts";
import { TooComplex } from "./ir/terms.ts";
import { type IncludeReader, Preprocessor } from "./source/preprocessor.ts";
import type { SourceFile } from "./source/source-file.ts";
import { parseProgram } from "./syntax/parser.ts";
import { translate } from "./translate/translate.ts";

export const COMPILER = "PL/1 Trewa";

export interface CompileRequest {
  /** The source segment's entry name, and its contents as Multics text. */
  name: string;
  text: string;
  readInclude: IncludeReader;
  pause: Pause;
  watch?: Watch;
  /** Condition prefixes for the whole program. */
  prefixes?: string[];
  /** The compilations of one user share one allowance of steps. */
  allowance?: Allowance;
  /** The compiler calls this as it takes more memory. */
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

export async function compile(request: CompileRequest): Promise<Compilation> {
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
  { name, text, readInclude, prefixes = [] }: CompileRequest,
  resources: PassResources,
  compilation: Compilation,
): Promise<void> {
  const { diagnostics, budget, pause } = resources;
  const source = new Preprocessor(name, text, readInclude, resources);
  compilation.files = source.files;
  const tree = await parseProgram(source, resources);
  if (diagnostics.failed) return;
  const scope = (compilation.scope = await declareProgram(tree, resources));
  if (diagnostics.failed) return;
  const assembler = new Assembler(name, COMPILER);
  const routines = await translate(scope, prefixes, assembler, resources);
  if (diagnostics.failed) return;
  await generate(routines, assembler, pause, budget.watch);
  compilation.object = await assembler.finish(pause);
}
