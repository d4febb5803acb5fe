// What someone sees on logging in at a terminal.
import { readText } from "../process/io/files.ts";
import { describeCopies, RecoveryCopies } from "../process/io/recovery-copies.ts";
import type { Switch } from "../process/io/switches.ts";
import type { ProcessView } from "../process/view.ts";
import { mail } from "../services/mail/client.ts";
import { userId } from "../store/vocabulary/acl.ts";
import { MESSAGE_OF_THE_DAY } from "../store/vocabulary/pathnames.ts";
import { unlessStatus } from "../store/vocabulary/status.ts";
import { counted, withNewline } from "../store/vocabulary/text.ts";

export async function printMessageOfTheDay({ gates }: ProcessView, to: Switch): Promise<void> {
  const message = await unlessStatus(readText(gates, MESSAGE_OF_THE_DAY));
  if (message) await to.write(withNewline(message));
}

export async function greet(process: ProcessView): Promise<void> {
  const { userIo } = process.switches;
  const { processes } = await process.gates.systemMeters();
  await userIo.write(
    `Trewa: ${counted(processes, "process", "processes")}. ${userId(process.user)} logged in.\n` +
      `Type "tour" for a guided start, "help" for commands, and "logout" to leave.\n`,
  );
  await printMessageOfTheDay(process, userIo);
  const waiting = new Set((await unlessStatus(mail(process.gates).readLetters()))?.map(({ kind }) => kind));
  if (waiting.has("mail")) await userIo.write("You have mail: type print_mail.\n");
  if (waiting.has("message")) await userIo.write("You have messages: type print_messages.\n");
  const copies = await new RecoveryCopies(process).list();
  if (copies.length > 0) await userIo.write(`An editor has kept text for you in ${describeCopies(copies)}.\n`);
}
