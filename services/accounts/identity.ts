// What rosters say about who someone is, and whether two such descriptions are of one person.
// An ID, an e-mail address or a login can show that they are. A name never can, but it can cast doubt.
import { unicodeFromText } from "../../store/vocabulary/text.ts";

/** Each part is as a roster gave it. */
export interface Identity {
  readonly studentId?: string;
  /** A course system's own number, from a roster that has a column of student IDs too. */
  readonly otherId?: string;
  readonly email?: string;
  readonly login?: string;
}

export interface KeptIdentity extends Identity {
  /** The latest first. */
  readonly formerEmails?: readonly string[];
}

/** A registered person, or a row of a roster. */
export interface Described {
  readonly fullName?: string;
  readonly identity?: KeptIdentity;
  /** In lower case, whatever the user name was made from. Early imports kept nothing else. */
  readonly rosterId?: string;
}

/** A description in the form in which it is compared. */
export interface Traits {
  readonly words: readonly string[];
  /** The student ID first. */
  readonly ids: readonly string[];
  readonly emails: readonly string[];
  readonly login: string | undefined;
}

export interface Comparison {
  /** "unknown" says that the two have no kind of identifier in common. */
  verdict: "same" | "different" | "doubtful" | "unknown";
  shared: Identifier[];
  differing: Identifier[];
}

type Identifier = "ID" | "e-mail address" | "login";

const MAX_FORMER_EMAILS = 3;
/** A shorter ID may be no more than a place in one class list. */
const TELLING_ID_LENGTH = 4;
/** A spreadsheet turns the later digits of a number into zeros. */
const DIGITS_KEPT_BY_SPREADSHEETS = 15;

/** Spreadsheets drop a number's leading zeros, and people write 123-456 or 123 456 as they please. */
const plainId = (id: string): string =>
  id
    .toLowerCase()
    .replace(/[ -]/g, "")
    .replace(/^0+(?=\d+$)/, "");

const isGiven = (text: string | undefined): text is string => Boolean(text);

/** Latin letters that are not a plain letter with a mark. */
const SPELLINGS = new Map(
  "ß:ss æ:ae Æ:Ae œ:oe Œ:Oe ø:o Ø:O ł:l Ł:L đ:d Đ:D ð:d Ð:D þ:th Þ:Th ı:i"
    .split(" ")
    .map((pair) => pair.split(":") as [string, string]),
);

export function withoutAccents(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^\0-\x7f]/g, (letter) => SPELLINGS.get(letter) ?? letter);
}

