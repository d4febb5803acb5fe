// change_password. The old password is checked behind the gate.
import { ownAccount } from "../../services/accounts/client.ts";
import { ask } from "../../shell/questions.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { command } from "../framework/index.ts";

export const changePassword = command({
  names: ["change_password", "cpw"],
  summary: "Change the password that you log in with.",
  notes:
    "It asks for your present password, if you have one, and twice for the new one. What you type is not shown. " +
    "One password serves all of your projects, over SSH and in the browser.",
  examples: [
    {
      type: "change_password\nplum-kettle-42\nplum-kettle-42",
      shows: "New password:\nNew password again:\nPassword changed.\nr ...",
      needs: "terminal",
    },
  ],
  async run({ process, gates, print }) {
    const askHidden = (question: string): Promise<string> => ask(process, question, { hidden: true });
    const present = (await ownAccount(gates).hasPassword()) ? await askHidden("Password:") : "";
    const wanted = await askHidden("New password:");
    if ((await askHidden("New password again:")) !== wanted) {
      throw new WordedError("bad_arg", "New password typed incorrectly. Your password is unchanged.");
    }
    await ownAccount(gates).changePassword(present, wanted);
    await print("Password changed.");
  },
});
