// The operands of the statements that set modes: &trace, &attach and &ready.
import type { Switches } from "../../../process/io/switches.ts";
import { WordedError } from "../../../store/vocabulary/status.ts";
import { LINE_TYPES, type LineType, onOrOff, traceForm, type TraceSetting } from "../tracing.ts";

export function readTrace(
  words: readonly string[],
  switches: Switches,
): { types: readonly LineType[]; setting: TraceSetting } {
  const types: LineType[] = [];
  const setting: TraceSetting = {};
  for (let at = 0; at < words.length; at++) {
    const word = words[at] ?? "";
    const following = (): string => {
      const value = words[++at];
      if (value === undefined) throw new WordedError("noarg", `No value specified for ${word}.`);
      return value;
    };
    const type = LINE_TYPES.find((each) => word === `&${each}`);
    const form = word.startsWith("&") ? traceForm(word.slice(1)) : undefined;
    const on = onOrOff(word);
    if (type) types.push(type);
    else if (form) Object.assign(setting, { form, on: true });
    else if (on !== undefined) setting.on = on;
    else if (word === "&prefix") setting.prefix = following();
    else if (word === "&osw" || word === "&output_switch") setting.output = switches.named(following());
    else if (word === "&all_types") types.push(...LINE_TYPES);
    else throw new WordedError("bad_arg", `Invalid &trace keyword ${word}`);
  }
  return {
    types: types.length > 0 ? types : LINE_TYPES,
    setting: Object.keys(setting).length > 0 ? setting : { on: true },
  };
}

export function readMode(keyword: string, [word = "on", ...others]: readonly string[]): boolean {
  const on = onOrOff(word);
  if (others.length > 0) throw new WordedError("too_many_args", `Too many arguments for ${keyword}.`);
  if (on === undefined) throw new WordedError("bad_arg", `Invalid argument to ${keyword}: ${word}`);
  return on;
}

/** Whether input lines lose the white space around them. */
export function readTrim([word = "&trim", ...others]: readonly string[]): boolean {
  if (word !== "&trim") throw new WordedError("badopt", `Invalid &attach control argument ${word}.`);
  return readMode("&attach &trim", others);
}
