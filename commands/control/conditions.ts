// Signalling conditions, and handling them, from command level.
import { establish, signal } from "../../process/conditions/conditions.ts";
import { Unwind } from "../../process/execution/unwind.ts";
import type { Condition } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";
import { executeLine } from "../../shell/language/command-processor.ts";
import { listenerOf } from "../../shell/listener.ts";
import { STATUS_MESSAGES, StatusError } from "../../store/vocabulary/status.ts";
import { choice, flag, option } from "../framework/controls.ts";
import { command, example, usageError } from "../framework/index.ts";
import { type Kind, one, rest, text } from "../framework/operands.ts";

/** "continue" passes the condition to older handlers, "restart" resumes the work, and "abandon" unwinds it. */
export type Verdict = "continue" | "restart" | "abandon";

/** Runs `work` in a frame that handles `conditions`. Gives undefined if the work was abandoned. */
export async function withHandler<T>(
  process: ProcessView,
  conditions: readonly string[],
  decide: (condition: Condition) => Promise<Verdict>,
  work: () => Promise<T>,
): Promise<T | undefined> {
  let abandonment: Unwind | undefined;
  try {
    return await process.callStack.inFrame({ name: "condition_" }, () => {
      for (const name of conditions) {
        establish(process, name, async (condition) => {
          const verdict = await decide(condition);
          // Whatever abandons the work is already on its way through, and cannot be stopped.
          if (condition.name === "cleanup") return undefined;
          if (verdict === "abandon") throw (abandonment = new Unwind(condition.name));
          return verdict === "continue" ? verdict : undefined;
        });
      }
      return work();
    });
  } catch (error) {
    if (error !== abandonment) throw error;
    return undefined;
  }
}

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
  examples: example('on tea_time "string Pour." signal tea_time', 'on: Condition "tea_time" raised.\nPour.'),
  async run({ process, args, controls: { code, info, restart } }) {
    const [name = ""] = args.condition.split(" ");
    if (name === "") throw new StatusError("noarg", "A condition name must be given.");
    const message = [`${name} condition by signal`, code, info].filter(Boolean).join("\n");
    await signal(process, { name, message, infoString: info, restart });
  },
});

const conditionList: Kind<string[]> = { label: "NAMES", parse: (typed) => typed.split(/[, \t]+/).filter(Boolean) };

export const on = command({
  names: ["on"],
  summary: "Run a command line, and another if it raises one of some conditions.",
  notes:
    "After the handler, the subject line is abandoned. command_error and active_function_error are raised before the error is printed, " +
    "so handling them hides the message. any_other stands for every condition.\n\n" +
    "As an active function it tells whether a condition was raised.",
  use: "both",
  args: {
    conditions: one(conditionList, "Condition names, separated by commas."),
    action: one(text, "The handler: a command line, which may be empty."),
    subject: rest("The line to watch. Its words are joined with blanks, and scanned again.", 1),
  },
  controls: {
    comment: choice({
      brief: ["-brief -bf", "Do not say that the condition was raised."],
      long: ["-long -lg", "Print the condition's own message too."],
    }),
    level: flag("-cl", "After the handler, start a new command level."),
    excluded: option("-exclude -ex", conditionList, "Let these conditions pass."),
    restart: flag("-restart -rt", "After the handler, let the subject line carry on."),
    retry: flag("-retry_command_line -rcl", "After the handler, run the subject line again."),
  },
  wrongCount: usageError,
  examples: example('on command_error "string caught" -brief divide 1 0', "caught"),
  async run({ process, args, controls: { comment, level, excluded = [], restart, retry }, asFunction }) {
    if (restart && retry) throw new StatusError("inconsistent", '"-restart" and "-retry_command_line".');
    if (level && asFunction) throw new StatusError("badopt", 'Active function may not use "-cl".');
    const tell = (line: string): Promise<void> => process.switches.userIo.write(`${line}\n`);
    let [raised, isHandling, again] = [false, false, true];

    async function decide({ name, message, infoString = "", restart: restartable }: Condition): Promise<Verdict> {
      if (excluded.includes(name)) return "continue";
      if (comment !== "brief") await tell(`on: Condition "${name}" raised. ${infoString}`.trimEnd());
      if (isHandling) {
        await tell(`on: Recursive signalling of "${name}".`);
        return "abandon";
      }
      raised = isHandling = true;
      if (comment === "long" && message) await tell(message);
      await executeLine(process, args.action).finally(() => (isHandling = false));
      if (level) await process.switches.whileStandard(() => listenerOf(process).listen());
      if (restart && restartable !== "never") return "restart";
      if (restart) await tell(`on: Can not restart "${name}".`);
      again = retry === true;
      return "abandon";
    }

    while (again) {
      again = false;
      await withHandler(process, args.conditions, decide, () => executeLine(process, args.subject.join(" ")));
    }
    return asFunction ? raised : undefined;
  },
});
