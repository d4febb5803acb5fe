// SSH public keys, as a line of an authorized_keys file spells them.
// A key that is accepted here can log in: one that could not is refused now, with the reason.
import { createHash, createPublicKey, verify, type KeyObject } from "node:crypto";
import { createRequire } from "node:module";
import { perObject } from "../../process/execution/process-local.ts";
import { fail } from "../../store/vocabulary/status.ts";

export interface PublicKey {
  type: string;
  /** The key in SSH's wire form, as base64. Two keys are the same if these are. */
  blob: string;
  comment: string;
}

const MIN_RSA_BITS = 2048;
const MAX_RSA_BITS = 16_384;
const MAX_COMMENT_LENGTH = 100;
/** Of one person. Each is tried at every login. */
const MAX_KEYS = 32;
/** Room for that many of the longest keys. */
export const MAX_KEY_FILE_LENGTH = 128 * 1024;

/** For each type, the hash that its signatures use and the length of its blob. With RSA, both vary. */
const KEY_TYPES = new Map<string, { hash?: string | null; bytes?: number }>([
  ["ssh-ed25519", { hash: null, bytes: 51 }],
  ["ssh-rsa", {}],
  ["ecdsa-sha2-nistp256", { hash: "sha256", bytes: 104 }],
  ["ecdsa-sha2-nistp384", { hash: "sha384", bytes: 136 }],
  ["ecdsa-sha2-nistp521", { hash: "sha512", bytes: 172 }],
]);

interface KeyParser {
  parseKey(line: string): { getPublicPEM(): string; getPublicSSH(): Buffer } | Error;
}

const require = createRequire(import.meta.url);

/**
 * Undefined unless the blob is a whole key of the type that it claims. ssh2 checks little, so the key must also have
 * the right length, come out as it went in, and satisfy OpenSSL. Decoding is slow, so a stored key is decoded once.
 */
const importKey = perObject(({ type, blob }: PublicKey): KeyObject | undefined => {
  // Only the parser is loaded, and only now, because all of ssh2 would slow the start of every trewa command.
  const parser = require("ssh2/lib/protocol/keyParser.js") as KeyParser;
  const bytes = Buffer.from(blob, "base64");
  if (bytes.length !== (KEY_TYPES.get(type)?.bytes ?? bytes.length)) return undefined;
  try {
    const parsed = parser.parseKey(`${type} ${blob}`);
    if (parsed instanceof Error || !parsed.getPublicSSH().equals(bytes)) return undefined;
    return createPublicKey(parsed.getPublicPEM());
  } catch {
    return undefined;
  }
});

function parseLine(line: string): PublicKey {
  const [type = "", blob = "", ...comment] = line.split(/\s+/);
  if (type.startsWith("sk-")) fail("unsupported_operation", "Security keys are not supported. Use an ed25519 key.");
  if (type.endsWith("-cert-v01@openssh.com"))
    fail("unsupported_operation", "Certificates are not supported. Give the plain public key.");
  if (!KEY_TYPES.has(type))
    fail("improper_data_format", "This is not an ed25519, ECDSA or RSA public key in OpenSSH's one-line form.");
  const key = {
    type,
    blob: Buffer.from(blob, "base64").toString("base64"),
    comment: comment.join(" ").slice(0, MAX_COMMENT_LENGTH),
  };
  const imported = importKey(key) ?? fail("improper_data_format", `The ${type} key is damaged.`);
  const bits = imported.asymmetricKeyDetails?.modulusLength;
  if (bits !== undefined && (bits < MIN_RSA_BITS || bits > MAX_RSA_BITS)) {
    fail("bad_arg", `The RSA key has ${bits} bits, and must have from ${MIN_RSA_BITS} to ${MAX_RSA_BITS}.`);
  }
  return key;
}

/** The keys in the text of a .pub or authorized_keys file: at least one. */
export function parsePublicKeys(text: string): PublicKey[] {
  if (text.includes("PRIVATE KEY-----"))
    fail("improper_data_format", "This is a private key. Give the public one, which ends in .pub.");
  const lines = text.split("\n").map((line) => line.trim());
  const keyLines = lines.filter((line) => line !== "" && !line.startsWith("#"));
  checkKeyCount(keyLines.length);
  return keyLines.length > 0 ? keyLines.map(parseLine) : fail("noarg", "No public key was found.");
}

function checkKeyCount(count: number): void {
  if (count > MAX_KEYS) fail("noalloc", `A person may have ${MAX_KEYS} keys.`);
}

/** A key that is already there takes the new comment. */
export function withKeys(present: readonly PublicKey[], added: readonly PublicKey[]): PublicKey[] {
  const keys = new Map([...present, ...added].map((key) => [key.blob, key]));
  checkKeyCount(keys.size);
  return [...keys.values()];
}

/** As `ssh-keygen -l` prints it. */
export function fingerprintOf({ blob }: Pick<PublicKey, "blob">): string {
  return `SHA256:${createHash("sha256").update(blob, "base64").digest("base64").replaceAll("=", "")}`;
}

/** RSA needs `rsaHash`, so its SHA-1 signatures, which name no hash, are refused. */
export function signatureMatches(key: PublicKey, data: Buffer, signature: Buffer, rsaHash?: string): boolean {
  const imported = importKey(key);
  const hash = key.type === "ssh-rsa" ? rsaHash : KEY_TYPES.get(key.type)?.hash;
  return imported !== undefined && hash !== undefined && verify(hash, data, imported, signature);
}
