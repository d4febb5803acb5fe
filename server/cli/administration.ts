// The operator's side of administration: reading what an operation needs from the host, and printing its answer.
import { fstatSync, readFileSync, writeFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { type AuditQuery, formatRecord } from "../../process/audit/records.ts";
import type { ArgumentOf, OperationName, ResultOf } from "../../services/accounts/administration.ts";
import { checkNewUser, type NewUser } from "../../services/accounts/new-user.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { textFromBytes, textFromUnicode, unicodeFromText } from "../../store/vocabulary/text.ts";
import { DataFolder } from "../host/data-folder.ts";
import { OperatorError } from "../host/operator-error.ts";
import { administer } from "../site/administer.ts";

interface Flags {
  data: string;
  passwordStdin?: boolean;
}

interface UserAddFlags extends Flags {
  key?: string;
  mustChange?: boolean;
  admin?: boolean;
  quota?: number;
  ring?: number;
}

/** The operations that answer with words for whoever asked. */
type Telling = { [Name in OperationName]: ResultOf<Name> extends string ? Name : never }[OperationName];

/** Performs an operation and prints its answer. The strings of `argument` are as the host's shell gave them. */
export function tell<Name extends Telling>(data: string, name: Name, argument: ArgumentOf<Name>): Promise<void> {
  return print(administer(new DataFolder(data), name, inMulticsText(argument)));
}

export function inMulticsText<Fields extends object>(fields: Fields): Fields {
  const converted = (value: unknown): unknown => (typeof value === "string" ? textFromUnicode(value) : value);
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, converted(value)])) as Fields;
}

/** The act is done, and its answer may hold the only copy of a password. If stdout has no room, stderr gets it. */
async function print(answer: Promise<unknown>): Promise<void> {
  const words = unicodeFromText(String(await answer));
  try {
    if (fstatSync(process.stdout.fd).isFile()) writeFileSync(process.stdout.fd, `${words}\n`);
    else await pipeline([`${words}\n`], process.stdout, { end: false });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "EPIPE") console.error(`${words}\ntrewa: That is done, but stdout could not be written (${code}).`);
  }
}

export function readHostFile(path: string, what: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new OperatorError(`Cannot read the ${what} ${path} (${(error as NodeJS.ErrnoException).code}).`);
  }
}

const readHostText = (path: string, what: string): string => decodeSourceText(textFromBytes(readHostFile(path, what)));

async function readPassword({ passwordStdin }: Flags): Promise<string | undefined> {
  if (!passwordStdin) return undefined;
  if (process.stdin.isTTY) console.error("Type the password, then Enter and Ctrl-D. It will show as you type.");
  const [line = ""] = (await text(process.stdin)).split(/\r?\n/, 1);
  return textFromUnicode(line);
}

export async function addUser(name: string, flags: UserAddFlags): Promise<void> {
  const wanted: NewUser = {
    name: textFromUnicode(name),
    keys: flags.key === undefined ? undefined : readHostText(flags.key, "key file"),
    password: await readPassword(flags),
    mustChangePassword: flags.mustChange,
    administrator: flags.admin,
    quota: flags.quota,
    ring: flags.ring,
  };
  // A request that is bound to fail should not leave a new data folder behind.
  checkNewUser(wanted);
  await print(administer(new DataFolder(flags.data), "addUser", wanted));
}

export async function resetPassword(name: string, flags: Flags & { deleteKeys?: boolean }): Promise<void> {
  const reset = { name: textFromUnicode(name), password: await readPassword(flags), deleteKeys: flags.deleteKeys };
  await print(administer(new DataFolder(flags.data), "resetPassword", reset));
}

export function setMessageOfTheDay(words: string[], flags: Flags & { file?: string; clear?: boolean }): Promise<void> {
  const { data, file, clear } = flags;
  if ([words.length > 0, file !== undefined, clear].filter(Boolean).length !== 1) {
    throw new OperatorError("Give the message, or --file, or --clear.");
  }
  const message = file === undefined ? textFromUnicode(words.join(" ")) : readHostText(file, "message file");
  return print(administer(new DataFolder(data), "setMessageOfTheDay", { message }));
}

export async function showAuditLog({
  data,
  json,
  ...query
}: AuditQuery & { data: string; json?: boolean }): Promise<void> {
  for (const record of await administer(new DataFolder(data), "readAuditLog", inMulticsText(query))) {
    console.log(json ? JSON.stringify({ ...record, time: new Date(record.time) }) : formatRecord(record));
  }
}
