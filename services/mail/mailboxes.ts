// Mailboxes: a protected subsystem in ring 1. A mailbox's ACL admits everyone, but its brackets admit only ring 1,
// where no user runs. So the only way in is through these gates, which sign each letter with the caller's name and
// show a mailbox to nobody but its owner.
import { perObject, processLocal } from "../../process/execution/process-local.ts";
import { type Rate, RateLimiter } from "../../process/execution/rate-limiter.ts";
import { Turns } from "../../process/execution/turns.ts";
import { gate } from "../../process/gates/gate.ts";
import {
  count,
  flag,
  listOf,
  oneOf,
  optional,
  record,
  shortText,
  text as anyText,
} from "../../process/gates/shapes.ts";
import type { Process, ServiceCaller } from "../../process/process.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { homeDirectoryOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { hourAndMinute, octalEscape } from "../../store/vocabulary/text.ts";
import { Registry } from "../accounts/registry.ts";
import { type Letter, withLetters } from "./mailbox-format.ts";

export const MAX_LETTER_LENGTH = 16_384;
const MAX_MESSAGE_LENGTH = 1000;
export const MAX_SUBJECT_LENGTH = 200;
/** Letters are paid for by their reader's quota, so each sender, and all together, may leave only so much. */
const MAX_FROM_ONE_SENDER = { letters: 50, characters: 65_536 };
const MAX_IN_MAILBOX = { letters: 1000, characters: 524_288 };
/** Enough to write to a large class at once. */
const SEND_RATE: Rate = { most: 200, milliseconds: 60_000, maxKeys: 16_384 };

type Owner = { person: string; project: string };

/** Within a system, each mailbox is read, changed and replaced by one caller at a time. */
const turnsOf = perObject(() => new Turns());
const sendLimiterOf = perObject(() => new RateLimiter(SEND_RATE));

/** Whether a process is shown messages as they come. One with a terminal is, until its user says otherwise. */
const messageSettings = processLocal((process: Process) => ({ accepting: process.console.interactive }));

function acceptMessages({ process }: ServiceCaller, accepting: boolean): void {
  messageSettings(process).accepting = accepting;
}

function withMailbox(process: Process, owner: Owner, change?: (letters: Letter[]) => Letter[]): Promise<Letter[]> {
  const path = joinPath(homeDirectoryOf(owner), `${owner.person}.mbx`);
  return turnsOf(process.system).take(path, () => withLetters(process, path, change));
}

function checkRoom(letters: Letter[], limit: typeof MAX_IN_MAILBOX, refusal: string): void {
  const characters = letters.reduce((sum, { text }) => sum + text.length, 0);
  if (letters.length > limit.letters || characters > limit.characters) fail("noalloc", refusal);
}

/** Control characters are made visible here, since the reader may have no terminal to do it. */
function withControlsEscaped(text: string, keepsLines: boolean): string {
  return text.replace(/[\0-\x08\n-\x1f\x7f\u0100-\uffff]|\xc2[\x80-\x9f]/g, (found) =>
    keepsLines && found === "\n" ? found : found.split("").map(octalEscape).join(""),
  );
}

export function describeMessage({ from, sentAt, text }: Omit<Letter, "id">): string {
  return `From ${from} (${hourAndMinute(sentAt)}): ${text}`;
}

export interface Outgoing {
  kind: Letter["kind"];
  text: string;
  subject?: string;
  /** For a message: deliver it now, or not at all. */
  express?: boolean;
}

/** What became of a letter. Only a message is ever "shown" or "dropped". */
export interface Delivery {
  to: string;
  outcome: "shown" | "kept" | "dropped";
  loggedIn: boolean;
}

async function send({ process, user }: ServiceCaller, address: string, outgoing: Outgoing): Promise<Delivery> {
  const { system } = process;
  const { kind, express, subject = "" } = outgoing;
  const recipient = new Registry(system.store).account(address);
  if (!recipient) fail("id_not_found", `There is no user ${address}.`);
  const limit = kind === "message" ? MAX_MESSAGE_LENGTH : MAX_LETTER_LENGTH;
  if (outgoing.text.length > limit) throw new StatusError("bigarg", `The limit is ${limit} characters.`);
  if (!sendLimiterOf(system).take(user.person)) {
    throw new StatusError("action_not_performed", `You may send ${SEND_RATE.most} letters and messages a minute.`);
  }

  const to = userId(recipient);
  const from = userId(user);
  const letter = {
    kind,
    from,
    sentAt: Date.now(),
    subject: withControlsEscaped(subject, false),
    text: withControlsEscaped(outgoing.text, kind === "mail"),
  };
  const present = [...system.processes].filter((each) => userId(each.user) === to);
  const listening = present.filter((each) => messageSettings(each).accepting && !each.disconnected);
  const loggedIn = present.length > 0;
  if (kind === "message" && listening.length > 0) {
    for (const { console } of listening) console.notify(`${describeMessage(letter)}\n`);
    return { to, outcome: "shown", loggedIn };
  }
  if (express) return { to, outcome: "dropped", loggedIn };

  await withMailbox(process, recipient, (letters) => {
    const after = [...letters, { ...letter, id: Math.max(letter.sentAt, (letters.at(-1)?.id ?? 0) + 1) }];
    checkRoom(
      after.filter((each) => each.from === from),
      MAX_FROM_ONE_SENDER,
      `${to} has too many of your letters waiting.`,
    );
    checkRoom(after, MAX_IN_MAILBOX, `The mailbox of ${to} is full.`);
    return after;
  });
  for (const { console } of listening) console.notify(`You have mail from ${from}.\n`);
  return { to, outcome: "kept", loggedIn };
}

async function deleteLetters({ process, user }: ServiceCaller, ids: number[]): Promise<void> {
  const unwanted = new Set(ids);
  if (unwanted.size > 0) await withMailbox(process, user, (letters) => letters.filter(({ id }) => !unwanted.has(id)));
}

const outgoingShape = record<Outgoing>({
  kind: oneOf("message", "mail"),
  text: anyText,
  subject: optional(shortText(MAX_SUBJECT_LENGTH)),
  express: optional(flag),
});

export const MAIL_GATES = {
  send: gate([shortText(64), outgoingShape], send),
  readLetters: gate([], ({ process, user }: ServiceCaller) => withMailbox(process, user)),
  deleteLetters: gate([listOf(count, 1000)], deleteLetters),
  acceptMessages: gate([flag], acceptMessages),
};
