// Operands: the arguments of a command that are not control arguments. They are dealt out in the order declared.
import type { ProcessView } from "../../process/view.ts";
import { commandText, type Kind } from "./kinds.ts";

export interface Operand<Value> {
  readonly help: string;
  readonly least: number;
  readonly most: number;
  /** Once it begins, everything that follows belongs to it, control arguments included. */
  readonly takesRest?: boolean;
  /** The kind of each argument in turn, repeating. */
  readonly kinds: readonly Kind<unknown>[];
  /** Its part of the usage line. */
  syntax(name: string): string;
  /** Gives undefined if the number of arguments will not do. */
  read(typed: string[], process: ProcessView): { value: Value } | undefined;
}

export function one<Value>(kind: Kind<Value>, help: string): Operand<Value> {
  return {
    help,
    least: 1,
    most: 1,
    kinds: [kind],
    syntax: (name) => name,
    read: ([typed = ""], process) => ({ value: kind.parse(typed, process) }),
  };
}

export function optional<Value>(kind: Kind<Value>, help: string): Operand<Value | undefined> {
  return {
    ...one(kind, help),
    least: 0,
    syntax: (name) => `{${name}}`,
    read: ([typed], process) => ({ value: typed === undefined ? undefined : kind.parse(typed, process) }),
  };
}

export function many<Value>(kind: Kind<Value>, help: string, least = 1, most = Infinity): Operand<Value[]> {
  return {
    help,
    least,
    most,
    kinds: [kind],
    syntax: (name) => (least === 0 ? `{${name}}` : name),
    read: (typed, process) => ({ value: typed.map((each) => kind.parse(each, process)) }),
  };
}

/** The rest of the command, as typed: for a command that runs another. */
export function rest(help: string, least = 0): Operand<string[]> {
  return { ...many(commandText, help, least), takesRest: true };
}

/** Pairs of arguments. The operand's name gives both their names: `path_count` reads "path1 count1 ...". */
export function pairs<First, Second>(
  first: Kind<First>,
  second: Kind<Second>,
  help: string,
): Operand<[First, Second][]> {
  const open = openPairs(first, second, help);
  return {
    ...open,
    least: 2,
    syntax: (name) => pairSyntax(name, false),
    read: (typed, process) =>
      typed.length % 2 === 0 ? (open.read(typed, process) as { value: [First, Second][] }) : undefined,
  };
}

/** As `pairs`, but the last may lack its second half. */
export function openPairs<First, Second>(
  first: Kind<First>,
  second: Kind<Second>,
  help: string,
): Operand<[First, Second | undefined][]> {
  return {
    help,
    least: 1,
    most: Infinity,
    kinds: [first, second],
    syntax: (name) => pairSyntax(name, true),
    read: (typed, process) => ({
      value: Array.from({ length: Math.ceil(typed.length / 2) }, (_, index) => {
        const [one = "", other] = typed.slice(2 * index, 2 * index + 2);
        return [first.parse(one, process), other === undefined ? undefined : second.parse(other, process)];
      }),
    }),
  };
}

function pairSyntax(name: string, open: boolean): string {
  const [first, second] = name.split("_");
  return open ? `${first}1 {${second}1 ... ${first}N ${second}N}` : `${first}1 ${second}1 {... ${first}N ${second}N}`;
}
