// The key by which clients know the site.
import ssh2 from "ssh2";

export function isUsableHostKey(privateKey: string): boolean {
  const parsed = ssh2.utils.parseKey(privateKey);
  return !(parsed instanceof Error) && parsed.isPrivateKey();
}

/** About one key in 256 from ssh2's generator has lost a leading zero, and nothing can read it. */
export function generateKeyPair(): { private: string; public: string } {
  for (;;) {
    const pair = ssh2.utils.generateKeyPairSync("ed25519");
    if (isUsableHostKey(pair.private)) return pair;
  }
}
