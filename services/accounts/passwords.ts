// Passwords are kept only as scrypt hashes that name their own parameters, so that the cost can be raised later.
// A password is Multics text: the same bytes whether it came from SSH, a browser or a terminal.
import { randomBytes, randomInt, scrypt, timingSafeEqual } from "node:crypto";
import { fail } from "../../store/vocabulary/status.ts";
import { bytesFromText } from "../../store/vocabulary/text.ts";

export interface PasswordHash {
  algorithm: "scrypt";
  cost: number;
  salt: string;
  hash: string;
}

/** 32 MB and about a tenth of a second for each guess. */
const COST = 2 ** 15;
/** A generated password is too random to guess however quick the hash, and a class needs hundreds at once. */
const COST_IF_GENERATED = 2 ** 8;
const HASH_BYTES = 32;
/** scrypt shares Node's four worker threads with the volume, which must not wait behind logins. */
const HASHES_AT_ONCE = 2;
const MAX_PASSWORD_LENGTH = 256;

/** Stands in for a person who is unknown or has no password, so that every refusal takes the same time. */
const DECOY: PasswordHash = { algorithm: "scrypt", cost: COST, salt: "", hash: "" };

let running = 0;
const waiting: (() => void)[] = [];

async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (running < HASHES_AT_ONCE) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

function derive(password: string, salt: string, cost: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    scrypt(bytesFromText(password), salt, HASH_BYTES, { cost, maxmem: 2048 * cost }, (error, hash) =>
      error ? reject(error) : resolve(hash),
    );
  });
}

export function checkPassword(password: string): void {
  if (password === "") fail("smallarg", "The password is empty.");
  if (password.length > MAX_PASSWORD_LENGTH) {
    fail("bigarg", `The password is longer than ${MAX_PASSWORD_LENGTH} characters.`);
  }
}

export async function hashPassword(password: string, cost = COST): Promise<PasswordHash> {
  checkPassword(password);
  const salt = randomBytes(16).toString("base64");
  const hash = await inTurn(() => derive(password, salt, cost));
  return { algorithm: "scrypt", cost, salt, hash: hash.toString("base64") };
}

/** `stillWanted` is asked when the check's turn comes, so that a queue of abandoned guesses costs nothing. */
export function passwordMatches(
  password: string,
  known: PasswordHash | undefined,
  stillWanted: () => boolean = () => true,
): Promise<boolean> {
  return inTurn(async () => {
    if (password.length > MAX_PASSWORD_LENGTH || !stillWanted()) return false;
    const { salt, cost } = known ?? DECOY;
    const hash = await derive(password, salt, cost);
    if (cost < COST) await derive(password, DECOY.salt, DECOY.cost);
    return known !== undefined && timingSafeEqual(hash, Buffer.from(known.hash, "base64"));
  });
}

/** About 79 bits, in characters that are hard to mistake for each other: `k7mq-x2hd-9fwe-tr4b`. */
export function generatePassword(): string {
  const alphabet = "abcdefghjkmnpqrstuvwxyz23456789";
  const group = (): string => Array.from({ length: 4 }, () => alphabet[randomInt(alphabet.length)]).join("");
  return Array.from({ length: 4 }, group).join("-");
}

/** The hash of `chosen`, or else of a generated password, which is then given too. */
export async function newPassword(
  chosen?: string,
  generated = generatePassword(),
): Promise<{ hash: PasswordHash; generated?: string }> {
  if (chosen !== undefined) return { hash: await hashPassword(chosen) };
  return { hash: await hashPassword(generated, COST_IF_GENERATED), generated };
}
