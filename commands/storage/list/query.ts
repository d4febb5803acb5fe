// The arguments of `list`, and the query that they make once its defaults are applied.
import { byPrimaryName } from "../../../machine/text/sorting.ts";
import { type Clock, clockFromMilliseconds } from "../../../machine/time/clock.ts";
import { parseTime } from "../../../machine/time/parse.ts";
import type { EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { absolutePathname, directoryOf, entryNameOf, MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { checkStarName, isStarName } from "../../../store/vocabulary/star-names.ts";
import { fail, StatusError } from "../../../store/vocabulary/status.ts";
import { type Control, flag, option, repeatable, selection } from "../../framework/controls.ts";
import type { ControlValues } from "../../framework/index.ts";
import { count, keyword, type Kind, pathname, text } from "../../framework/operands.ts";
import { type EntryType, TYPES } from "../entry-types.ts";
import { type Columns, type DateKind, dateOf, type SizeKind, sizeOf } from "./listing.ts";

const SORT_KEYS = [
  "name names nm",
  "mode md",
  "count ct",
  "length ln",
  "record records rec",
  "date_time_entry_modified date_time_modified dtem dtm",
  "date_time_contents_modified dtcm",
  "date_time_used dtu",
] as const;
const sortKey = keyword(...SORT_KEYS);
type SortKey = ReturnType<typeof sortKey.parse>;

const sort: Control<SortKey | "default"> = [
  {
    spellings: "-sort -sr",
    valueSyntax: "{KEY}",
    kind: sortKey,
    help: "Sort by name (nm) or mode (md), or from the greatest down by count (ct), length (ln), record (rec), dtem, dtcm or dtu. The default key is the date shown, if any, or else the name.",
    read: (following) =>
      SORT_KEYS.some((spellings) => spellings.split(" ").includes(following.peek() ?? ""))
        ? following.take(sortKey)
        : "default",
  },
];

const date: Kind<Clock> = { label: "DATE", parse: (typed) => parseTime(typed) };
/** Dates are compared to the tenth of a minute, in microseconds. */
const DATE_GRAIN = 6_000_000n;

export const LIST_CONTROLS = {
  directories: repeatable("-pathname -pn -p", pathname, "List this directory in place of the working directory."),
  types: selection({
    segment: ["-segment -sm -s", "List segments."],
    multisegment: ["-multisegment_file -msf", "List multisegment files."],
    file: ["-file -files -f", "List segments and multisegment files. This is the default."],
    directory: ["-directory -dr -dir -d", "List directories."],
    branch: ["-branch -br -b", "List files and directories."],
    link: ["-link -links -lk -l", "List links."],
    all: ["-all -a", "List entries of every type."],
  }),
  dates: selection({
    entry: ["-date_time_entry_modified -date_time_modified -dtem -dtm", "Show when the entry last changed."],
    contents: ["-date_time_contents_modified -dtcm", "Show when the contents last changed."],
    used: ["-date_time_used -dtu", "Show when the contents were last used."],
  }),
  columns: selection({
    mode: ["-mode -md", "Show your mode."],
    length: ["-length -ln", "Show the length in records that the bit count implies."],
    records: ["-record -records -rec", "Show the records really used."],
    name: ["-name -names -nm", "Show names, which every listing has, and no column that you do not ask for."],
    brief: ["-brief -bf", "Show only names. With -total, put all the totals on one line."],
  }),
  count: flag("-count -ct", "Show how many names an entry has, if more than one."),
  linkPath: flag("-link_path -link_paths -lp", "Show where links lead, even with -name."),
  short: flag("-short -sh", "Put a link's target straight after its name."),
  total: flag("-total -totals -tt", "Print only the headings."),
  noHeader: flag("-no_header -nhe -nh", "Print no headings or blank lines."),
  primary: flag("-primary -pri", "Show only primary names."),
  match: flag("-match", "Show only the names that match an argument."),
  sort,
  reverse: flag("-reverse -rv -rev", "Reverse the order."),
  exclude: repeatable("-exclude -ex", text, "Leave out entries with a name that matches this star name."),
  from: option("-from -fm", date, "Leave out entries from before this time, by the date shown or sorted on."),
  to: option("-to", date, "Leave out entries from after this time."),
  first: option("-first -ft", count, "List only the first N entries of each type."),
};

export type ListSettings = ControlValues<typeof LIST_CONTROLS>;

export interface ListQuery {
  directory: string;
  /** Whether the user said which directory. */
  directoryGiven: boolean;
  include: string[];
  exclude: string[];
  types: EntryType[];
  /** The word for a set of types that was asked for together, whose empty groups get no heading. */
  family: "Files" | "Branches" | "all" | undefined;
  columns: Columns;
  size: SizeKind;
  isWithinDates: (entry: EntryStatus) => boolean;
  order: ((one: EntryStatus, other: EntryStatus) => number) | undefined;
}

const DATE_KEYS = new Map<string | undefined, DateKind>([
  ["date_time_entry_modified", "entry"],
  ["date_time_contents_modified", "contents"],
  ["date_time_used", "used"],
]);

function orderBy(key: SortKey | "default", date: DateKind | undefined, size: SizeKind): ListQuery["order"] {
  if (key === "name" || (key === "default" && !date)) return byPrimaryName;
  const rank = (entry: EntryStatus): number => {
    if (key === "count") return -entry.names.length;
    if (key === "mode") return entry.kind === "link" ? 0 : entry.mode;
    return key === "length" || key === "record" ? -sizeOf(entry, size) : -dateOf(entry, date ?? "entry");
  };
  return (one, other) => rank(one) - rank(other);
}

function dateTest({ from, to }: ListSettings, kind: DateKind): ListQuery["isWithinDates"] {
  if (from === undefined && to === undefined) return () => true;
  if (from && to && from > to) throw new StatusError("inconsistent", "from-date must be BEFORE to-date.");
  return (entry) => {
    const time = clockFromMilliseconds(dateOf(entry, kind)) / DATE_GRAIN;
    return !(from && time < from / DATE_GRAIN) && !(to && time > to / DATE_GRAIN);
  };
}

/** What a heading calls each set of types. The largest set that was asked for counts. */
const FAMILY_WORDS = [
  ["all", "all"],
  ["branch", "Branches"],
  ["file", "Files"],
] as const;

function typesFor(asked: NonNullable<ListSettings["types"]>): Pick<ListQuery, "types" | "family"> {
  const sets = { file: TYPES.slice(0, 2), branch: TYPES.slice(0, 3), all: TYPES };
  const wanted = asked.flatMap((key) => (key === "file" || key === "branch" || key === "all" ? sets[key] : key));
  const [, family] = FAMILY_WORDS.find(([key]) => asked.includes(key)) ?? [];
  return { types: TYPES.filter((type) => wanted.includes(type)), family };
}

export function readQuery(typed: string[], controls: ListSettings, workingDirectory: string): ListQuery {
  const directories = new Set(controls.directories);
  const starName = (argument: string): string => {
    const path = /[<>]/.test(argument) ? absolutePathname(argument, workingDirectory) : undefined;
    if (path) directories.add(directoryOf(path));
    const name = path ? entryNameOf(path) : argument;
    if (name === "") throw new StatusError("root", argument);
    if (name.length > MAX_NAME_LENGTH) throw new StatusError("bigarg", argument);
    checkStarName(name);
    return name;
  };
  const include = typed.filter(Boolean).map(starName);
  const exclude = (controls.exclude ?? []).filter(Boolean).map(starName);
  const [directory, second] = directories;
  if (second) fail("inconsistent", `More than one directory specified: ${directory} and ${second}.`);

  const shown = controls.columns ?? ["mode", "name"];
  const dates = (["entry", "contents", "used"] as const).filter((kind) => controls.dates?.includes(kind));
  const sortDate = DATE_KEYS.get(controls.sort);
  const uses = (kind: DateKind): boolean => dates.includes(kind) || sortDate === kind;
  const records = shown.includes("records") || controls.sort === "record";
  if (uses("entry") && uses("contents")) throw new StatusError("inconsistent", "-dtem and -dtcm.");
  if (records && (shown.includes("length") || controls.sort === "length"))
    throw new StatusError("inconsistent", "-length and -record.");
  const size = records ? "records" : "length";
  const namesOnly = dates.length === 0 && shown.every((column) => column === "name" || column === "brief");
  const linkPath = controls.linkPath || !(namesOnly || shown.includes("brief"));
  const onlyPlainNames = include.length > 0 && ![...include, ...exclude].some(isStarName);

  return {
    directory: directory ?? workingDirectory,
    directoryGiven: directory !== undefined,
    include,
    exclude,
    ...typesFor(controls.types ?? [onlyPlainNames ? "all" : "file"]),
    columns: {
      dates,
      mode: shown.includes("mode"),
      trap: false,
      size: !controls.columns || shown.includes("records") || shown.includes("length") ? size : undefined,
      addedNames: !controls.primary,
      count: controls.count ?? false,
      linkPath: linkPath ? (controls.short ? "close" : "aligned") : undefined,
    },
    size,
    isWithinDates: dateTest(controls, (["contents", "entry", "used"] as const).find(uses) ?? "entry"),
    order: controls.sort && orderBy(controls.sort, sortDate ?? dates[0], size),
  };
}
