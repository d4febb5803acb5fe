// Control arguments. Spellings are given in one string, the long one first: "-brief -bf".
// Each control's value is undefined unless it was typed.
import type { ProcessView } from "../../process/view.ts";
import type { Kind } from "./operands.ts";

/** The arguments that follow a control argument. */
export interface Following {
  readonly process: ProcessView;
  /** Reads the next argument, whatever it looks like. It is an error if there is none. */
  take<Value>(kind: Kind<Value>): Value;
  /** Reads all that is left. */
  takeRest(): string[];
  /** The next argument, unless it is a control argument. It is not taken. */
  peek(): string | undefined;
  /** Makes the next argument an operand, even if it begins with a minus sign. */
  takeAsOperand(): void;
  /** Puts an operand where the control argument stands. */
  addOperand(operand: string): void;
}

export interface ControlForm<Value> {
  readonly spellings: string;
  /** What follows it, for help: "N", "{STR}". */
  readonly valueSyntax?: string;
  readonly kind?: Kind<unknown>;
  readonly help: string;
  read(following: Following, previous: Value | undefined): Value;
}

/** One setting of a command, and the control arguments that set it. The functions below make the common ones. */
export type Control<Value> = readonly ControlForm<Value>[];

/** With `opposite`, a second control argument turns it off. */
export function flag(spellings: string, help: string, opposite?: [spellings: string, help: string]): Control<boolean> {
  const on = { spellings, help, read: () => true };
  return opposite ? [on, { spellings: opposite[0], help: opposite[1], read: () => false }] : [on];
}

/** Two control arguments, of which the first asks for an action and the second declines it. `usual` is the default. */
export function toggle(on: string, off: string, action: string, usual?: "on" | "off"): Control<boolean> {
  const help = (words: string, state: string): string => `${words}.${usual === state ? " This is the default." : ""}`;
  return flag(on, help(action, "on"), [off, help(`Do not ${action.charAt(0).toLowerCase()}${action.slice(1)}`, "off")]);
}

/** -brief and -long, for a command that by default reports some harmless failure. */
export function briefAbout(failure: string): Control<boolean> {
  return flag("-brief -bf", `Do not report ${failure}.`, ["-long -lg", `Report ${failure}. This is the default.`]);
}

export function option<Value>(spellings: string, kind: Kind<Value>, help: string): Control<Value> {
  return [{ spellings, valueSyntax: kind.label, kind, help, read: (following) => following.take(kind) }];
}

/** An option that may be given more than once, and gathers its values. */
export function repeatable<Value>(spellings: string, kind: Kind<Value>, help: string): Control<Value[]> {
  return [
    {
      spellings,
      valueSyntax: kind.label,
      kind,
      help,
      read(following, values = []) {
        values.push(following.take(kind));
        return values;
      },
    },
  ];
}

/** Takes from `least` to `most` values, stopping at the next control argument. */
export function listOption<Value>(
  spellings: string,
  kind: Kind<Value>,
  help: string,
  least = 1,
  most = Infinity,
): Control<Value[]> {
  const syntax = most > 1 ? `${kind.label}...` : kind.label;
  const read = (following: Following, previous: Value[] = []): Value[] => {
    const values: Value[] = [];
    while (values.length < least || (values.length < most && following.peek() !== undefined))
      values.push(following.take(kind));
    return most === Infinity ? [...previous, ...values] : values;
  };
  return [{ spellings, valueSyntax: least === 0 ? `{${syntax}}` : syntax, kind, help, read }];
}

type Alternatives<Key extends string> = Record<Key, [spellings: string, help: string]>;

function formsOf<Key extends string, Value>(
  alternatives: Alternatives<Key>,
  read: (key: Key, previous?: Value) => Value,
): Control<Value> {
  return Object.entries<[string, string]>(alternatives).map(([key, [spellings, help]]) => ({
    spellings,
    help,
    read: (_, previous) => read(key as Key, previous),
  }));
}

/** Control arguments of which the last one typed counts. */
export function choice<Key extends string>(alternatives: Alternatives<Key>): Control<Key> {
  return formsOf(alternatives, (key) => key);
}

/** Control arguments that add up, in the order typed. */
export function selection<Key extends string>(alternatives: Alternatives<Key>): Control<Key[]> {
  return formsOf<Key, Key[]>(alternatives, (key, previous = []) => [...new Set([...previous, key])]);
}

/** Introduces an operand that would otherwise look like a control argument, as `-name` does. */
export function operandPrefix(spellings: string, help: string): Control<true> {
  const read = (following: Following): true => {
    following.takeAsOperand();
    return true;
  };
  return [{ spellings, valueSyntax: "STR", help, read }];
}

/** Lists control arguments for help and Tab. A `literal` command reads them itself, since their order matters. */
export function described(forms: [spellings: string, help: string, valueSyntax?: string][]): Control<never> {
  const read = (): never => {
    throw new Error("A literal command has no control arguments to read.");
  };
  return forms.map(([spellings, help, valueSyntax]) => ({
    spellings,
    help,
    read,
    ...(valueSyntax && { valueSyntax }),
  }));
}
