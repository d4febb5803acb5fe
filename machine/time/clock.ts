// Clock values and time zones. A clock value counts microseconds from the start of 1901, GMT, as on Multics.
// The calendar is Gregorian throughout, from the year 1 to 9999.
import { DateTime, FixedOffsetZone, IANAZone, SystemZone, type Zone } from "luxon";
import { StatusError } from "../../store/vocabulary/status.ts";

export type Clock = bigint;

const EPOCH_MILLISECONDS = Date.UTC(1901, 0, 1);

export function clockFromMilliseconds(milliseconds: number): Clock {
  return BigInt(Math.floor(milliseconds) - EPOCH_MILLISECONDS) * 1000n;
}

export function presentClock(): Clock {
  return clockFromMilliseconds(Date.now());
}

export function millisecondsFromClock(clock: Clock): number {
  return Number(clock / 1000n) + EPOCH_MILLISECONDS;
}

/** A clock value in a zone. The library counts milliseconds, so the microseconds beyond them are kept apart. */
export function civilTime(clock: Clock, zone: Zone): { time: DateTime; microseconds: number } {
  const microseconds = ((clock % 1000n) + 1000n) % 1000n;
  const time = DateTime.fromMillis(Number((clock - microseconds) / 1000n) + EPOCH_MILLISECONDS, {
    zone,
    locale: "en-US",
  });
  if (clock < 0n && !(time.year >= 1)) throw new StatusError("dt_date_too_small");
  if (!(time.year <= 9999)) throw new StatusError("dt_date_too_big");
  return { time, microseconds: Number(microseconds) };
}

export interface NamedZone {
  zone: Zone;
  /** Only Multics' own zones have fixed names. */
  names?: { short: string; long: string };
}

/** Hours east of Greenwich, and the long name without its final "Time". */
const MULTICS_ZONES = new Map(
  Object.entries<[number, string]>({
    gmt: [0, "Greenwich Mean"],
    ut: [0, "Universal"],
    utc: [0, "Universal"],
    z: [0, "Universal"],
    wat: [-1, "West Africa"],
    at: [-2, "Azores"],
    ndt: [-2.5, "Newfoundland Daylight"],
    gst: [-3, "Greenland Standard"],
    adt: [-3, "Atlantic Daylight"],
    nst: [-3.5, "Newfoundland Standard"],
    ast: [-4, "Atlantic Standard"],
    edt: [-4, "Eastern Daylight"],
    est: [-5, "Eastern Standard"],
    cdt: [-5, "Central Daylight"],
    cst: [-6, "Central Standard"],
    mdt: [-6, "Mountain Daylight"],
    mst: [-7, "Mountain Standard"],
    pdt: [-7, "Pacific Daylight"],
    pst: [-8, "Pacific Standard"],
    ydt: [-8, "Yukon Daylight"],
    yst: [-9, "Yukon Standard"],
    hdt: [-9, "Hawaiian Daylight"],
    hst: [-10, "Hawaiian Standard"],
    nt: [-11, "Nome"],
    cet: [1, "Central European"],
    met: [1, "Middle Europe"],
    mewt: [1, "Middle Europe Winter"],
    bst: [1, "British Summer"],
    swt: [1, "Swedish Winter"],
    fwt: [1, "French Winter"],
    cest: [2, "Central European Summer"],
    mest: [2, "Middle Europe Summer"],
    eet: [2, "Eastern European"],
    sst: [2, "Swedish Summer"],
    fst: [2, "French Summer"],
    bt: [3, "Baghdad"],
    ist: [5.5, "Indian Standard"],
    wast: [7, "West Australian Standard"],
    jt: [7.5, "Java"],
    wadt: [8, "West Australian Daylight"],
    cct: [8, "China Coast"],
    jst: [9, "Japan Standard"],
    cast: [9.5, "Central Australian Standard"],
    sast: [9.5, "South Australian Standard"],
    east: [10, "East Australian Standard"],
    cadt: [10.5, "Central Australian Daylight"],
    sadt: [10.5, "South Australian Daylight"],
    eadt: [11, "East Australian Daylight"],
    nzst: [12, "New Zealand Standard"],
    nzdt: [13, "New Zealand Daylight"],
  }),
);

export const HOST_ZONE: NamedZone = { zone: SystemZone.instance };

/** The library caches each spelling that it is given, so it is given only these. */
let worldZones: Map<string, string> | undefined;

/** One of Multics' abbreviations, an offset such as -0700, or a name such as Europe/Paris. */
export function findZone(typed: string): NamedZone | undefined {
  const name = typed.toLowerCase();
  const [hours, long] = MULTICS_ZONES.get(name) ?? [];
  if (hours !== undefined)
    return { zone: FixedOffsetZone.instance(hours * 60), names: { short: name, long: `${long} Time` } };
  const [, sign, hh, mm] = /^([+-])([01]\d)([0-5]\d)$/.exec(name) ?? [];
  if (sign) return { zone: FixedOffsetZone.instance(Number(`${sign}1`) * (Number(hh) * 60 + Number(mm))) };
  if (!name.includes("/")) return undefined;
  worldZones ??= new Map(Intl.supportedValuesOf("timeZone").map((each) => [each.toLowerCase(), each]));
  const known = worldZones.get(name);
  return known === undefined ? undefined : { zone: IANAZone.create(known) };
}

/** An empty name is the host's zone. */
export function zoneNamed(typed: string): NamedZone {
  const zone = typed === "" ? HOST_ZONE : findZone(typed);
  if (!zone) throw new StatusError("unknown_zone", typed);
  return zone;
}

/** Asking the host for a zone's name is slow, and a listing asks once for each line. */
const namesByOffset = new Map<string, { short: string; long: string }>();

export function zoneNamesAt({ zone, names }: NamedZone, time: DateTime): { short: string; long: string } {
  if (names) return names;
  const key = `${zone.type === "system" ? "" : zone.name} ${time.offset}`;
  let found = namesByOffset.get(key);
  if (!found) {
    const abbreviation = time.offset === 0 ? "gmt" : (time.offsetNameShort ?? "").toLowerCase();
    const offset = time.toFormat("ZZZ");
    found = findZone(abbreviation)?.names ?? {
      short: offset,
      long: zone.type === "fixed" ? offset : (time.offsetNameLong ?? offset),
    };
    namesByOffset.set(key, found);
  }
  return found;
}

export const MONTH_NAMES =
  "January February March April May June July August September October November December".split(" ");

/** Monday is day 1. */
export const DAY_NAMES = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** The units of fixed length, by the letters that time formats use for them. */
export const MICROSECONDS = {
  U: 1n,
  S: 1_000_000n,
  M: 60_000_000n,
  H: 3_600_000_000n,
  d: 86_400_000_000n,
  w: 604_800_000_000n,
} as const;
