// Asking the user. A question is first signalled, so that the `answer` command can reply in the user's place.
import { signal } from "../process/conditions/conditions.ts";
import { processLocal } from "../process/execution/process-local.ts";
import { Unwind } from "../process/execution/unwind.ts";
import type { Switch } from "../process/io/switches.ts";
import type { Condition } from "../process/stack/activation.ts";
import type { ProcessView } from "../process/view.ts";
import { StatusError, WordedError } from "../store/vocabulary/status.ts";
import { executeLine } from "./language/command-processor.ts";

export class CommandQuestion implements Condition {
  readonly name = "command_question";
  readonly question: string;
  readonly yesOrNo: boolean;
  /** A handler sets these to reply. */
  presetAnswer: string | undefined;
  showPreset = true;
  /** Or this, to have the answer read from another switch. */
  input: Switch | undefined;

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
  /** Without the newline before the question and the blanks after it. */
  brief?: boolean | undefined;
  input?: Switch | undefined;
  output?: Switch | undefined;
  /** Whether an answer that begins with ".." is a command line to run. By default only from the console; never in an inner ring. */
  escapes?: boolean | undefined;
}

const YES_OR_NO = new Map([
  ["yes", "yes"],
  ["y", "yes"],
  ["no", "no"],
  ["n", "no"],
]);

/** For each question that waits for its answer, the transfer that asks it again. The newest is last. */
const pending = processLocal((): Unwind[] => []);

/** `question` is the whole text, with the command's name if it should have one. Throws if input has ended. */
export async function ask(process: ProcessView, question: string, options: QuestionOptions = {}): Promise<string> {
  const { yesOrNo = false, hidden, explanation, brief, output = process.switches.userIo } = options;
  const asked = new CommandQuestion(question, yesOrNo);
  await signal(process, asked);
  const input = asked.input ?? options.input ?? process.switches.userInput;
  const escapes = !process.isInInnerRing && (options.escapes ?? (!hidden && input.attachments.length === 1));
  const firstPrompt = brief ? question : `\n${question}   `;
  let prompt = firstPrompt;
  let answer = asked.presetAnswer;
  if (answer !== undefined && asked.showPreset)
    await process.switches.userOutput.write(`${prompt}${hidden ? "" : answer}\n`);

  const repeat = new Unwind("repeat_query");
  const read = async (): Promise<string> => {
    for (; ; prompt = "Answer: ") {
      await output.write(prompt);
      const line = await input.readLine({ hidden });
      if (line === undefined) throw new StatusError("end_of_info", "The question was not answered.");
      if (!escapes || !line.startsWith("..")) return line;
      await executeLine(process, line.slice(2));
    }
  };
  pending(process).push(repeat);
  try {
    for (; ; answer = undefined) {
      try {
        answer ??= await read();
      } catch (error) {
        if (error !== repeat) throw error;
        prompt = firstPrompt;
        continue;
      }
      if (explanation !== undefined && answer.trim() === "?") {
        prompt = `${explanation}\n${question}   `;
        continue;
      }
      const accepted = acceptedForm(answer, options);
      if (accepted !== undefined) return accepted;
      prompt = `Please answer ${explanation === undefined ? "yes or no" : "yes, no, or ? for an explanation"}.   `;
    }
  } finally {
    pending(process).pop();
  }
}

/** Undefined if a yes-or-no question got neither. A password keeps its blanks. */
function acceptedForm(answer: string, { yesOrNo, hidden }: QuestionOptions): string | undefined {
  if (yesOrNo) return YES_OR_NO.get(answer.trim().toLowerCase());
  return hidden ? answer : answer.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, "");
}

/** Abandons whatever has been started on top of the newest unanswered question, and asks that again. */
export function repeatQuestion(process: ProcessView): never {
  throw pending(process).at(-1) ?? new WordedError("out_of_sequence", "No pending query.");
}

export async function confirm(process: ProcessView, question: string): Promise<boolean> {
  return (await ask(process, question, { yesOrNo: true })) === "yes";
}
