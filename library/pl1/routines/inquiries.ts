// The builtin functions that ask about the time, the condition being handled, or a file; and their pseudovariables.
import { charValue, numberValue } from "../../../machine/numbers/conversion.ts";
import { formatClock } from "../../../machine/time/format.ts";
import type { ProcessView } from "../../../process/view.ts";
import { fail, StatusError } from "../../../store/vocabulary/status.ts";
import type { Arguments } from "../../framework/arguments.ts";
import { anyInteger, rawText, text } from "../../framework/parameters.ts";
import { assign, type Circumstances, RaisedCondition } from "../../framework/signals.ts";
import { readClock, virtualClock } from "../../subroutines/dates.ts";
import { INQUIRIES, type Inquiry } from "../operators.ts";
import { OutputStream } from "../stream/output-stream.ts";
import { fileAt } from "./files.ts";

/** A condition's oncode is its place in this list, from 1. Multics' own numbers name places in its library. */
const CODED_CONDITIONS =
  "error conversion size fixedoverflow overflow underflow zerodivide stringrange stringsize subscriptrange area storage endfile endpage undefinedfile name".split(
    " ",
  );

/** The newest condition being handled that has the circumstance. */
function newest(process: ProcessView, wanted: keyof Circumstances): RaisedCondition | undefined {
  return process.callStack.signals
    .map(({ condition }) => condition)
    .findLast(
      (each): each is RaisedCondition => each instanceof RaisedCondition && each.circumstances[wanted] !== undefined,
    );
}

async function printStream(args: Arguments): Promise<OutputStream> {
  const { name, opening } = await fileAt(args, 1);
  if (opening?.stream instanceof OutputStream && opening.stream.layout.print) return opening.stream;
  fail("not_open", `${name} is not an open print file.`);
}

const ANSWERS: Record<Inquiry, (args: Arguments) => Promise<number> | string | number | bigint> = {
  clock: readClock,
  vclock: ({ process }) => virtualClock(process),
  date: () => formatClock("^yc^my^dm", readClock()),
  time: () => formatClock("^Hd^MH^SM^US", readClock()),
  onsource: ({ process }) => newest(process, "source")?.circumstances.source ?? "",
  onchar({ process }) {
    const { source = "", wrongCharacter = 0 } = newest(process, "source")?.circumstances ?? {};
    return source[wrongCharacter] ?? " ";
  },
  oncode: ({ process }) => CODED_CONDITIONS.indexOf(process.callStack.signals.at(-1)?.condition.name ?? "") + 1,
  onfield: ({ process }) => newest(process, "field")?.circumstances.field ?? "",
  onfile: ({ process }) => newest(process, "fileName")?.circumstances.fileName ?? "",
  onkey: () => "",
  onloc({ process }) {
    let activation = process.callStack.signals.at(-1)?.signaller;
    while (activation && !activation.procedure) activation = activation.caller;
    return activation?.name ?? "";
  },
  lineno: async (args) => (await printStream(args)).line,
  pageno: async (args) => (await printStream(args)).page,
};

export async function inquire(args: Arguments): Promise<void> {
  const asked = await text.read(args, 0);
  const inquiry = INQUIRIES.find((each) => each === asked);
  if (!inquiry) throw new StatusError("badcall");
  const answer = await ANSWERS[inquiry](args);
  await assign(
    args.process,
    await args.operand(args.count - 1),
    typeof answer === "string" ? charValue(answer) : numberValue(answer),
  );
}

export async function alter(args: Arguments): Promise<void> {
  const asked = await text.read(args, 0);
  if (asked === "pageno") {
    (await printStream(args)).page = await anyInteger.read(args, 2);
    return;
  }
  const circumstances = newest(args.process, "source")?.circumstances;
  if (!circumstances) fail("out_of_sequence", `${asked} can be assigned only in an on-unit for conversion.`);
  const { source = "", wrongCharacter = 0 } = circumstances;
  const value = await rawText.read(args, 1);
  circumstances.source =
    asked === "onchar" ? source.slice(0, wrongCharacter) + (value[0] ?? " ") + source.slice(wrongCharacter + 1) : value;
}
