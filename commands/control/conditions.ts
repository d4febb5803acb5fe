// Signalling conditions, and handling them, from command level.
import { signal } from "../../process/conditions/conditions.ts";
import { STATUS_MESSAGES, StatusError } from "../../store/vocabulary/status.ts";
import { choice, command, type Kind, one, option, text } from "../framework/index.ts";

const MESSAGES = new Map<string, string>(Object.entries(STATUS_MESSAGES));

const statusMessage: Kind<string> = {
  label: "NAME",
  parse(typed) {
    const message = MESSAGES.get(typed.replace(/^error_table_\$/, ""));
    if (message === undefined)
      throw new StatusError("no_ext_sym", typed.includes("$") ? typed : `error_table_$${typed}`);
    return message;
  },
};

export const signalCommand = command({
  names: ["signal"],
  summary: "Signal a condition.",
  notes: "If nothing handles it, its message is printed and a new command level begins. `start` then carries on.",
  args: { condition: one(text, "The name of the condition.") },
  controls: {
    code: option("-code", statusMessage, "Add the message of this error_table_ code, such as noentry."),
    info: option("-info_string", text, "Add this text to the message."),
    restart: choice({
      default: ["-default_restart", "If nothing handles it, print the message and carry on."],
      quiet: ["-quiet_restart", "If nothing handles it, just carry on."],
      never: ["-cant_restart", "Do not let `start` carry on."],
    }),
  },
  examples: ["signal tea_time -quiet_restart"],
  async run({ process, args, controls: { code, info, restart } }) {
    const [name = ""] = args.condition.split(" ");
    if (name === "") throw new StatusError("noarg", "A condition name must be given.");
    const message = [`${name} condition by signal`, code, info].filter(Boolean).join("\n");
    await signal(process, { name, message, restart });
  },
});
