// A user's own password and SSH keys. The old password is checked behind the gate.
import { readText } from "../../process/io/files.ts";
import { type KeySummary, MAX_KEY_FILE_LENGTH, ownAccount } from "../../services/accounts/client.ts";
import { ask } from "../../shell/questions.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { option } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { many, one, pathname, text } from "../framework/operands.ts";

export const changePassword = command({
  names: ["change_password", "cpw"],
  summary: "Change the password that you log in with.",
  notes:
    "It asks for your present password, if you have one, and twice for the new one. What you type is not shown. " +
    "One password serves all of your projects, over SSH and in the browser.",
  examples: example(
    "change_password\nplum-kettle-42\nplum-kettle-42",
    "New password:\nNew password again:\nPassword changed.\nr ...",
    "terminal",
  ),
  async run({ process, gates, print }) {
    const askHidden = (question: string): Promise<string> => ask(process, question, { hidden: true });
    const present = (await ownAccount(gates).hasPassword()) ? await askHidden("Password:") : "";
    const wanted = await askHidden("New password:");
    if ((await askHidden("New password again:")) !== wanted) {
      fail("bad_arg", "New password typed incorrectly. Your password is unchanged.");
    }
    await ownAccount(gates).changePassword(present, wanted);
    await print("Password changed.");
  },
});

const describe = ({ type, fingerprint, comment }: KeySummary): string =>
  `${fingerprint}  ${type}  ${comment}`.trimEnd();

/** Its private half was thrown away. */
const EXAMPLE_KEY = "ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIAzqUz6RumRQ3xiLr1Rr42zMj3hB7WKxw2P53pI/LL8h";
const EXAMPLE_SHOWN = "SHA256:F7mzOyM3SuR0BvCCFP7nexGexARut9bR6kH5qeSnp+k  ssh-ed25519  laptop";

export const addSshKey = command({
  names: ["add_ssh_key"],
  summary: "Let an SSH key log in as you.",
  notes:
    "Give the one line of a .pub file. With no arguments the command asks for it, which is the easiest way to paste " +
    "one, and lets your own machine send it: ssh you@host add_ssh_key < ~/.ssh/id_ed25519.pub\n\n" +
    "Your keys serve all of your projects.",
  args: { key: many(text, "The key's type, the key, and any comment.", 0) },
  controls: { file: option("-file -f", pathname, "Add every key in a segment, such as an authorized_keys file.") },
  examples: example(`add_ssh_key ${EXAMPLE_KEY} laptop`, `Added ${EXAMPLE_SHOWN}`),
  async run({ args, controls, gates, process }) {
    if (controls.file && args.key.length > 0) throw new StatusError("inconsistent", "A key and -file.");
    const given = controls.file
      ? await readText(gates, controls.file, MAX_KEY_FILE_LENGTH)
      : args.key.join(" ") || (await ask(process, "Public key:"));
    return (await ownAccount(gates).addKeys(decodeSourceText(given))).map((key) => `Added ${describe(key)}`).join("\n");
  },
});

export const listSshKeys = command({
  names: ["list_ssh_keys"],
  summary: "List the SSH keys that can log in as you.",
  notes: "Each has a number, and the fingerprint that ssh-keygen -l prints for it.",
  examples: example("list_ssh_keys", " 1  SHA256:...  ssh-ed25519"),
  async run({ gates }) {
    const lines = (await ownAccount(gates).listKeys()).map(
      (key, index) => `${String(index + 1).padStart(2)}  ${describe(key)}`,
    );
    return lines.join("\n") || "You have no SSH keys.";
  },
});

export const deleteSshKey = command({
  names: ["delete_ssh_key"],
  summary: "Stop an SSH key from logging in as you.",
  notes: "Connections that are open stay open. Your last key cannot be deleted unless you have a password.",
  args: { key: one(text, "The key's number, fingerprint or comment, as list_ssh_keys shows them.") },
  examples: example(
    `add_ssh_key ${EXAMPLE_KEY} laptop\ndelete_ssh_key laptop`,
    `Added ${EXAMPLE_SHOWN}\nDeleted ${EXAMPLE_SHOWN}`,
  ),
  async run({ args: { key }, gates }) {
    const [chosen, other] = (await ownAccount(gates).listKeys()).filter(({ fingerprint, comment }, index) =>
      [String(index + 1), fingerprint, comment].includes(key),
    );
    if (!chosen) fail("id_not_found", `You have no key ${key}.`);
    if (other) fail("request_id_ambiguous", `More than one key is called ${key}. Give a fingerprint.`);
    await ownAccount(gates).deleteKey(chosen.fingerprint);
    return `Deleted ${describe(chosen)}`;
  },
});
