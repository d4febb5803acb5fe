// ssh2's client, with promises.
import { once } from "node:events";
import { promisify } from "node:util";
import ssh2, { type Client, type ClientChannel, type SFTPWrapper } from "ssh2";

export async function connect(config: ssh2.ConnectConfig): Promise<Client> {
  const client = new ssh2.Client();
  // After the login, a failed connection is seen through the channel that was using it.
  client.on("error", () => undefined);
  client.connect(config).setNoDelay(true);
  const closed = once(client, "close").then(() => Promise.reject(new Error("The server closed the connection.")));
  try {
    await Promise.race([once(client, "ready"), closed]);
  } catch (error) {
    client.destroy();
    throw error;
  }
  return client;
}

export function openShell(
  client: Client,
  terminal: ssh2.PseudoTtyOptions | false = false,
  env: Record<string, string> = {},
): Promise<ClientChannel> {
  return new Promise((resolve, reject) => {
    client.shell(terminal, { env }, (error, channel) => (error ? reject(error) : resolve(channel)));
  });
}

/** The exit status, or undefined if the channel closed without one. */
export function exitStatus(channel: ClientChannel): Promise<number | undefined> {
  return new Promise((resolve) => channel.once("close", resolve));
}

/** Resolves only when the process that served the transfer has ended. */
export async function withSftp<T>(client: Client, work: (sftp: SFTPWrapper) => Promise<T>): Promise<T> {
  const sftp = await promisify(client.sftp.bind(client))();
  const closed = new Promise((resolve) => sftp.once("close", resolve));
  try {
    return await work(sftp);
  } finally {
    sftp.end();
    await closed;
  }
}
