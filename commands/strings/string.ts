import { command, many, quoted, text } from "../framework/index.ts";

export const string = command({
  names: ["string"],
  summary: "Join the arguments with blanks into one string.",
  use: "both",
  literal: true,
  args: { strings: many(text, "Any text.", 0) },
  examples: [{ type: 'string Good "morning;" [user name]', shows: "Good morning; ..." }],
  run: ({ args }) => quoted(args.strings.join(" ")),
});
