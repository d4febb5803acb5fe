// Opening a port, with failures put in the operator's terms, and closing its connections.
import { once } from "node:events";
import { isIPv6, type AddressInfo, type Server, type Socket } from "node:net";
import type { Logger } from "./log.ts";
import { OperatorError } from "./operator-error.ts";

/** Room for a whole class, or a benchmark, to connect in the same instant. */
const BACKLOG = 4096;
/** How long a client that has been sent away may take to close its end. */
const GOODBYE_MILLISECONDS = 1000;

export function hostAndPort(host: string, port: number): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Resolves to the port in use. `flag` is the one that chooses another. */
export async function listen(server: Server, host: string, port: number, flag: string, log: Logger): Promise<number> {
  try {
    await once(server.listen({ host, port, backlog: BACKLOG }), "listening");
    server.on("error", (error) => log.error({ err: error }, "cannot accept a connection"));
    return (server.address() as AddressInfo).port;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const advice = `Choose another with ${flag}.`;
    if (code === "EADDRINUSE") throw new OperatorError(`Port ${port} on ${host} is already in use. ${advice}`);
    if (code === "EACCES") throw new OperatorError(`This account may not open port ${port}. ${advice}`);
    throw new OperatorError(`Cannot listen on ${hostAndPort(host, port)}: ${message}`);
  }
}

export async function closeSockets(sockets: ReadonlySet<Socket>): Promise<void> {
  await untilClosed(sockets, GOODBYE_MILLISECONDS);
  for (const socket of sockets) socket.destroy();
}

/** Resolves when all the sockets have closed, or the time is up. */
export function untilClosed(sockets: ReadonlySet<Socket>, milliseconds: number): Promise<void> {
  return new Promise((done) => {
    const deadline = setTimeout(done, milliseconds);
    void Promise.all([...sockets].map((socket) => new Promise((closed) => socket.once("close", closed)))).then(() => {
      clearTimeout(deadline);
      done();
    });
  });
}
