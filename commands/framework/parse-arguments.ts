// Reads a command's arguments as its declaration says, and tells Tab what the next could be.
import { BareError } from "../../library/framework/context.ts";
import type { Expectation } from "../../process/io/console.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import type { ControlForm, Following } from "./controls.ts";
import type { Declaration } from "./declaration.ts";

interface ParsedArguments {
  args: Record<string, unknown>;
  controls: Record<string, unknown>;
}

/** The part of a declaration that says how arguments are read. */
type Grammar = Omit<Declaration, "names" | "summary" | "examples">;

interface Caller {
  process: ProcessView;
  usage: string;
  asFunction: boolean;
}

/** A negative number is an operand. */
export function looksLikeControl(typed: string): boolean {
  return /^-[^\d.]/.test(typed);
}

type NamedForm = [name: string, form: ControlForm<unknown>];

const formsBySpelling = new WeakMap<object, Map<string, NamedForm>>();

function findControl({ controls }: Grammar, typed: string): NamedForm | undefined {
  if (!controls) return undefined;
  if (!formsBySpelling.has(controls)) {
    const all = Object.entries(controls).flatMap(([name, forms]) =>
      forms.flatMap((form) =>
        form.spellings.split(" ").map((spelling): [string, NamedForm] => [spelling, [name, form]]),
      ),
    );
    // Of two forms with one spelling, the first counts.
    formsBySpelling.set(controls, new Map(all.toReversed()));
  }
  return formsBySpelling.get(controls)!.get(typed);
}

export async function parseArguments(
  declaration: Grammar,
  typed: readonly string[],
  { process, usage, asFunction }: Caller,
): Promise<ParsedArguments> {
  const literal = declaration.literal === "function" ? asFunction : declaration.literal;
  const declared = Object.values(declaration.args ?? {});
  const restIndex = declared.findIndex((operand) => operand.takesRest);
  /** How many operands come before the rest of the line. */
  const restAfter = restIndex < 0 ? Infinity : declared.slice(0, restIndex).reduce((sum, { least }) => sum + least, 0);
  const operands: string[] = [];
  const controls: Record<string, unknown> = {};

  for (let at = 0; at < typed.length;) {
    const argument = typed[at++] ?? "";
    if (literal || operands.length > restAfter || !looksLikeControl(argument)) {
      operands.push(argument);
      continue;
    }
    const [name, form] = findControl(declaration, argument) ?? [];
    if (!name || !form) throw new StatusError("badopt", argument);
    const next = (): string => {
      const value = typed[at++];
      if (value === undefined) throw new StatusError("noarg", `After ${argument}.`);
      return value;
    };
    const following: Following = {
      process,
      take: (kind) => kind.parse(next(), process),
      takeRest() {
        const rest = typed.slice(at);
        at = typed.length;
        return rest;
      },
      peek: () => (looksLikeControl(typed[at] ?? "") ? undefined : typed[at]),
      takeAsOperand: () => void operands.push(next()),
      addOperand: (operand) => void operands.push(operand),
    };
    controls[name] = form.read(following, controls[name]);
    if (process.mustPause) await process.checkpoint();
  }
  return { args: dealOperands(declaration, operands, { process, usage }), controls };
}

function dealOperands(
  declaration: Grammar,
  typed: string[],
  { process, usage }: Omit<Caller, "asFunction">,
): Record<string, unknown> {
  const operands = Object.entries(declaration.args ?? {});
  const refuse = (): never => {
    throw declaration.wrongCount?.(usage, typed.length) ?? new BareError(usage);
  };
  let spare = operands.reduce((left, [, { least }]) => left - least, typed.length);
  if (spare < 0 || operands.reduce((sum, [, { most }]) => sum + most, 0) < typed.length) refuse();
  let at = 0;
  return Object.fromEntries(
    operands.map(([name, operand]) => {
      const extra = Math.min(spare, operand.most - operand.least);
      spare -= extra;
      const own = typed.slice(at, at + operand.least + extra);
      at += own.length;
      return [name, (operand.read(own, process) ?? refuse()).value];
    }),
  );
}

export function expectationAfter(declaration: Declaration, typed: readonly string[]): Expectation {
  const forms = Object.values(declaration.controls ?? {}).flat();
  const controls = forms.map(({ spellings }) => spellings.split(" ")[0] ?? "");
  const takesValue = (argument = ""): boolean => findControl(declaration, argument)?.[1].valueSyntax !== undefined;
  if (takesValue(typed.at(-1)))
    return { controls, words: findControl(declaration, typed.at(-1) ?? "")?.[1].kind?.completions };

  let position = typed.filter((argument, at) => !looksLikeControl(argument) && !takesValue(typed[at - 1])).length;
  for (const { kinds, most, takesRest } of Object.values(declaration.args ?? {})) {
    // Only the first word of a command line is a command.
    if (position < most)
      return { controls, words: takesRest && position > 0 ? undefined : kinds[position % kinds.length]?.completions };
    position -= most;
  }
  return { controls };
}
