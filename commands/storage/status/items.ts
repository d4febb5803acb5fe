// The items that `status` can report, in the order in which it prints them.
import { formatTime } from "../../../machine/time/format.ts";
import {
  type BranchStatus,
  type EntryStatus,
  formatBrackets,
  isMultisegment,
  type SegmentStatus,
  typeName,
} from "../../../store/vocabulary/entry-status.ts";
import { formatMode } from "../../../store/vocabulary/modes.ts";
import { ROOT } from "../../../store/vocabulary/pathnames.ts";

export interface Item {
  readonly spellings: string;
  readonly help: string;
  readonly label: string | ((entry: EntryStatus) => string);
  /** Undefined where the item does not apply. */
  value(entry: EntryStatus): string | number | readonly string[] | undefined;
  /** True when the value says nothing new, and is left out unless it was asked for by name. */
  isUsual?(entry: EntryStatus): boolean;
}

function ofBranch(read: (branch: BranchStatus) => string | number | undefined): Item["value"] {
  return (entry) => (entry.kind === "link" ? undefined : read(entry));
}

/** Directories are kept apart from the paged contents, and take no records. */
function sizeOfBranch(read: (segment: SegmentStatus) => number): Item["value"] {
  return ofBranch((branch) => (branch.kind === "segment" ? read(branch) : 0));
}

function totalled(label: string, whole = `total ${label}`): Item["label"] {
  return (entry) => (isMultisegment(entry) ? whole : label);
}

function namesOf(entry: EntryStatus): string[] | undefined {
  if (entry.path === ROOT) return [ROOT];
  return entry.names.length > 0 ? entry.names : undefined;
}

export const ITEMS = {
  primary: {
    spellings: "-primary -pri",
    help: "The primary name.",
    label: "primary name",
    value: (entry) => namesOf(entry)?.slice(0, 1),
  },
  names: { spellings: "-name -names -nm", help: "All the names.", label: "names", value: namesOf },
  type: {
    spellings: "-type -tp -entry_type -ettp",
    help: "The type: segment, multisegment file, directory or link.",
    label: "type",
    value: (entry) => [typeName(entry)],
  },
  linkPath: {
    spellings: "-link_path -lp",
    help: "Where a link leads.",
    label: "links to",
    value: (entry) => (entry.kind === "link" ? [entry.target] : undefined),
  },
  uid: {
    spellings: "-unique_id -uid",
    help: "The unique id, in octal.",
    label: "unique id",
    value: ofBranch(({ uid }) => BigInt.asUintN(36, BigInt(uid)).toString(8).padStart(12, "0")),
  },
  used: {
    spellings: "-date_time_used -dtu",
    help: "When the contents were last used.",
    label: "date used",
    value: (entry) => (entry.kind === "link" ? undefined : [formatTime("date_time", entry.usedAt)]),
  },
  modified: {
    spellings: "-date_time_contents_modified -dtcm",
    help: "When the contents last changed.",
    label: "date modified",
    value: (entry) => (entry.kind === "link" ? undefined : [formatTime("date_time", entry.contentsModifiedAt)]),
  },
  entryModified: {
    spellings: "-date_time_entry_modified -dtem",
    help: "When the entry itself last changed.",
    label: (entry) => (entry.kind === "link" ? "date link modified" : "branch modified"),
    value: (entry) => [formatTime("date_time", entry.entryModifiedAt)],
  },
  author: { spellings: "-author -at", help: "Who made the entry.", label: "author", value: (entry) => entry.author },
  components: {
    spellings: "-components",
    help: "How many segments make up a file.",
    label: "number of components",
    value: (entry) => (entry.kind === "segment" ? entry.components : undefined),
    isUsual: (entry) => !isMultisegment(entry),
  },
  bitCount: {
    spellings: "-bit_count -bc",
    help: "The bit count.",
    label: totalled("bit count"),
    value: sizeOfBranch((segment) => segment.bitCount),
  },
  records: {
    spellings: "-records -records_used -rec -ru",
    help: "The pages that hold something other than zeros.",
    label: totalled("records used"),
    value: sizeOfBranch((segment) => segment.recordsUsed),
  },
  currentLength: {
    spellings: "-current_length -cl",
    help: "The length in pages, up to the last that holds anything.",
    label: totalled("current length", "total length"),
    value: sizeOfBranch((segment) => segment.currentLength),
    isUsual: (entry) => entry.kind !== "segment" || entry.currentLength === entry.recordsUsed,
  },
  maxLength: {
    spellings: "-max_length -ml",
    help: "The most words that a segment may hold.",
    label: "max length",
    value: (entry) => (entry.kind === "segment" ? entry.maxLength : undefined),
  },
  mode: {
    spellings: "-mode -md",
    help: "Your mode, after ring brackets.",
    label: "mode",
    value: ofBranch(({ mode, kind }) => formatMode(mode, kind)),
  },
  brackets: {
    spellings: "-ring_brackets -rb",
    help: "The ring brackets.",
    label: "ring brackets",
    value: ofBranch((branch) => formatBrackets(branch)),
  },
  trap: {
    spellings: "-trap",
    help: "The trap procedure, or none.",
    label: "trap",
    value: (entry) => (entry.kind === "link" || !namesOf(entry) ? undefined : [entry.trap?.procedure ?? "none"]),
    isUsual: (entry) => entry.kind === "link" || !entry.trap,
  },
  safety: {
    spellings: "-safety_switch -ssw",
    help: "Whether the safety switch is on.",
    label: "safety switch",
    value: ofBranch(({ safetySwitch }) => (safetySwitch ? "on" : "off")),
    isUsual: (entry) => entry.kind === "link" || !entry.safetySwitch,
  },
} satisfies Record<string, Item>;

export type ItemName = keyof typeof ITEMS;

export const ITEM_NAMES = Object.keys(ITEMS) as ItemName[];

/** Control arguments that stand for several items. */
export const ITEM_SETS = {
  usual: [
    "names",
    "type",
    "linkPath",
    "used",
    "modified",
    "entryModified",
    "components",
    "bitCount",
    "records",
    "mode",
  ],
  access: ["mode", "brackets", "trap", "safety"],
  dates: ["used", "modified", "entryModified"],
  lengths: ["components", "bitCount", "records", "currentLength", "maxLength"],
  all: ITEM_NAMES.filter((name) => name !== "primary"),
} satisfies Record<string, ItemName[]>;
