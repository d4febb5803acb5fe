// Characters and their codes.
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { requote, withoutPadding } from "../../store/vocabulary/text.ts";
import { flag } from "../framework/controls.ts";
import { command, example, missingOrSurplus, quoted } from "../framework/index.ts";
import { one, text } from "../framework/operands.ts";

export const rank = command({
  names: ["rank"],
  summary: "Give the code of a character.",
  use: "both",
  args: { character: one(text, "One character.") },
  controls: {
    octal: flag("-octal -oc", "Give the code in octal.", [
      "-decimal -dec",
      "Give the code in decimal. This is the default.",
    ]),
  },
  wrongCount: missingOrSurplus,
  examples: example("rank A -octal", "101"),
  run({ args: { character }, controls }) {
    if (withoutPadding(character).length > 1) {
      throw new StatusError("bigarg", `Only one character may be given. "${character}" is too long.`);
    }
    const code = character.padEnd(1).charCodeAt(0);
    return quoted(code.toString(controls.octal ? 8 : 10));
  },
});

export const byte = command({
  names: ["byte"],
  summary: "Give the character that has a code, in quotes.",
  use: "both",
  args: { code: one(text, "From 0 to 511, or in octal with a final o.") },
  wrongCount: missingOrSurplus,
  examples: example("string [byte 101o]", "A"),
  run({ args: { code: typed } }) {
    if (!/^(\d+|[0-7]+o)$/.test(typed)) throw new StatusError("bad_conversion", `Invalid number: ${typed}.`);
    const code = parseInt(typed, typed.endsWith("o") ? 8 : 10);
    if (code > 0o777) fail("size_error", `Number out of range: ${typed}.`);
    return requote(String.fromCharCode(code));
  },
});
