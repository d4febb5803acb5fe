// Asking the user, in the way that built-in commands do, so that `answer` can reply.
import { addWords, isNull, NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import type { Switch } from "../../process/io/switches.ts";
import type { ProcessView } from "../../process/view.ts";
import { ask, type QuestionOptions } from "../../shell/questions.ts";
import { anyInteger, flag, output, pointer, rawText, rest, text } from "../framework/parameters.ts";
import { readBits, readPointer, readWord, switchesIn } from "../framework/storage.ts";
import { subroutine } from "../framework/subroutine.ts";
import { withStatus } from "./errors.ts";
import { switchAt } from "./io/control-blocks.ts";
import { formatList, formatRest } from "./ioa.ts";

/** Word offsets in query_info. */
const QUERY_INFO = { switches: 1, output: 4, input: 6, explanation: 10, explanationLength: 12 };
const LATEST_VERSION = 6;

/** Each version of query_info adds to the one before. */
async function optionsIn(process: ProcessView, info: Pointer): Promise<QuestionOptions & { showName: boolean }> {
  const version = await readWord(process, info);
  const pointerAt = (field: keyof typeof QUERY_INFO, since: number): Promise<Pointer> | Pointer =>
    version >= since && version <= LATEST_VERSION
      ? readPointer(process, addWords(info, QUERY_INFO[field]))
      : NULL_POINTER;
  const switchIn = async (field: "input" | "output"): Promise<Switch | undefined> => {
    const iocb = await pointerAt(field, 3);
    return isNull(iocb) ? undefined : switchAt(process, iocb);
  };
  const switches = await readBits(process, addWords(info, QUERY_INFO.switches), version >= 4 ? 5 : 2);
  const [yesOrNo, suppressName, decidesEscapes, escapes, brief] = switchesIn(switches);
  const explanation = await pointerAt("explanation", 5);
  const length = isNull(explanation) ? 0 : await readWord(process, addWords(info, QUERY_INFO.explanationLength));
  return {
    yesOrNo,
    showName: !suppressName,
    escapes: decidesEscapes ? escapes : undefined,
    brief,
    input: await switchIn("input"),
    output: await switchIn("output"),
    explanation: length > 0 ? await process.memory.readText(explanation, length) : undefined,
  };
}

const named = (name: string, question: string): string => (name ? `${name}: ${question}` : question);

export const queries = [
  subroutine(
    "command_query_",
    "Asks a question, as query_info describes, and gives the answer.",
    { info: pointer, answer: output({ ...rawText, declaration: "char (*) varying" }), name: text, control: rest },
    async ({ process, info, name, control }) => {
      const options = await optionsIn(process, info);
      return { answer: await ask(process, named(options.showName ? name : "", await formatRest(control)), options) };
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
