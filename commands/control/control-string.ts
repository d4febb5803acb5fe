// The control string of do, execute_string and substitute_arguments.
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { type Quoting, Substitution } from "../../shell/language/substitution.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { matchAt, requote } from "../../store/vocabulary/text.ts";

const ARGUMENT = /&([qr]?)(f?)(?:(\d)|\(\s*(\d+)\s*\)|(?<=f)&n)/y;
const OTHER = /&(?:&|n|!|control_string)/y;
const FAULTY = /&(?:c[^]{0,13}|[qr]?f?(?:(\()[^)]{0,64}(\))?|((?<=[qrf])&[^]?|[^])?))/y;

function faultAt(control: string, at: number): string {
  const [faulty = "&", opened, closed, last] = matchAt(FAULTY, control, at) ?? [];
  const construct = `substitution construct ${requote(faulty)}`;
  if (faulty.startsWith("&c")) return `${requote(faulty)} is not a valid substitution construct.`;
  if (closed) return `The parenthesized part of ${construct} must be an unsigned integer.`;
  if (opened) return `There is no ")" terminating ${construct}.`;
  if (last) return `An invalid character terminates ${construct}.`;
  return `Substitution construct ${requote(faulty)} is incomplete at the end of the control string.`;
}

export async function expandControlString(
  process: ProcessView,
  control: string,
  args: readonly string[],
): Promise<string> {
  const result = new Substitution();
  let unique: string | undefined;
  let at = 0;
  for (let ampersand; (ampersand = control.indexOf("&", at)) >= 0;) {
    await process.checkpoint();
    result.add(control.slice(at, ampersand));
    const match = matchAt(ARGUMENT, control, ampersand) ?? matchAt(OTHER, control, ampersand);
    if (!match) throw new WordedError("bad_arg", faultAt(control, ampersand));
    const [construct, quoting, from, digit, digits] = match;
    at = ampersand + construct.length;
    const number = Number(digit ?? digits ?? args.length);
    if (construct === "&&") result.add("&");
    else if (construct === "&n") result.add(String(args.length));
    else if (construct === "&!") result.add((unique ??= uniqueName()));
    else if (construct === "&control_string") result.addArgument(control, "q");
    else if (from) result.addArguments(args.slice(Math.max(0, number - 1)), quoting as Quoting);
    else result.addArguments(number === 0 ? [control] : args.slice(number - 1, number), quoting as Quoting);
  }
  result.add(control.slice(at));
  return result.text;
}
