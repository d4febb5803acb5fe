// answer replies in the user's place, by handling the command_question condition.
import { selector, textMatcher } from "../../library/values/name-tests.ts";
import { establish } from "../../process/conditions/conditions.ts";
import type { ProcessView } from "../../process/view.ts";
import type { NameTest } from "../../shell/exec-com/interpreter.ts";
import { evaluateActiveString, executeLine } from "../../shell/language/command-processor.ts";
import { CommandQuestion } from "../../shell/questions.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { described } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { integer, many, text } from "../framework/operands.ts";
import { looksLikeControl } from "../framework/parse-arguments.ts";

interface Reply {
  readonly kind: "text" | "call" | "query";
  readonly text: string;
  /** How often the reply is still to be given. By default that is once, or for ever if it is the last. */
  times?: number;
}

interface Answers {
  replies: Reply[];
  tests: NameTest[];
  brief: boolean;
  line: string[];
}

function readAnswers(process: ProcessView, given: string[]): Answers {
  // Taking from the front of a long list would move all the rest each time.
  const words = given.toReversed();
  const answers: Answers = { replies: [], tests: [], brief: false, line: [] };
  for (let word; (word = words.at(-1)) !== undefined && (word.startsWith("-") || answers.replies.length === 0);) {
    const control = words.pop();
    const following = (): string => {
      const value = words.pop();
      if (value === undefined) throw new StatusError("noarg", `After ${control}.`);
      return value;
    };
    const last = answers.replies.at(-1);
    if (word === "-brief" || word === "-bf") answers.brief = true;
    else if (word === "-query") answers.replies.push({ kind: "query", text: "" });
    else if (word === "-call") answers.replies.push({ kind: "call", text: following() });
    else if (word === "-match") answers.tests.push({ excludes: false, pattern: following() });
    else if (word === "-exclude" || word === "-ex") answers.tests.push({ excludes: true, pattern: following() });
    else if (word === "-times" && last) last.times = integer(1).parse(following(), process);
    else if (word === "-then" && last) {
      if (words.at(-1) !== "-query" && words.at(-1) !== "-call")
        answers.replies.push({ kind: "text", text: following() });
    } else if (!last && !looksLikeControl(word)) answers.replies.push({ kind: "text", text: word });
    else throw new StatusError("badopt", word);
  }
  return { ...answers, line: words.reverse() };
}

const TRUTH_AS_ANSWER = new Map([
  ["true", "yes"],
  ["false", "no"],
]);

export const answer = command({
  names: ["answer"],
  summary: "Run a command line, and answer its questions in advance.",
  notes: "The last answer is given as often as it is needed, unless it has -times. Any further questions come to you.",
  literal: true,
  syntax: "STR {-control_args} command_line",
  args: { command_line: many(text, "After the first answer and the control arguments: the line to run.", 0) },
  controls: {
    inOrder: described([
      ["-brief -bf", "Print neither the question nor the answer."],
      ["-then", "The next answer.", "STR"],
      ["-call", "Take the next answer from an active string, given without brackets. true means yes.", "STR"],
      ["-query", "Let the next question come to you."],
      ["-times", "Give the answer before this so many times.", "N"],
      ["-match", "Answer questions that hold this text, or match this /regular expression/.", "STR"],
      ["-exclude -ex", "Pass on questions that hold this text, or match this /regular expression/.", "STR"],
    ]),
  },
  examples: example('answer red -then blue -brief "string [response First?] [response Second?]"', "red blue"),
  async run({ process, args, usage, complain }) {
    const { replies, tests, brief, line } = readAnswers(process, args.command_line);
    if (line.length === 0) fail("wrong_no_of_args", usage);
    const isWanted = selector(process, tests, textMatcher);
    let isCalling = false;

    async function call(activeString: string): Promise<string> {
      isCalling = true;
      const value = await evaluateActiveString(process, activeString, "full").finally(() => (isCalling = false));
      return TRUTH_AS_ANSWER.get(value) ?? value;
    }

    establish(process, "command_question", async (asked) => {
      const [reply] = replies;
      if (!(asked instanceof CommandQuestion) || !reply || isCalling || !(await isWanted(asked.question)))
        return "continue";
      if (reply.kind === "query") asked.input = process.switches.userIo;
      else {
        const given = reply.kind === "call" ? await call(reply.text) : reply.text;
        if (asked.yesOrNo && !["yes", "y", "no", "n"].includes(given)) {
          await complain(`Ignoring response "${given}" to yes-or-no question:\n${asked.question}`);
          return "continue";
        }
        [asked.presetAnswer, asked.showPreset] = [given, !brief];
      }
      reply.times = (reply.times ?? (replies.length > 1 ? 1 : Infinity)) - 1;
      if (reply.times === 0) replies.shift();
      return reply.kind === "query" ? "continue" : undefined;
    });
    await executeLine(process, line.join(" "));
  },
});
