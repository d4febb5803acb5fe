// What one client may ask of the SSH server. Each has a row in docs/using/limits.md.

export const SSH_LIMITS = {
  /** From connecting to being logged in: long enough to check a fingerprint and type a password. */
  loginMilliseconds: 120_000,
  /** OpenSSH's client asks three times. */
  passwordAttempts: 6,
  /** Counts every key that an agent offers, too. */
  authenticationRequests: 40,
  /** A login takes about 4 kB. */
  bytesBeforeLogin: 256 * 1024,
  /** A class behind one router, or a benchmark, may all connect at once. */
  pendingLoginsPerAddress: 2048,
  connections: 16_384,
  channelsPerConnection: 64,
  /** Neither need run a process, so the limit on processes does not bound them, and each may hold megabytes. */
  connectionsPerPerson: 512,
  channelsPerPerson: 512,
  /** Channels keep the socket far below this. Only a client that asks and never reads can reach it. */
  unsentBytes: 4 * 1024 * 1024,
  packetsDuringKeyExchange: 4096,
  /** After this much silence TCP asks the client's machine whether it is there, once a second for ten seconds. */
  keepaliveMilliseconds: 50_000,
};

export type SshLimits = typeof SSH_LIMITS;

/** A site that allows each person very many processes must allow them ways in to match. */
export function limitsPerPerson(maxPerUser = 0): Partial<SshLimits> {
  return {
    connectionsPerPerson: Math.max(SSH_LIMITS.connectionsPerPerson, 2 * maxPerUser),
    channelsPerPerson: Math.max(SSH_LIMITS.channelsPerPerson, 2 * maxPerUser),
  };
}
