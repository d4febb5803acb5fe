// `trewa user`: the operator's side of administration.
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { checkNewUser, type NewUser } from "../../process/accounts/new-user.ts";
import { textFromUnicode } from "../../store/vocabulary/text.ts";
import { DataFolder } from "../site/data-folder.ts";
import { OperatorError } from "../site/operator-error.ts";
import { administer } from "./administer.ts";

export interface UserAddFlags {
  data: string;
  key?: string;
  passwordStdin?: boolean;
  admin?: boolean;
  quota?: number;
  ring?: number;
}

function readKeyFile(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch (error) {
    throw new OperatorError(`Cannot read the key file ${path} (${(error as NodeJS.ErrnoException).code}).`);
  }
}

async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) console.error("Type the password, then Enter and Ctrl-D. It will show as you type.");
  const [line = ""] = (await text(process.stdin)).split(/\r?\n/, 1);
  return textFromUnicode(line);
}

export async function addUser(name: string, flags: UserAddFlags): Promise<void> {
  const wanted: NewUser = {
    name: textFromUnicode(name),
    keys: flags.key === undefined ? undefined : readKeyFile(flags.key),
    password: flags.passwordStdin ? await readPassword() : undefined,
    administrator: flags.admin,
    quota: flags.quota,
    ring: flags.ring,
  };
  // A request that is bound to fail should not leave a new data folder behind.
  checkNewUser(wanted);
  const { home, generatedPassword } = await administer(new DataFolder(flags.data), "addUser", wanted);
  console.log(`Added ${name}, with the home directory ${home}.`);
  if (generatedPassword) console.log(`The password, shown only now: ${generatedPassword}`);
}
