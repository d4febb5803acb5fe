// Asking the user, in the way that built-in commands do, so that `answer` can reply.
import { addWords, isNull, type Pointer } from "../../process/memory/pointer.ts";
import type { Process } from "../../process/process.ts";
import { ask } from "../../shell/questions.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { withStatus } from "./errors.ts";
import { formatList, formatRest } from "./formatted.ts";
import {
  anyInteger,
  flag,
  output,
  pointer,
  rawText,
  readBits,
  readPointer,
  readWord,
  rest,
  subroutine,
  text,
} from "./framework/index.ts";

/** Word offsets in query_info, and the version that first has an explanation. */
const QUERY_INFO = { switches: 1, explanation: 10, explanationLength: 12, explainingVersion: 5 };

async function explanationIn(process: Process, info: Pointer): Promise<string | undefined> {
  if ((await readWord(process, info)) < QUERY_INFO.explainingVersion) return undefined;
  const length = await readWord(process, addWords(info, QUERY_INFO.explanationLength));
  const at = await readPointer(process, addWords(info, QUERY_INFO.explanation));
  return length <= 0 || isNull(at) ? undefined : process.memory.readText(at, Math.min(length, CHARACTERS_PER_SEGMENT));
}

const named = (name: string, question: string): string => (name ? `${name}: ${question}` : question);

export const queries = [
  subroutine(
    "command_query_",
    "Asks a question, as query_info describes, and gives the answer.",
    { info: pointer, answer: output({ ...rawText, declaration: "char (*) varying" }), name: text, control: rest },
    async ({ process, info, name, control }) => {
      const [yesOrNo, suppressName] = await readBits(process, addWords(info, QUERY_INFO.switches), 2);
      const question = named(suppressName === "1" ? "" : name, await formatRest(control));
      const explanation = await explanationIn(process, info);
      return { answer: await ask(process, question, { yesOrNo: yesOrNo === "1", explanation }) };
    },
  ),
  subroutine(
    "command_query_$yes_no",
    "Asks a yes-or-no question. The explanation is shown to a user who answers `?`.",
    { yes: output(flag), status: anyInteger, name: text, explanation: text, control: rest },
    async ({ process, status, name, explanation, control }) => {
      const question = named(name, withStatus(status, await formatRest(control)));
      const expanded = explanation ? await formatList(control.args, control.first - 1, control.first + 1) : undefined;
      return { yes: (await ask(process, question, { yesOrNo: true, explanation: expanded })) === "yes" };
    },
  ),
  subroutine(
    "read_password_",
    "Reads a line without showing it. An empty one is given as `*`.",
    { prompt: text, password: output(rawText) },
    async ({ process, prompt }) => {
      await process.switches.userIo.write(`${prompt}\n`);
      return { password: (await process.switches.userInput.readLine({ hidden: true }))?.trim() || "*" };
    },
  ),
];
