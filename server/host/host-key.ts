// The key by which clients know the site.
import { createPrivateKey, sign } from "node:crypto";
import ssh2, { type ParsedKey } from "ssh2";

export function isUsableHostKey(privateKey: string): boolean {
  const parsed = ssh2.utils.parseKey(privateKey);
  return !(parsed instanceof Error) && parsed.isPrivateKey();
}

/** ssh2 would decode the key again for each signature, which is a fifth of the cost of a login. */
export function readyToSign(privateKey: string): ParsedKey {
  const parsed = ssh2.utils.parseKey(privateKey);
  if (parsed instanceof Error) throw parsed;
  if (parsed.type !== "ssh-ed25519") return parsed;
  const decoded = createPrivateKey(parsed.getPrivatePEM());
  return Object.assign(parsed, { sign: (data: Buffer) => sign(null, data, decoded) });
}

/** About one key in 256 from ssh2's generator has lost a leading zero, and nothing can read it. */
export function generateKeyPair(): { private: string; public: string } {
  for (;;) {
    const pair = ssh2.utils.generateKeyPairSync("ed25519");
    if (isUsableHostKey(pair.private)) return pair;
  }
}
