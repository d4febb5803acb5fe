// Running the site from inside: notices to users, and the audit log.
import { millisecondsFromClock } from "../../machine/time/clock.ts";
import { parseTime } from "../../machine/time/parse.ts";
import { AUDIT_KINDS, DEFAULT_RECORDS_READ, formatRecord, MAX_RECORDS_READ } from "../../process/audit/records.ts";
import { readText } from "../../process/io/files.ts";
import { administration, MAX_MESSAGE_OF_THE_DAY } from "../../services/accounts/client.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { command, flag, integer, keyword, many, one, option, pathname, text } from "../framework/index.ts";
import { example } from "./arguments.ts";

const USERS = one(text, "Person, Person.Project, .Project, or * for everyone. Your own process is left out.");

export const warn = command({
  names: ["warn"],
  summary: "Show a message at users' terminals, whether or not they accept messages.",
  args: { user_ids: USERS, message: many(text, "The words of the message.") },
  literal: true,
  examples: example(
    "warn .Guest The site restarts at noon.",
    "Warned .Guest at 0 terminals: The site restarts at noon.",
  ),
  run: ({ args, gates }) => administration(gates).warn({ users: args.user_ids, message: args.message.join(" ") }),
});

export const bump = command({
  names: ["bump"],
  summary: "Log users out at once. They may log in again.",
  args: { user_ids: USERS, message: many(text, "What to tell them.", 0) },
  literal: true,
  examples: example("bump Carol Your program is looping.", "Bumped 0 processes of Carol: Your program is looping."),
  run: ({ args, gates }) => administration(gates).bump({ users: args.user_ids, message: args.message.join(" ") }),
});

export const setMotd = command({
  names: ["set_motd"],
  summary: "Set the message of the day, which is shown at login.",
  notes: "It is the segment >sc1>motd, which everyone can read.",
  args: { message: many(text, "The words of the message.", 0) },
  controls: {
    file: option("-file -f", pathname, "Take the message from a segment."),
    clear: flag("-clear", "Remove the message."),
  },
  examples: example(
    "set_motd Lab 2 is due on Friday.; contents >sc1>motd",
    "Set the message of the day.\nLab 2 is due on Friday.",
  ),
  async run({ args, controls: { file, clear }, gates, usage }) {
    if ([args.message.length > 0, file, clear].filter(Boolean).length !== 1)
      throw new WordedError("wrong_no_of_args", usage);
    const message = file
      ? decodeSourceText(await readText(gates, file, MAX_MESSAGE_OF_THE_DAY))
      : args.message.join(" ");
    return administration(gates).setMessageOfTheDay({ message });
  },
});

export const printAuditLog = command({
  names: ["print_audit_log"],
  summary: "Print the latest records of the audit log.",
  notes:
    "It records logins, refused logins, refusals of access, changes of access, and administrators' acts. " +
    "Times are in UTC. Nobody can change it, administrators included.",
  controls: {
    kind: option("-kind", keyword(...AUDIT_KINDS), `Only one kind of record: ${AUDIT_KINDS.join(", ")}.`),
    user: option("-user", text, "Only the records of Person or Person.Project."),
    match: option("-match", text, "Only the records that hold this text."),
    from: option("-from -fm", text, "Only the records from this date or time on."),
    last: option(
      "-last -lt",
      integer(1, MAX_RECORDS_READ),
      `How many records. The default is ${DEFAULT_RECORDS_READ}.`,
    ),
  },
  examples: example(
    "print_audit_log -kind login -last 1",
    "...  login          Root.SysAdmin     by ssh from 127.0.0.1",
  ),
  async run({ controls: { from, ...query }, gates, print, process }) {
    const since = from === undefined ? undefined : Math.max(0, millisecondsFromClock(parseTime(from)));
    for (const record of await administration(gates).readAuditLog({ ...query, since })) {
      await print(formatRecord(record));
      await process.checkpoint();
    }
  },
});
