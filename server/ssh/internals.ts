// The private parts of ssh2 that we rely on, and the only file that names them. ssh2 is pinned to one version,
// and test/server/ssh exercises each of these, so an upgrade that moves one fails there.
import type { Socket } from "node:net";
import ssh2, { type Connection, type ServerChannel, type Session } from "ssh2";

const STDERR = 1;

interface ChannelEnd {
  id: number;
  window: number;
  packetSize: number;
  state: string;
}

interface ChannelEnds {
  incoming: ChannelEnd;
  outgoing: ChannelEnd;
}

type RequestHandler = (protocol: unknown, channel: number, type: string, wantReply: boolean, data: unknown) => void;

interface Protocol {
  _handlers: { CHANNEL_REQUEST: RequestHandler };
  _kexinit: unknown;
  _queue: unknown[] | undefined;
  channelData(channel: number, bytes: Buffer): void;
  channelExtData(channel: number, bytes: Buffer, type: number): void;
  channelSuccess(channel: number): void;
  channelFailure(channel: number): void;
  channelClose(channel: number): void;
}

interface PrivateClient {
  _sock: Socket;
  _protocol: Protocol;
  _chanMgr: { remove(channel: number): void };
}

const inside = (client: Connection): PrivateClient => client as unknown as PrivateClient;

/** Stops ssh2 from sending requests to silent clients and dropping those that do not reply. It has no option for this. */
export function disableKeepalive(): void {
  Object.assign(ssh2.Server, { KEEPALIVE_CLIENT_INTERVAL: 0 });
}

export function socketOf(client: Connection): Socket {
  return inside(client)._sock;
}

export function endsOf(session: Session): ChannelEnds {
  return (session as unknown as { _chanInfo: ChannelEnds })._chanInfo;
}

/** While keys are being exchanged, ssh2 keeps every packet that it is given, without limit. */
export function isExchangingKeys(client: Connection): boolean {
  return inside(client)._protocol._kexinit !== undefined;
}

export function packetsHeldBack(client: Connection): number {
  return inside(client)._protocol._queue?.length ?? 0;
}

/**
 * Sends one packet, which must fit the channel's window. ssh2's own stdout and stderr streams share their state,
 * and repeat or lose each other's bytes once the window has filled.
 */
export function sendPacket(client: Connection, outgoing: ChannelEnd, bytes: Buffer, isError: boolean): void {
  outgoing.window -= bytes.length;
  if (isError) inside(client)._protocol.channelExtData(outgoing.id, bytes, STDERR);
  else inside(client)._protocol.channelData(outgoing.id, bytes);
}

/** Calls `resume` when the client next widens the channel's window. */
export function awaitWindow(channel: ServerChannel, resume: () => void): void {
  Object.assign(channel, { _waitWindow: true, _chunkcb: resume });
}

/** ssh2 neither answers nor forgets a session that is closed before it runs anything. */
export function closeUnusedSession(client: Connection, { incoming, outgoing }: ChannelEnds): void {
  inside(client)._protocol.channelClose(outgoing.id);
  inside(client)._chanMgr.remove(incoming.id);
}

export interface RunningChannel {
  readonly ends: ChannelEnds;
  /** Whether the request was understood. */
  request(type: string, data: unknown): boolean;
}

/**
 * Takes over the requests on channels that are running. ssh2 leaves them without a reply, has no event for a
 * break, and drops signals and resizes that follow the end of input.
 */
export function interceptRequests(client: Connection, find: (channel: number) => RunningChannel | undefined): void {
  const { _protocol: protocol } = inside(client);
  const original = protocol._handlers.CHANNEL_REQUEST;
  protocol._handlers.CHANNEL_REQUEST = (self, channel, type, wantReply, data) => {
    const running = find(channel);
    if (!running) return original(self, channel, type, wantReply, data);
    const understood = running.request(type, data);
    const { id, state } = running.ends.outgoing;
    if (!wantReply || state !== "open") return;
    if (understood) protocol.channelSuccess(id);
    else protocol.channelFailure(id);
  };
}
