// Mail: letters that wait to be read.
import { readSource } from "../../library/files/sources.ts";
import { formatMinute, formatTime } from "../../machine/time/format.ts";
import { writeText } from "../../process/io/files.ts";
import { type Letter, mail, MAX_LETTER_LENGTH, MAX_SUBJECT_LENGTH } from "../../services/mail/client.ts";
import { ask } from "../../shell/questions.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { fail, unlessStatus } from "../../store/vocabulary/status.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { briefAbout, flag, option, toggle } from "../framework/controls.ts";
import { command, type Context, example } from "../framework/index.ts";
import { many, text } from "../framework/operands.ts";
import { sourcePathname } from "../framework/storage-arguments.ts";
import { ADDRESS, readTypedLines } from "./messages.ts";

const UNSENT = "unsent_mail";

async function typedLetter({ process }: Context): Promise<string> {
  let letter = "";
  // Past the limit the rest is still read, so that it is not taken for commands.
  for await (const line of readTypedLines(process, "Message:"))
    if (letter.length <= 2 * MAX_LETTER_LENGTH) letter += `${line}\n`;
  return letter;
}

export const sendMail = command({
  names: ["send_mail", "sdm"],
  summary: "Put a letter in people's mailboxes.",
  notes: `You are asked for a subject, and type the letter, ending with a line that holds only ".". If a letter that you typed cannot be sent, it is kept as ${UNSENT} in your process directory.`,
  args: { addresses: many(text, `Each is ${ADDRESS}`) },
  controls: {
    file: option("-input_file -if", sourcePathname, "Take the letter from this segment, and ask nothing."),
    subject: [
      ...option("-subject -sj", text, "The letter's subject."),
      { spellings: "-no_subject -nsj", help: "Give the letter no subject.", read: () => "" },
    ],
    brief: briefAbout("each delivery"),
  },
  examples: example("send_mail Bob -input_file poem -subject Colours", "Mail delivered to Bob.Demo."),
  async run(context) {
    const { args, controls, gates, process, attempt, print, notice } = context;
    const { file } = controls;
    const subject = controls.subject ?? (file ? "" : await ask(process, "Subject:"));
    const letter = file
      ? decodeSourceText(await readSource(gates, file, MAX_LETTER_LENGTH))
      : await typedLetter(context);
    if (letter.trim() === "") fail("noarg", "The letter is empty, so it was not sent.");

    let failed = false;
    for (const address of new Set(args.addresses)) {
      const delivery = await attempt(() =>
        mail(gates).send(address, { kind: "mail", text: letter, subject: subject.slice(0, MAX_SUBJECT_LENGTH) }),
      );
      failed ||= !delivery;
      if (delivery && !controls.brief) await print(`Mail delivered to ${delivery.to}.`);
    }
    if (!failed || file) return;
    const kept = writeText(gates, joinPath(process.directory.path, UNSENT), letter, { basis: ANY_REVISION }).then(
      () => true,
    );
    if (await unlessStatus(kept)) await notice(`Your letter is in [pd]>${UNSENT}, for send_mail -input_file.`);
  },
});

function describeLetter({ from, sentAt, subject, text: body }: Letter, number: number): string {
  const lines = body.replace(/\n$/, "").split("\n");
  // The text is indented, so that it cannot pass for the heading of another letter.
  return [
    `\n#${number} (${counted(lines.length, "line")} in body):`,
    `Date:  ${formatTime("^dn, ^Z9dm ^mn ^9999yc ^Hd:^MH ^za", sentAt)}`,
    `From:  ${from}`,
    ...(subject === "" ? [] : [`Subject:  ${subject}`]),
    "",
    ...lines.map((line) => `  ${line}`),
  ].join("\n");
}

const KINDS = {
  mail: toggle("-mail -ml", "-no_mail -nml", "Include mail", "on"),
  messages: toggle("-interactive_messages -im", "-no_interactive_messages -nim", "Include messages", "on"),
};

async function waitingLetters({ gates }: Context, { mail: withMail = true, messages = true }): Promise<Letter[]> {
  return (await mail(gates).readLetters()).filter(({ kind }) => (kind === "mail" ? withMail : messages));
}

export const printMail = command({
  names: ["print_mail", "prm"],
  summary: "Print each letter in your mailbox, and ask whether to delete it.",
  notes: "Answer yes or no; quit stops there. If the input ends, the rest are printed and kept.",
  controls: {
    ...KINDS,
    remove: flag("-delete -dl", "Delete each letter without asking.", [
      "-no_delete -ndl",
      "Keep each letter without asking.",
    ]),
    list: toggle("-list -ls", "-no_list -nls", "List the letters first, a line each", "off"),
    reverse: flag("-reverse -rv", "Print the newest first.", [
      "-no_reverse -nrv",
      "Print the oldest first. This is the default.",
    ]),
  },
  examples: example(
    "send_mail Alice -input_file memo -subject Greeting -brief; print_mail -delete",
    `You have 1 message.

#1 (1 line in body):
Date:  ...
From:  Alice.Demo
Subject:  Greeting

  hello`,
  ),
  async run(context) {
    const { controls, gates, process, print } = context;
    const letters = (await waitingLetters(context, controls)).map((letter, index) => ({ letter, number: index + 1 }));
    await print(letters.length === 0 ? "You have no mail." : `You have ${counted(letters.length, "message")}.`);
    if (controls.reverse) letters.reverse();
    for (const { letter, number } of controls.list ? letters : []) {
      await print(`${String(number).padStart(4)}  ${formatMinute(letter.sentAt)}  ${letter.from}  ${letter.subject}`);
    }

    let answerForAll = controls.remove === undefined ? undefined : controls.remove ? "yes" : "no";
    for (const { letter, number } of letters) {
      await print(describeLetter(letter, number));
      let answer = answerForAll;
      while (answer === undefined || !/^(y|yes|n|no|q|quit)$/.test(answer)) {
        answer = await unlessStatus(ask(process, `print_mail: Delete #${number}?`), "end_of_info");
        answer ??= answerForAll = "no";
      }
      if (answer.startsWith("q")) return;
      if (answer.startsWith("y")) await mail(gates).deleteLetters([letter.id]);
    }
  },
});

export const haveMail = command({
  names: ["have_mail"],
  summary: "Say whether anything is waiting in your mailbox.",
  use: "both",
  controls: KINDS,
  examples: example("send_mail Alice -input_file memo -brief; have_mail", "true"),
  run: async (context) => (await waitingLetters(context, context.controls)).length > 0,
});
