// get_quota: the records that a directory may use and does use.
import { entriesOf, forEachPath } from "../../library/entries/selection.ts";
import { sortPatiently } from "../../machine/text/sorting.ts";
import type { Gates } from "../../process/gates/gates.ts";
import type { QuotaStatus } from "../../store/vocabulary/entry-status.ts";
import { fail, unlessStatus } from "../../store/vocabulary/status.ts";
import { choice, flag, selection } from "../framework/controls.ts";
import { command } from "../framework/index.ts";
import { many, pathname, typedPath } from "../framework/operands.ts";
import { workingDirectory } from "../framework/storage-arguments.ts";

const FIGURES = ["quota", "used", "remaining"] as const;
type Figure = (typeof FIGURES)[number];

type Usage = Record<Figure, number> & { path: string; holder: QuotaStatus; hasOwn: boolean };

/** The store counts only for directories that hold a quota. For the others, what can be listed is added up. */
async function recordsUnder(gates: Gates, path: string, withOtherQuotas: boolean): Promise<number> {
  let records = 0;
  for (const entry of await entriesOf(gates, await gates.status(path, true))) {
    if (entry.kind === "segment") records += entry.recordsUsed;
    if (entry.kind !== "directory") continue;
    const holder = await unlessStatus(gates.quota(entry.path));
    if (holder?.path === entry.path) records += withOtherQuotas ? holder.used : 0;
    else records += (await unlessStatus(recordsUnder(gates, entry.path, withOtherQuotas))) ?? 0;
  }
  return records;
}

async function usageOf(gates: Gates, path: string, total = false): Promise<Usage> {
  const holder = await gates.quota(path);
  const hasOwn = holder.path === (await gates.directoryPath(path));
  const used = hasOwn && !total ? holder.used : await recordsUnder(gates, path, total);
  return { path, holder, hasOwn, quota: hasOwn ? holder.limit : 0, used, remaining: holder.limit - holder.used };
}

function shown(figure: number): string {
  return Number.isFinite(figure) ? String(figure) : "unlimited";
}

function longForm({ path, holder, hasOwn, quota, used, remaining }: Usage): string {
  const rows = [
    ["quota:", `${shown(quota)} pages${hasOwn ? "" : " (space is charged to superior directory)"}`],
    ["used:", `${used} pages`],
    ["remaining:", `${shown(remaining)} pages`],
    ...(hasOwn ? [] : [["charged to:", holder.path]]),
    ["entries:", `${holder.entries} of ${shown(holder.entryLimit)}`],
  ];
  return `\nquota for:  ${path}\n\n${rows.map(([label = "", value]) => `${label.padEnd(27)}${value}\n`).join("")}`;
}

export const getQuota = command({
  names: ["get_quota", "gq"],
  summary: "Report how many records a directory may use, and how many it does.",
  notes:
    "A record is one page, 4096 characters. Home and process directories have quotas. Any other shows a quota of 0, as its pages are charged to the nearest one above it. As a function it gives one figure for one directory, by default the quota. You need status permission on the directory.",
  use: "both",
  args: { paths: many(typedPath, "The directories. Star names are allowed. The default is the working directory.", 0) },
  controls: {
    figures: selection({
      quota: ["-quota", "Show the quota."],
      used: ["-records_used -rec_used", "Show the records in use, in the directory and below it."],
      remaining: ["-records_left -rec_left", "Show the records that can still be used."],
    }),
    long: flag("-long -lg", "Show the quota, the records used and left, and the count of entries."),
    only: choice({
      nonzero: ["-nonzero -nz", "List only directories that use some records."],
      zero: ["-zero", "List only directories that use no records."],
    }),
    sort: flag("-sort", "List the greatest first."),
    total: flag("-total -tt", "Also count directories below that have quotas of their own."),
    workingDirectory,
  },
  examples: [
    { type: "get_quota [home_dir]", shows: "quota = 25000; used = 2" },
    { type: "copy poem notes>==; get_quota notes -records_used", shows: "used = 1" },
  ],
  async run({ args, controls, ...context }) {
    const { gates, process, print } = context;
    const paths = args.paths.length > 0 ? args.paths : [""];
    if (context.asFunction) {
      if (paths.length > 1 || (controls.figures?.length ?? 0) > 1)
        fail("wrong_no_of_args", "Usage:  [get_quota {path} {-control_arg}]");
      const usage = await usageOf(gates, pathname.parse(paths[0] ?? "", process), controls.total);
      return shown(usage[controls.figures?.[0] ?? "quota"]);
    }
    const figures = FIGURES.filter((figure) => (controls.figures ?? ["quota", "used"]).includes(figure));
    let usages: Usage[] = [];
    let tabular = paths.length > 1;
    await forEachPath(context, paths, { kinds: ["directory"] }, async (path, starred) => {
      tabular ||= starred;
      const usage = await usageOf(gates, path, controls.total);
      if (controls.only !== (usage.used === 0 ? "nonzero" : "zero")) usages.push(usage);
    });
    const key = (figures.length === 1 && figures[0]) || "used";
    if (controls.sort) usages = await sortPatiently(process, usages, (one, other) => other[key] - one[key] || 0);

    const row = (cell: (figure: Figure) => string, last: string): Promise<void> =>
      print(`${figures.map((figure) => cell(figure).padStart(9)).join(" ")}    ${last}`);
    tabular &&= !controls.long && usages.length > 0;
    if (tabular) await row((figure) => figure, "directory name\n");
    for (const usage of usages) {
      if (tabular) await row((figure) => shown(usage[figure]), usage.path);
      else if (controls.long) await print(longForm(usage));
      else await print(figures.map((figure) => `${figure} = ${shown(usage[figure])}`).join("; "));
    }
    const sum = (figure: Figure): string =>
      figure === "remaining" ? "" : shown(usages.reduce((total, usage) => total + usage[figure], 0));
    if (tabular && key !== "remaining") {
      await print();
      await row(sum, "Total\n");
    }
    return undefined;
  },
});
