// Asking the user. A question is first signalled, so that the `answer` command can reply in the user's place.
import { type Condition, signal } from "../process/conditions/conditions.ts";
import type { Process } from "../process/process.ts";
import { StatusError } from "../store/vocabulary/status.ts";

export class CommandQuestion implements Condition {
  readonly name = "command_question";
  readonly question: string;
  readonly yesOrNo: boolean;
  /** A handler sets these to reply. */
  presetAnswer: string | undefined;
  showPreset = true;

  constructor(question: string, yesOrNo: boolean) {
    this.question = question;
    this.yesOrNo = yesOrNo;
  }
}

export interface QuestionOptions {
  yesOrNo?: boolean;
  /** For passwords. */
  hidden?: boolean;
  /** Shown to a user who answers `?`. */
  explanation?: string | undefined;
}

const YES_OR_NO = new Map([
  ["yes", "yes"],
  ["y", "yes"],
  ["no", "no"],
  ["n", "no"],
]);

/** `question` is the whole text, with the command's name if it should have one. Throws if input has ended. */
export async function ask(
  process: Process,
  question: string,
  { yesOrNo = false, hidden, explanation }: QuestionOptions = {},
): Promise<string> {
  const { userIo, userInput, userOutput } = process.switches;
  const asked = new CommandQuestion(question, yesOrNo);
  await signal(process, asked);
  let prompt = `\n${question}   `;
  let answer = asked.presetAnswer;
  if (answer !== undefined && asked.showPreset) await userOutput.write(`${prompt}${hidden ? "" : answer}\n`);
  for (;;) {
    if (answer === undefined) {
      await userIo.write(prompt);
      answer = await userInput.readLine({ hidden });
      if (answer === undefined) throw new StatusError("end_of_info", "The question was not answered.");
    }
    if (explanation !== undefined && answer.trim() === "?") {
      [prompt, answer] = [`${explanation}\n${question}   `, undefined];
      continue;
    }
    const accepted = yesOrNo
      ? YES_OR_NO.get(answer.trim().toLowerCase())
      : hidden
        ? answer
        : answer.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "");
    if (accepted !== undefined) return accepted;
    prompt = 'Please answer "yes" or "no".   ';
    answer = undefined;
  }
}

export async function confirm(process: Process, question: string): Promise<boolean> {
  return (await ask(process, question, { yesOrNo: true })) === "yes";
}
