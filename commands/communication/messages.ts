// Messages: single lines for someone who may be logged in.
import { describeMessage, mail } from "../../services/mail/client.ts";
import { choice, command, type Context, flag, one, rest, text } from "../framework/index.ts";
import { readTypedLines } from "./typed-text.ts";

export const ADDRESS = "Person.Project, or Person for their default project.";

export const sendMessage = command({
  names: ["send_message", "sm"],
  summary: "Send someone a line. It is shown at once if they accept messages, and otherwise kept in their mailbox.",
  notes: 'With no message, each line that you then type is sent, until one that holds only ".".',
  args: { address: one(text, ADDRESS), message: rest("The words to send.") },
  controls: {
    express: flag("-express -xps", "Send it only if it will be seen at once.", [
      "-no_express -nxps",
      "Send it anyway. This is the default.",
    ]),
    report: choice({
      long: ["-long -lg", "Say so if it is not seen at once. This is the default."],
      brief: ["-brief -bf -silent -sil", "Do not."],
    }),
  },
  examples: [
    {
      type: "send_message Bob.Demo Lunch at noon?",
      shows: "Bob.Demo is not logged in. The message is in their mailbox.",
    },
  ],
  async run({ args: { address, message }, controls: { express, report }, gates, process, print }) {
    let told = report === "brief";
    const send = async (line: string): Promise<void> => {
      const { to, outcome, loggedIn } = await mail(gates).send(address, { kind: "message", text: line, express });
      if (outcome === "shown" || told) return;
      told = true;
      const fate = outcome === "kept" ? "The message is in their mailbox." : "The message was not sent.";
      await print(`${to} is not ${loggedIn ? "accepting messages" : "logged in"}. ${fate}`);
    };
    if (message.length > 0) return send(message.join(" "));
    for await (const line of readTypedLines(process, "Input:")) await send(line);
  },
});

/** Gives how many there were. */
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
    hold: flag("-hold -hd", "Keep them."),
    brief: flag("-brief -bf", "Say nothing if there are none.", ["-long -lg", "Say so. This is the default."]),
    all: flag("-all -a", "Print them all. This is the default."),
  },
  examples: [{ type: "send_message -brief Alice Buy milk; print_messages", shows: "From Alice.Demo (...): Buy milk" }],
  async run(context) {
    const count = await printWaiting(context, context.controls.hold);
    return count === 0 && !context.controls.brief ? "You have no messages." : undefined;
  },
});

export const acceptMessages = command({
  names: ["accept_messages", "am"],
  summary: "Have messages shown as they arrive. A login at a terminal starts so.",
  controls: {
    print: flag("-print -pr", "Print those that are waiting too.", [
      "-no_print -npr",
      "Leave them. This is the default.",
    ]),
  },
  examples: [{ type: "accept_messages; send_message Alice Hello", shows: "From Alice.Demo (...): Hello" }],
  async run(context) {
    await mail(context.gates).acceptMessages(true);
    if (context.controls.print) await printWaiting(context);
  },
});

export const deferMessages = command({
  names: ["defer_messages", "dm"],
  summary: "Have messages kept in your mailbox, for print_messages, and not shown as they arrive.",
  examples: [
    {
      type: "accept_messages; defer_messages; send_message Alice Hello",
      shows: "Alice.Demo is not accepting messages. The message is in their mailbox.",
    },
  ],
  run: ({ gates }) => mail(gates).acceptMessages(false),
});