/** In lower case and without accents. They are sorted, since rosters differ in which part of a name comes first. */
function wordsOfName(fullName: string): string[] {
  const plain = withoutAccents(fullName).toLowerCase().replace(/['’]/g, "");
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).toSorted();
}

/** Ann and Annie, Jon and John, and Muller and Mueller are alike. Jan and Ian are too short to say so. */
function wordsAreAlike(one: string, other: string): boolean {
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  if (short === long || (short.length >= 3 && long.startsWith(short))) return true;
  let agreed = 0;
  while (short[agreed] === long[agreed]) agreed++;
  return long.length >= 4 && [agreed, agreed + 1].some((rest) => short.slice(rest) === long.slice(agreed + 1));
}

/** How much of the shorter name is in the other. A name that is not known contradicts none. */
export function likeness(one: readonly string[], other: readonly string[]): "whole" | "part" | "none" {
  const [short, long] = one.length <= other.length ? [one, other] : [other, one];
  const found = short.filter((word) => long.some((each) => wordsAreAlike(word, each)));
  return found.length === short.length ? "whole" : found.length > 0 ? "part" : "none";
}

export function identityOf({ identity, rosterId, fullName = "" }: Described): KeptIdentity {
  if (identity || !rosterId) return identity ?? {};
  if (rosterId.includes("@")) return { email: rosterId };
  const isName = rosterId.includes(" ") && unicodeFromText(rosterId) === unicodeFromText(fullName).toLowerCase();
  return isName ? {} : { login: rosterId };
}

export function traitsOf(described: Described): Traits {
  const { studentId, otherId, email, login, formerEmails = [] } = identityOf(described);
  const addresses = [email, login, ...formerEmails].filter(isGiven).filter((text) => /^[^\s@]+@[^\s@]+$/.test(text));
  return {
    words: wordsOfName(unicodeFromText(described.fullName ?? "")),
    ids: [studentId, otherId].filter(isGiven).map(plainId),
    emails: addresses.map((address) => address.toLowerCase()),
    login: login?.includes("@") ? undefined : login?.toLowerCase(),
  };
}

/** One roster's login may be another's ID. */
const idsOrLogin = ({ ids, login }: Traits): readonly string[] => (ids.length > 0 || !login ? ids : [plainId(login)]);

/** Two descriptions that have none of these in common share no identifier. */
export function identifiersOf({ ids, emails, login }: Traits): string[] {
  return [...ids, ...emails, ...(login ? [plainId(login)] : [])];
}

function sharedId(one: Traits, other: Traits): string | undefined {
  if (one.ids.length + other.ids.length === 0) return undefined;
  if (one.ids.length === 2 && other.ids.length === 2) return one.ids[0] === other.ids[0] ? one.ids[0] : undefined;
  return idsOrLogin(one).find((id) => idsOrLogin(other).includes(id));
}

function isRounded([id = ""]: readonly string[], [whole = ""]: readonly string[]): boolean {
  if (id.length <= DIGITS_KEPT_BY_SPREADSHEETS) return false;
  return id === whole.slice(0, DIGITS_KEPT_BY_SPREADSHEETS).padEnd(whole.length, "0");
}

/** `areClassmates` says that both are of one project, within which a login or a short ID is not given out twice. */
export function compare(one: Traits, other: Traits, areClassmates: boolean): Comparison {
  const id = sharedId(one, other);
  const result: Comparison = { verdict: "unknown", shared: [], differing: [] };
  const { shared, differing } = result;
  if (id !== undefined) shared.push("ID");
  else if (one.ids.length > 0 && other.ids.length > 0) differing.push("ID");
  if (one.emails.length > 0 && other.emails.length > 0) {
    (one.emails.some((email) => other.emails.includes(email)) ? shared : differing).push("e-mail address");
  }
  if (one.login && other.login) (one.login === other.login ? shared : differing).push("login");

  if (shared.length === 0) {
    const mayBeSpoiled = isRounded(one.ids, other.ids) || isRounded(other.ids, one.ids);
    if (differing.length > 0) result.verdict = mayBeSpoiled ? "doubtful" : "different";
    return result;
  }
  const names = likeness(one.words, other.words);
  const isTelling = areClassmates || shared.includes("e-mail address") || (id ?? "").length >= TELLING_ID_LENGTH;
  const isSame = shared.length > 1 || (isTelling ? names !== "none" : names === "whole" && differing.length === 0);
  result.verdict = isSame && !differing.includes("ID") ? "same" : "doubtful";
  return result;
}

/** Whether one's login is the start of the other's address, as at most schools. */
export function loginFitsAddress(one: Traits, other: Traits): boolean {
  const fits = ({ login }: Traits, { emails }: Traits): boolean =>
    emails.some((email) => email.split("@")[0] === login);
  return fits(one, other) || fits(other, one);
}

/** What is known of a person once a later roster has described them. Nothing is forgotten for being left out. */
export function withLaterIdentity(known: KeptIdentity, later: Identity): KeptIdentity {
  const knownIds = [known.studentId, known.otherId].filter(isGiven).map(plainId);
  // The first spelling of an ID stays, as a later one has more likely lost its zeros than gained any.
  const isNews = later.studentId && !knownIds.includes(plainId(later.studentId));
  const isReranked = later.studentId && later.otherId && plainId(later.studentId) !== knownIds[0];
  const email = later.email ?? known.email;
  const formerEmails = [known.email, ...(known.formerEmails ?? [])]
    .filter(isGiven)
    .filter((former) => former.toLowerCase() !== email?.toLowerCase());
  return {
    studentId: isNews || isReranked ? later.studentId : known.studentId,
    otherId: later.otherId ?? known.otherId,
    email,
    login: later.login ?? known.login,
    formerEmails: formerEmails.length > 0 ? formerEmails.slice(0, MAX_FORMER_EMAILS) : undefined,
  };
}
