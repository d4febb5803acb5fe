// Operands, which are the arguments of a command that are not control arguments, and the kinds of value that any
// argument can have. Operands are dealt out in the order declared.
import type { Switch } from "../../process/io/switches.ts";
import type { ProcessView } from "../../process/view.ts";
import { RINGS } from "../../store/vocabulary/entry-status.ts";
import { absolutePathname, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { isStarName } from "../../store/vocabulary/star-names.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";

/** How a value is read, and what it is called in a usage line. */
export interface Kind<Value> {
  /** Stands for a control argument's value in help: `-from N`. */
  readonly label: string;
  parse(typed: string, process: ProcessView): Value;
  /** What Tab offers, where it is not pathnames. */
  readonly completions?: "commands" | readonly string[];
}

export const text: Kind<string> = { label: "STR", parse: (typed) => typed };

/** Text for which Tab offers the names of commands. */
export const commandText: Kind<string> = { ...text, completions: "commands" };

/** A pathname that is made absolute only when its turn comes, so that a bad one does not stop the others. */
export const typedPath: Kind<string> = { ...text, label: "PATH" };

/** A pathname, made absolute. Its last name may be a star name or an equal name. */
export const starPathname: Kind<string> = {
  label: "PATH",
  parse: (typed, process) => absolutePathname(typed, process.workingDirectory),
};

export function withoutStars(kind: Kind<string>): Kind<string> {
  return {
    ...kind,
    parse(typed, process) {
      const path = kind.parse(typed, process);
      if (isStarName(path)) throw new StatusError("nostars", path);
      return path;
    },
  };
}

/** The absolute pathname of one entry. */
export const pathname = withoutStars(starPathname);

/** A pathname whose suffix the user may leave off. */
export function suffixed(suffix: string, kind = pathname): Kind<string> {
  return { ...kind, parse: (typed, process) => withSuffix(kind.parse(typed, process), suffix) };
}

export const ioSwitch: Kind<Switch> = {
  label: "SWITCH",
  completions: ["user_output", "error_output", "user_i/o"],
  parse: (typed, process) => process.switches.named(typed),
};

export function isInteger(typed: string): boolean {
  return /^[+-]?\d+$/.test(typed);
}

function inRange(value: number, typed: string, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  throw new StatusError("bad_arg", `${typed} is ${value < least ? `less than ${least}` : `more than ${most}`}.`);
}

export function integer(least = -Number.MAX_SAFE_INTEGER, most = Number.MAX_SAFE_INTEGER): Kind<number> {
  return {
    label: "N",
    parse(typed) {
      if (!isInteger(typed.trim())) throw new StatusError("bad_conversion", typed);
      return inRange(Number(typed), typed, least, most);
    },
  };
}

export const count = integer(0);
export const ring = integer(0, RINGS - 1);

export const octalNumber: Kind<number> = {
  label: "OCTAL",
  parse(typed) {
    if (!/^[0-7]+$/.test(typed)) throw new StatusError("bad_conversion", typed);
    return inRange(parseInt(typed, 8), typed, 0, Number.MAX_SAFE_INTEGER);
  },
};

/** One of some words. Each is given with its other spellings, as "names name nm", and read as the first. */
export function keyword<const Spellings extends string>(...choices: Spellings[]): Kind<FirstWord<Spellings>> {
  const words = choices.map((spellings) => spellings.split(" "));
  return {
    label: "KEY",
    completions: words.map(([first = ""]) => first),
    parse(typed) {
      const chosen = words.find((spellings) => spellings.includes(typed));
      if (!chosen) fail("bad_arg", `Invalid keyword: ${typed}`);
      return chosen[0] as FirstWord<Spellings>;
    },
  };
}

type FirstWord<Words extends string> = Words extends `${infer First} ${string}` ? First : Words;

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
