// Asking the user from a command line.
import { presentClock } from "../../machine/time/clock.ts";
import { parseTime } from "../../machine/time/parse.ts";
import { ask, repeatQuestion } from "../../shell/questions.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { flag, listOption, option, toggle } from "../framework/controls.ts";
import { command, type Context, type ControlValues, example, missingOrSurplus } from "../framework/index.ts";
import { ioSwitch, type Kind, one, text } from "../framework/operands.ts";

const MIN_REPEAT_MILLISECONDS = 30_000;
/** The longest that a timer can measure. */
const MAX_REPEAT_MILLISECONDS = 2 ** 31 - 1;

const interval: Kind<number> = {
  label: "TIME",
  parse(typed) {
    const now = presentClock();
    const milliseconds = Number((parseTime(typed, now) - now) / 1000n);
    if (milliseconds < MIN_REPEAT_MILLISECONDS)
      throw new StatusError("bad_arg", `Specified date/time is not far enough in the future. ${typed}`);
    return Math.min(milliseconds, MAX_REPEAT_MILLISECONDS);
  },
};

const args = { question: one(text, "What to ask.") };
const controls = {
  brief: flag("-brief -bf", "Print the question with nothing around it.", [
    "-long -lg",
    "Put a newline before the question and three blanks after it. This is the default.",
  ]),
  escapes: flag("-enable_cp_escape -ecpe", 'Run an answer that begins with ".." as a command line, and ask again.', [
    "-disable_cp_escape -dcpe",
    'Take a line that begins with ".." as an answer. This is the default when it comes from a file or a script.',
  ]),
  input: option("-input_switch -isw", ioSwitch, "Read the answer from this switch, not user_input."),
  output: option("-output_switch -osw", ioSwitch, "Write the question on this switch, not user_i/o."),
  trims: toggle("-trim", "-no_trim", "Drop the question's trailing blanks", "on"),
  repeat: option(
    "-repeat -rp",
    interval,
    "Show the question again at this interval, such as 5min, until it is answered.",
  ),
};

async function askRepeating(
  { process }: Context,
  typed: string,
  { trims = true, repeat, ...options }: ControlValues<typeof controls>,
  yesOrNo: boolean,
): Promise<string> {
  const question = trims ? withoutPadding(typed) : typed;
  const reminder =
    repeat === undefined ? undefined : setInterval(() => process.console.notify(`${question}\n`), repeat);
  try {
    return await ask(process, question, { ...options, yesOrNo });
  } finally {
    clearInterval(reminder);
  }
}

export const query = command({
  names: ["query"],
  summary: "Ask a question, and give true for yes and false for no.",
  use: "both",
  args,
  controls,
  wrongCount: missingOrSurplus,
  examples: example("answer yes -brief query Ready?", "true"),
  run: async (call) => (await askRepeating(call, call.args.question, call.controls, true)) === "yes",
});

export const response = command({
  names: ["response"],
  summary: "Ask a question, and give the answer.",
  notes: "The answer is not quoted. Use ||[response ...] to take it as one argument.",
  use: "both",
  args,
  controls: {
    ...controls,
    accepted: listOption("-accept", text, "Ask again until the answer is one of these."),
    required: flag("-non_null", "Ask again until the answer is not empty."),
  },
  wrongCount: missingOrSurplus,
  examples: example("answer blue -brief response Colour? -accept red blue", "blue"),
  async run({ args: { question }, controls: { accepted, required, ...options }, ...context }) {
    const output = options.output ?? context.process.switches.userIo;
    for (;;) {
      const answer = await askRepeating(context, question, options, false);
      if (required && answer === "") await output.write("response: Null response not allowed, please retype.\n");
      else if (!accepted || accepted.includes(answer)) return answer;
      else {
        const choices = accepted.map((each) => `\t'${each}'\n`).join("");
        await output.write(`response: '${answer}' is not an acceptable answer.\nAcceptable answers are:\n${choices}`);
      }
    }
  },
});

export const repeatQuery = command({
  names: ["repeat_query", "rq"],
  summary: "Return to a question that was interrupted, and ask it again.",
  examples: example("query Ready?\n..repeat_query\nyes", "Ready?\nReady?   true"),
  run: ({ process }) => repeatQuestion(process),
});
