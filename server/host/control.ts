// The control socket, by which the `trewa` command reaches a running site. It lies in the data folder, so whoever
// can connect could as well have changed the volume. A connection carries one JSON request and one JSON reply.
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { OperatorError } from "./operator-error.ts";

const SOCKET_NAME = "control.sock";
const PROTOCOL_VERSION = 1;
/** The shortest limit among Unix systems is 104 bytes. Node silently cuts a longer path. */
const MAX_SOCKET_PATH_BYTES = 100;

export interface ControlRequest {
  operation: string;
  argument: unknown;
}

type Reply = { result: unknown } | { error: string };

export class NoAnswer extends OperatorError {}

/** Gives `use` a path to the socket that is short enough, through a temporary link if the folder's own is not. */
async function withSocketPath<T>(folder: string, use: (path: string) => Promise<T>): Promise<T> {
  const direct = join(folder, SOCKET_NAME);
  if (Buffer.byteLength(direct) <= MAX_SOCKET_PATH_BYTES) return use(direct);
  const shortcut = mkdtempSync(join(tmpdir(), "trewa-"));
  try {
    symlinkSync(folder, join(shortcut, "data"));
    return await use(join(shortcut, "data", SOCKET_NAME));
  } finally {
    rmSync(shortcut, { recursive: true });
  }
}

async function readToEnd(socket: Socket): Promise<string> {
  let text = "";
  socket.setEncoding("utf8").on("data", (part: string) => (text += part));
  await once(socket, "end");
  return text;
}

/** Call it with the folder locked: a socket that is already there was left by a crash. Resolves to its closer. */
export async function serveControl(
  folder: string,
  perform: (request: ControlRequest) => Promise<unknown>,
): Promise<() => void> {
  async function answer(socket: Socket): Promise<Reply> {
    try {
      const { version, ...request } = JSON.parse(await readToEnd(socket)) as ControlRequest & { version: number };
      if (version !== PROTOCOL_VERSION) return { error: "The site is served by another version of Trewa." };
      return { result: await perform(request) };
    } catch (error) {
      return { error: (error as Error).message };
    }
  }

  const server = createServer({ allowHalfOpen: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    void answer(socket).then((reply) => socket.end(JSON.stringify(reply)));
  });
  const path = join(folder, SOCKET_NAME);
  rmSync(path, { force: true });
  await withSocketPath(folder, (short) => once(server.listen(short), "listening"));
  chmodSync(path, 0o600);
  return () => {
    server.close();
    rmSync(path, { force: true });
  };
}

/** The running site's answer, or undefined if no site is listening. */
export async function askRunningSite(
  folder: string,
  request: ControlRequest,
): Promise<{ result: unknown } | undefined> {
  const socket = await withSocketPath(folder, async (path) => {
    const connecting = connect(path);
    return once(connecting, "connect").then(
      () => connecting,
      () => undefined,
    );
  });
  if (!socket) return undefined;
  socket.end(JSON.stringify({ version: PROTOCOL_VERSION, ...request }));
  const reply = await readToEnd(socket)
    .then((text) => JSON.parse(text) as Reply)
    .catch(() => {
      throw new NoAnswer("The site stopped before it answered. The act may or may not have been done.");
    });
  if ("error" in reply) throw new OperatorError(reply.error);
  return reply;
}
