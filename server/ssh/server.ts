// The SSH server. We own the TCP listener and hand each socket to ssh2, because ssh2 sets no limit on a
// connection that has not logged in, and tells us of one only after the client's greeting.
import { createServer, type Server, type Socket } from "node:net";
import ssh2, { type Algorithms, type Connection as Client, type ServerConfig } from "ssh2";
import { Tally } from "../../process/execution/tally.ts";
import type { Account } from "../../services/accounts/registry.ts";
import type { Link } from "../../shell/terminal/connection.ts";
import { readyToSign } from "../host/host-key.ts";
import { closeSockets, listen, untilClosed } from "../host/listen.ts";
import type { Logger } from "../host/log.ts";
import type { Authenticator } from "../login/authenticator.ts";
import type { ChannelPurpose } from "../login/logins.ts";
import { authenticate } from "./authentication.ts";
import { disableKeepalive, socketOf } from "./internals.ts";
import { SSH_LIMITS, type SshLimits } from "./limits.ts";
import { serveSessions } from "./sessions.ts";

const ALGORITHMS: Algorithms = {
  // ssh2 offers group exchange but cannot serve it, and its larger groups would block everyone while it computes.
  kex: [
    // With the standard name first, Dropbear's client takes its own guess for granted and waits for ever.
    "curve25519-sha256@libssh.org",
    "curve25519-sha256",
    "ecdh-sha2-nistp256",
    "ecdh-sha2-nistp384",
    "diffie-hellman-group14-sha256",
  ],
  // Sending to a compressed connection that has dropped throws past every listener, and ends the server.
  compress: ["none"],
};

/** A read this large is a transfer, not typing: the next one waits until other sockets have had their turn. */
const BULK_READ_BYTES = 32 * 1024;
const LEAVING_MILLISECONDS = 500;

interface SshOptions {
  hostKey: string;
  authenticator: Authenticator;
  log: Logger;
  limits?: Partial<SshLimits>;
  /** Takes over a channel, and must finish its link. */
  start(account: Account, link: Link, purpose: ChannelPurpose): void;
}

export class SshServer {
  private readonly options: SshOptions;
  private readonly limits: SshLimits;
  private readonly listener: Server;
  private readonly protocol: ssh2.Server;
  private readonly sockets = new Set<Socket>();
  private readonly clients = new Set<Client>();
  /** For each socket that has not logged in, what lifts the limits on it. */
  private readonly pendingLogins = new Map<Socket, () => void>();
  private readonly pendingByAddress = new Tally();
  private readonly connectionsByPerson = new Tally();
  private readonly channelsByPerson = new Tally();

  constructor(options: SshOptions) {
    this.options = options;
    this.limits = { ...SSH_LIMITS, ...options.limits };
    const config: ServerConfig = {
      // ssh2 takes a parsed key here too, whatever its types say.
      hostKeys: [{ key: readyToSign(options.hostKey) as unknown as string }],
      algorithms: ALGORITHMS,
      ident: "Trewa",
    };
    // A healthy client may answer nothing for hours: plink while its pager waits, libssh between its caller's requests.
    // Its machine still answers TCP's keepalive, so that alone decides whether it has gone.
    disableKeepalive();
    this.protocol = new ssh2.Server(config, (client, { header }) => this.greet(client, header.versions.software));
    this.listener = createServer(
      // With Nagle's algorithm an echo can wait 40 ms.
      { noDelay: true, keepAlive: true, keepAliveInitialDelay: this.limits.keepaliveMilliseconds },
      (socket) => this.admit(socket),
    );
    this.listener.maxConnections = this.limits.connections;
  }

  listen(host: string, port: number): Promise<number> {
    return listen(this.listener, host, port, "--ssh-port", this.options.log);
  }

  async close(): Promise<void> {
    this.listener.close();
    for (const socket of this.pendingLogins.keys()) socket.destroy();
    // Told to disconnect, OpenSSH drops the output that it has not yet shown. Left alone, it shows it and leaves.
    await untilClosed(this.sockets, LEAVING_MILLISECONDS);
    for (const client of this.clients) client.end();
    return closeSockets(this.sockets);
  }

  private admit(socket: Socket): void {
    const address = socket.remoteAddress ?? "";
    // ssh2 answers an end or an error with half a close, which a frozen client would never complete.
    socket.on("error", () => socket.destroy()).on("end", () => socket.destroy());
    if (this.pendingByAddress.get(address) >= this.limits.pendingLoginsPerAddress) return void socket.destroy();

    const deadline = setTimeout(() => socket.destroy(), this.limits.loginMilliseconds);
    const lift = (): void => {
      if (!this.pendingLogins.delete(socket)) return;
      clearTimeout(deadline);
      this.pendingByAddress.add(address, -1);
    };
    this.pendingLogins.set(socket, lift);
    this.pendingByAddress.add(address, 1);
    this.sockets.add(socket);
    socket.once("close", () => {
      lift();
      this.sockets.delete(socket);
    });

    this.protocol.injectSocket(socket);
    socket.on("data", (bytes) => {
      if (this.pendingLogins.has(socket) && socket.bytesRead > this.limits.bytesBeforeLogin) socket.destroy();
      // The replies to one read leave in one write.
      socket.cork();
      process.nextTick(() => socket.uncork());
      if (bytes.length < BULK_READ_BYTES) return;
      socket.pause();
      setImmediate(() => socket.resume());
    });
  }

  private greet(client: Client, software: string): void {
    const { authenticator, log } = this.options;
    const socket = socketOf(client);
    const address = socket.remoteAddress;
    client.on("error", (error) => {
      log.debug({ address, reason: error.message }, "connection failed");
      socket.end().destroy();
    });
    this.clients.add(client);
    socket.once("close", () => this.clients.delete(client));

    authenticate(client, authenticator, this.limits, (account) => {
      if (this.connectionsByPerson.get(account.person) >= this.limits.connectionsPerPerson) return void client.end();
      this.connectionsByPerson.add(account.person, 1);
      socket.once("close", () => this.connectionsByPerson.add(account.person, -1));
      this.pendingLogins.get(socket)?.();
      serveSessions(client, software, this.limits, {
        countChannels: (change) => this.channelsByPerson.add(account.person, change),
        start: (link, purpose) => this.options.start(account, link, purpose),
      });
    });
  }
}
