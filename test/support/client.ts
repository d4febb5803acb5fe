// ssh2's client, with promises.
import { once } from "node:events";
import { promisify } from "node:util";
import ssh2 from "ssh2";
import { generateKeyPair } from "../../server/ssh/host-key.ts";

/** Every user of a test site has this key. */
export const TEST_KEY = generateKeyPair();

export async function connect(port: number, username: string, options: ssh2.ConnectConfig = {}) {
  const client = new ssh2.Client();
  // A test sees a failed connection through the channel that it was using.
  client.on("error", () => undefined);
  const credentials = "password" in options ? {} : { privateKey: TEST_KEY.private, authHandler: ["publickey"] };
  client.connect({ host: "127.0.0.1", port, username, ...credentials, ...options }).setNoDelay(true);
  const closed = once(client, "close").then(() => Promise.reject(new Error("The server closed the connection.")));
  await Promise.race([once(client, "ready"), closed]);
  return client;
}

export function openShell(client: ssh2.Client, terminal: ssh2.PseudoTtyOptions | false = false, env = {}) {
  return promisify(client.shell.bind(client, terminal, { env }))() as Promise<ssh2.ClientChannel>;
}

export function openExec(client: ssh2.Client, line: string) {
  return promisify(client.exec.bind(client, line))() as Promise<ssh2.ClientChannel>;
}

/** The exit status, or undefined if the channel closed without one. */
export function exitStatus(channel: ssh2.ClientChannel) {
  return new Promise<number | undefined>((resolve) => channel.once("close", resolve));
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
