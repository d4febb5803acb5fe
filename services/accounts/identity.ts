// What rosters say about who someone is, and whether two such descriptions are of one person.
// An ID, an e-mail address or a login can show that they are. A name never can, but it can cast doubt.
import { unicodeFromText } from "../../store/vocabulary/text.ts";
import { likeness, wordsOfName } from "./personal-names.ts";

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
export interface Marks {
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

export function identityOf({ identity, rosterId, fullName = "" }: Described): KeptIdentity {
  if (identity || !rosterId) return identity ?? {};
  if (rosterId.includes("@")) return { email: rosterId };
  const isName = rosterId.includes(" ") && unicodeFromText(rosterId) === unicodeFromText(fullName).toLowerCase();
  return isName ? {} : { login: rosterId };
}

export function marksOf(described: Described): Marks {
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
const idsOrLogin = ({ ids, login }: Marks): readonly string[] => (ids.length > 0 || !login ? ids : [plainId(login)]);

/** Two descriptions that have none of these in common share no identifier. */
export function identifiersOf({ ids, emails, login }: Marks): string[] {
  return [...ids, ...emails, ...(login ? [plainId(login)] : [])];
}

function sharedId(one: Marks, other: Marks): string | undefined {
  if (one.ids.length + other.ids.length === 0) return undefined;
  if (one.ids.length === 2 && other.ids.length === 2) return one.ids[0] === other.ids[0] ? one.ids[0] : undefined;
  return idsOrLogin(one).find((id) => idsOrLogin(other).includes(id));
}

function isRounded([id = ""]: readonly string[], [whole = ""]: readonly string[]): boolean {
  if (id.length <= DIGITS_KEPT_BY_SPREADSHEETS) return false;
  return id === whole.slice(0, DIGITS_KEPT_BY_SPREADSHEETS).padEnd(whole.length, "0");
}

/** `areClassmates` says that both are of one project, within which a login or a short ID is not given out twice. */
export function compare(one: Marks, other: Marks, areClassmates: boolean): Comparison {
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
export function loginFitsAddress(one: Marks, other: Marks): boolean {
  const fits = ({ login }: Marks, { emails }: Marks): boolean => emails.some((email) => email.split("@")[0] === login);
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
