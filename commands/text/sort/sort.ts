// Putting units in order, and choosing among those that are alike.
import type { Pausable } from "../../../machine/text/lines.ts";
import { sortPatiently } from "../../../machine/text/sorting.ts";
import { MAX_TEXT_IN_MEMORY } from "../../../process/io/files.ts";
import { fail } from "../../../store/vocabulary/status.ts";
import { compareKeys, type Field, keyOf, type Unit } from "./keys.ts";

/** There is a key for each field of each unit, and all are in memory together. */
const MAX_SORT_KEYS = 2 ** 20;
/** The characters of keys that are sorted between checkpoints. Even a short key costs as much as MIN_WEIGHT. */
const WEIGHT_PER_STEP = 32_768;
const MIN_WEIGHT = 64;

interface Keyed {
  readonly unit: Unit;
  readonly keys: readonly string[];
  readonly weight: number;
}

/** Whether a unit is kept, from its place among those that are alike and from how many they are. */
type Keep = (isFirst: boolean, count: number) => boolean;

const FIRST: Keep = (isFirst) => isFirst;
const SINGLE: Keep = (_, count) => count === 1;

const DUPLICATE_RULES = {
  unique: { byKeys: false, keep: FIRST },
  uniqueKeys: { byKeys: true, keep: FIRST },
  onlyUnique: { byKeys: false, keep: SINGLE },
  onlyUniqueKeys: { byKeys: true, keep: SINGLE },
  onlyDuplicates: { byKeys: false, keep: (isFirst, count) => isFirst && count > 1 },
  onlyDuplicateKeys: { byKeys: true, keep: (_, count) => count > 1 },
} satisfies Record<string, { byKeys: boolean; keep: Keep }>;

export type Duplicates = "all" | keyof typeof DUPLICATE_RULES;

export interface Order {
  readonly fields: readonly Field[];
  readonly duplicates: Duplicates;
  /** Units that differ only in case count as identical. */
  readonly ignoresCase: boolean;
}

export async function sortUnits(
  units: Unit[],
  { fields, duplicates, ignoresCase }: Order,
  process: Pausable,
): Promise<Unit[]> {
  const compare = ({ keys: one }: Keyed, { keys: other }: Keyed): number => {
    for (let index = 0; index < fields.length; index++) {
      const order = compareKeys(one[index] ?? "", other[index] ?? "");
      if (order !== 0) return fields[index]?.descending ? -order : order;
    }
    return 0;
  };
  const keyed = await withKeys(units, fields, process);
  const heaviest = keyed.reduce((most, { weight }) => Math.max(most, weight), MIN_WEIGHT);
  const sorted = await sortPatiently(process, keyed, compare, Math.ceil(WEIGHT_PER_STEP / heaviest));
  if (duplicates === "all") return sorted.map(({ unit }) => unit);

  // Units that are alike have equal keys, so each run of equal keys can be dealt with by itself.
  const { byKeys, keep } = DUPLICATE_RULES[duplicates];
  const identityOf = ({ unit }: Keyed): string => (byKeys || ignoresCase ? "" : unit.whole);
  const kept: Unit[] = [];
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    const likes = new Map<string, { first: Keyed; count: number }>();
    const first = sorted[start] as Keyed;
    for (let each; (each = sorted[end]) && compare(first, each) === 0; end++) {
      const identity = identityOf(each);
      const like = likes.get(identity) ?? { first: each, count: 0 };
      like.count++;
      likes.set(identity, like);
      await process.checkpoint();
    }
    for (const each of sorted.slice(start, end)) {
      const like = likes.get(identityOf(each));
      if (like && keep(like.first === each, like.count)) kept.push(each.unit);
      await process.checkpoint();
    }
  }
  return kept;
}

async function withKeys(units: Unit[], fields: readonly Field[], process: Pausable): Promise<Keyed[]> {
  if (units.length * fields.length > MAX_SORT_KEYS)
    fail("item_too_big", `The units may have at most ${MAX_SORT_KEYS} fields in all.`);
  const keyed: Keyed[] = [];
  let characters = 0;
  for (const unit of units) {
    const before = characters;
    const keys = Array<string>(fields.length);
    for (const [index, field] of fields.entries()) {
      const place = (): string => `field ${index + 1} of block ${keyed.length + 1}`;
      characters += (keys[index] = await keyOf(unit.content, field, process, place)).length;
      if (characters > MAX_TEXT_IN_MEMORY)
        fail("item_too_big", `The sort fields may hold at most ${MAX_TEXT_IN_MEMORY} characters in all.`);
      await process.checkpoint();
    }
    const weight = characters - before + MIN_WEIGHT * fields.length;
    keyed.push({ unit, keys, weight });
    process.holdings?.take(weight);
  }
  return keyed;
}
