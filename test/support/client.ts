// What the tests of SSH itself need, beyond the driver.
import { once } from "node:events";
import { promisify } from "node:util";
import type ssh2 from "ssh2";
import * as ssh from "../../server/script/driver/ssh.ts";
import { THROWAWAY_KEY as TEST_KEY } from "../../server/script/driver/throwaway.ts";

export const { exitStatus, openShell } = ssh;
export { TEST_KEY };

export function connect(port: number, username: string, options: ssh2.ConnectConfig = {}) {
  const credentials = "password" in options ? {} : { privateKey: TEST_KEY.private, authHandler: ["publickey"] };
  return ssh.connect({ host: "127.0.0.1", port, username, ...credentials, ...options });
}

export function openExec(client: ssh2.Client, line: string) {
  return promisify(client.exec.bind(client, line))() as Promise<ssh2.ClientChannel>;
}

/** Gives the channel its whole input, and waits for all that it has to say. */
export async function converse(channel: ssh2.ClientChannel, input: string | Buffer = "") {
  const gather = (stream) => {
    const parts: Buffer[] = [];
    stream.on("data", (part) => parts.push(part));
    return once(stream, "end").then(() => Buffer.concat(parts).toString());
  };
  const results = Promise.all([gather(channel), gather(channel.stderr), exitStatus(channel)]);
  channel.end(input);
  const [output, errors, status] = await results;
  return { output, errors, status };
}

/** ssh2's SFTP client, whose methods return promises in place of taking callbacks. `finish` ends its process. */
export async function openSftp(client: ssh2.Client) {
  const sftp = await promisify(client.sftp.bind(client))();
  const own = { finish: () => (sftp.end(), once(sftp, "close")) };
  return new Proxy(own, { get: (_, name) => own[name] ?? (sftp[name] && promisify(sftp[name]).bind(sftp)) });
}

/** The message of the error that `work` must fail with. */
export function failureOf(work: Promise<unknown>): Promise<string> {
  return work.then(
    () => Promise.reject(new Error("It was expected to fail.")),
    (error) => error.message,
  );
}
