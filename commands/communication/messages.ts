// Messages: single lines for someone who may be logged in.
import type { ProcessView } from "../../process/view.ts";
import { describeMessage, mail } from "../../services/mail/client.ts";
import { briefAbout, choice, flag, toggle } from "../framework/controls.ts";
import { command, type Context, example } from "../framework/index.ts";
import { one, rest, text } from "../framework/operands.ts";

/** The lines typed up to one that holds only a period, or to the end of input. */
export async function* readTypedLines({ switches, console }: ProcessView, heading: string): AsyncGenerator<string> {
  await switches.userIo.write(`${heading}${console.interactive ? ' (end with a line that holds only ".")' : ""}\n`);
  for (let line; (line = await switches.userInput.readLine()) !== undefined && line !== ".";) yield line;
}

export const ADDRESS = "Person.Project, or Person for their default project.";

export const sendMessage = command({
  names: ["send_message", "sm"],
  summary: "Send someone a line. It is shown at once if they accept messages, and otherwise kept in their mailbox.",
  notes: 'With no message, each line that you then type is sent, until one that holds only ".".',
  args: { address: one(text, ADDRESS), message: rest("The words to send.") },
  controls: {
    express: flag("-express -xps", "Send the message only if it will be seen at once.", [
      "-no_express -nxps",
      "Send the message even if it must wait. This is the default.",
    ]),
    report: choice({
      long: ["-long -lg", "Report a message that is not seen at once. This is the default."],
      brief: ["-brief -bf -silent -sil", "Do not report a message that is not seen at once."],
    }),
  },
  examples: example(
    "send_message Bob.Demo Lunch at noon?",
    "Bob.Demo is not logged in. The message is in their mailbox.",
  ),
  async run({ args: { address, message }, controls: { express, report }, gates, process, print }) {
    let told = report === "brief";
    const send = async (line: string): Promise<void> => {
      const { to, outcome, loggedIn } = await mail(gates).send(address, { kind: "message", text: line, express });
      if (outcome === "shown" || told) return;
      told = true;
      const result = outcome === "kept" ? "The message is in their mailbox." : "The message was not sent.";
      await print(`${to} is not ${loggedIn ? "accepting messages" : "logged in"}. ${result}`);
    };
    if (message.length > 0) return send(message.join(" "));
    for await (const line of readTypedLines(process, "Input:")) await send(line);
  },
});

/** Prints the messages in the mailbox, and gives their number. */
async function printWaiting({ gates, print }: Context, keep = false): Promise<number> {
  const messages = (await mail(gates).readLetters()).filter(({ kind }) => kind === "message");
  for (const message of messages) await print(describeMessage(message));
  if (!keep) await mail(gates).deleteLetters(messages.map(({ id }) => id));
  return messages.length;
}

export const printMessages = command({
  names: ["print_messages", "pm"],
  summary: "Print the messages that are waiting in your mailbox, and delete them.",
  controls: {
    hold: flag("-hold -hd", "Keep the messages after printing them."),
    brief: briefAbout("that there are no messages"),
    all: flag("-all -a", "Print all the messages. This is the default."),
  },
  examples: example("send_message -brief Alice Buy milk; print_messages", "From Alice.Demo (...): Buy milk"),
  async run(context) {
    const count = await printWaiting(context, context.controls.hold);
    return count === 0 && !context.controls.brief ? "You have no messages." : undefined;
  },
});

export const acceptMessages = command({
  names: ["accept_messages", "am"],
  summary: "Have messages shown as they arrive. A login at a terminal starts so.",
  controls: {
    print: toggle("-print -pr", "-no_print -npr", "Print the messages that are already waiting", "off"),
  },
  examples: example("accept_messages; send_message Alice Hello", "From Alice.Demo (...): Hello"),
  async run(context) {
    await mail(context.gates).acceptMessages(true);
    if (context.controls.print) await printWaiting(context);
  },
});

export const deferMessages = command({
  names: ["defer_messages", "dm"],
  summary: "Have messages kept in your mailbox, for print_messages, and not shown as they arrive.",
  examples: example(
    "accept_messages; defer_messages; send_message Alice Hello",
    "Alice.Demo is not accepting messages. The message is in their mailbox.",
  ),
  run: ({ gates }) => mail(gates).acceptMessages(false),
});
