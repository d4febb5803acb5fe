// The channels of one logged-in SSH connection. Only sessions are offered: a shell, a command line, or SFTP.
// ssh2 refuses what has no listener here, which is every kind of forwarding.
import type { Connection as Client, ServerChannel, Session } from "ssh2";
import type { Link, TerminalSettings } from "../../shell/terminal/connection.ts";
import { textFromUnicode } from "../../store/vocabulary/text.ts";
import type { ChannelPurpose } from "../login/logins.ts";
import { ChannelLink } from "./channel.ts";
import { closeUnusedSession, endsOf, interceptRequests, packetsHeldBack, socketOf } from "./internals.ts";
import type { SshLimits } from "./limits.ts";

/** The one environment variable that means anything here. */
const PROMPT_VARIABLE = "TREWA_PROMPT";
const MAX_PROMPT_LENGTH = 256;
/** A client that takes less than this in a packet could make us encrypt each byte alone; zero would never end. */
const MIN_PACKET_BYTES = 256;

/** What the server does with the channels of a connection, for the user who has logged in on it. */
interface ChannelHandler {
  /** Changes the count of the person's channels on all connections, and gives it. */
  countChannels(this: void, change: number): number;
  start(this: void, link: Link, purpose: ChannelPurpose): void;
}

export function serveSessions(
  client: Client,
  software: string,
  limits: SshLimits,
  { countChannels, start }: ChannelHandler,
): void {
  const socket = socketOf(client);
  const links = new Map<number, ChannelLink>();
  const openSessions = new Set<Session>();

  function serve(session: Session): void {
    const ends = endsOf(session);
    let terminal: TerminalSettings | undefined;
    let prompt: string | undefined;

    // Callers accept at once: after the client's end of input, ssh2 no longer would.
    function run(channel: ServerChannel | undefined, purpose: ChannelPurpose): void {
      if (!channel) return;
      const link = new ChannelLink(client, session, channel, terminal && { ...terminal, prompt });
      links.set(ends.incoming.id, link);
      start(link, purpose);
    }

    // Whatever the types say, `accept` and `reject` are missing when the client wants no reply.
    session.on("pty", (accept, _reject, info) => {
      terminal = { type: (info as { term?: string }).term ?? "", columns: info.cols, rows: info.rows };
      accept?.();
    });
    session.on("window-change", (accept, _reject, { cols, rows }) => {
      terminal &&= { ...terminal, columns: cols, rows };
      accept?.();
    });
    session.on("env", (accept, reject, { key, val }) => {
      if (key !== PROMPT_VARIABLE || val.length > MAX_PROMPT_LENGTH) return reject?.();
      prompt = textFromUnicode(val);
      accept?.();
    });
    session.on("shell", (accept) => run(accept(), { kind: "shell", prompt }));
    session.on("exec", (accept, _reject, { command }) => {
      run(accept(), { kind: "shell", prompt, line: textFromUnicode(command) });
    });
    session.on("subsystem", (accept, reject, { name }) => {
      if (name === "sftp") run(accept(), { kind: "sftp", software });
      else reject?.();
    });
    session.once("close", () => {
      if (openSessions.delete(session)) countChannels(-1);
      const link = links.get(ends.incoming.id);
      links.delete(ends.incoming.id);
      if (link) link.drop();
      else closeUnusedSession(client, ends);
    });
  }

  client.on("session", (accept, reject) => {
    if (socket.destroyed || openSessions.size >= limits.channelsPerConnection) return reject();
    if (countChannels(0) >= limits.channelsPerPerson) return reject();
    const session = accept();
    openSessions.add(session);
    countChannels(1);
    if (endsOf(session).outgoing.packetSize >= MIN_PACKET_BYTES) serve(session);
    else client.emit("error", new Error("The client's packet size is too small."));
  });
  interceptRequests(client, (channel) => links.get(channel));

  const transmitAll = (): void => links.forEach((link) => link.transmit());
  socket.on("drain", transmitAll);
  client.on("rekey", () => process.nextTick(transmitAll));
  // After a dropped socket, ssh2 closes neither a session nor a channel that has unread input.
  socket.prependListener("close", () => {
    countChannels(-openSessions.size);
    openSessions.clear();
    links.forEach((link) => link.drop());
  });

  // ssh2 buffers whatever a client sends past its window, and whatever replies the client does not read.
  socket.on("data", () => {
    let overrun = socket.writableLength > limits.unsentBytes;
    overrun ||= packetsHeldBack(client) > limits.packetsDuringKeyExchange;
    for (const link of links.values()) overrun ||= link.ends.incoming.window < 0;
    if (overrun) client.emit("error", new Error("The client ignored flow control."));
  });
}
