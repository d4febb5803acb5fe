// The keys of the archive command. A key is an operation's letter, with letters before and after that modify it.
import { WordedError } from "../../store/vocabulary/status.ts";
import type { Kind } from "../framework/index.ts";

export interface Key {
  readonly letters: string;
  readonly operation: "table" | "append" | "replace" | "update" | "delete" | "extract";
  /** The result goes to the working directory, and the original is left alone. */
  readonly copy: boolean;
  /** The segments that went in are deleted, or the components that came out. */
  readonly thenDelete: boolean;
  readonly force: boolean;
  readonly long: boolean;
  readonly brief: boolean;
}

function keys(operation: Key["operation"], prefixes: string[], suffixes: string[]): Key[] {
  return prefixes.flatMap((prefix) =>
    suffixes.map((suffix) => ({
      letters: prefix + suffix,
      operation,
      copy: prefix.startsWith("c"),
      thenDelete: suffix.includes("d"),
      force: suffix.includes("f"),
      long: suffix.includes("l"),
      brief: suffix.includes("b"),
    })),
  );
}

const KEYS = [
  ...keys("table", ["t"], ["", "l", "b", "lb"]),
  ...keys("append", ["a", "ca"], ["", "d", "df"]),
  ...keys("replace", ["r", "cr"], ["", "d", "df"]),
  ...keys("update", ["u", "cu"], ["", "d", "df"]),
  ...keys("delete", ["d", "cd"], [""]),
  ...keys("extract", ["x"], ["", "d", "f", "df"]),
];

export const archiveKey: Kind<Key> = {
  label: "KEY",
  completions: KEYS.map(({ letters }) => letters),
  parse(typed) {
    const key = KEYS.find(({ letters }) => letters === typed);
    if (!key) throw new WordedError("bad_arg", `Unrecognized key - ${typed}`);
    return key;
  },
};
