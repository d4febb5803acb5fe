// The known segment table: making segments known, forgetting them, and seeing what is known.
import type { KnownSegmentStatus } from "../../process/gates/address-space.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { isMultisegment } from "../../store/vocabulary/entry-status.ts";
import { absolutePathname, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { octal } from "../../store/vocabulary/words.ts";
import { briefAbout, flag, operandPrefix, option, repeatable } from "../framework/controls.ts";
import { type Command, command, type Example, example } from "../framework/index.ts";
import { type Kind, many, octalNumber, one, pathname, text } from "../framework/operands.ts";

export const initiate = command({
  names: ["initiate", "in"],
  summary: "Give a segment a number in this process, and reference names by which links and commands find it.",
  notes: "Any access to the segment is enough, and knowing it grants no more: every reference is still checked.",
  args: {
    path: one(pathname, "The segment."),
    reference_names: many(text, "Its reference names. The default is its entry name.", 0),
  },
  controls: {
    all: flag("-all -a", "Use all the segment's names too."),
    chase: flag("-chase", "With -all and a link, use the target's names. This is the default.", [
      "-no_chase",
      "With -all and a link, use the link's names.",
    ]),
    force: flag("-force -fc", "Take a reference name from the segment that has it.", [
      "-no_force -nfc",
      "Refuse a name that is in use. This is the default.",
    ]),
    long: flag("-long -lg", "Print the segment number.", ["-brief -bf", "Print nothing. This is the default."]),
  },
  examples: example("initiate memo greeting; where greeting", ">user_dir_dir>Demo>Alice>memo"),
  async run({ args: { path, reference_names }, controls, gates, complain, print }) {
    const entryNames = controls.all ? (await gates.status(path, controls.chase ?? true)).names : [];
    const names = new Set([...reference_names, ...entryNames]);
    if (names.size === 0) names.add(entryNameOf(path));
    const status = await unlessStatus(gates.status(path, true));
    const target = status && isMultisegment(status) ? `${path}>0` : path;

    let known: KnownSegmentStatus | undefined;
    for (const name of names) {
      const holder = await gates.knownByName(name);
      if (holder && (controls.force || holder.deleted)) await gates.terminateName(name);
      try {
        known = await gates.initiate(target, name);
      } catch (error) {
        if (!isStatus(error, "namedup")) throw error;
        await complain(new StatusError("namedup", name));
      }
    }
    if (known && controls.long) await print(`${path} initiated with segment number ${octal(known.number)}`);
  },
});

/** The four commands that terminate differ only in what their operands name. */
function terminator<Operand>(
  names: [string, string],
  summary: string,
  [kind, help]: [Kind<Operand>, string],
  examples: [Example],
  terminate: (gates: Gates, operand: Operand) => Promise<void>,
): Command {
  return command({
    names,
    summary,
    notes: "Links to the segment are unsnapped, so their next use searches afresh.",
    args: { segments: many(kind, help) },
    controls: {
      brief: briefAbout("a segment that is not known"),
      name: operandPrefix("-name -nm", "STR is an operand, though it begins with a minus sign."),
    },
    examples,
    async run({ args, controls, gates, attempt }) {
      for (const operand of args.segments) {
        const work = terminate(gates, operand);
        await attempt(() =>
          controls.brief ? unlessStatus(work, "seg_unknown", "name_not_found", "invalidsegno") : work,
        );
      }
    },
  });
}

async function knownByName(gates: Gates, name: string): Promise<KnownSegmentStatus> {
  const known = await gates.knownByName(name);
  if (!known) throw new StatusError("name_not_found", name);
  return known;
}

export const terminators = [
  terminator(
    ["terminate", "tm"],
    "Remove segments from the address space, by pathname.",
    [pathname, "The segments' pathnames."],
    example("initiate memo m; terminate memo; where m", "where: Segment not found. m"),
    async (gates, path) => {
      const known = await gates.knownByPath(path);
      if (!known) throw new StatusError("seg_unknown", path);
      await gates.terminate(known.number);
    },
  ),
  terminator(
    ["terminate_refname", "tmr"],
    "Remove segments from the address space, by reference name.",
    [text, "A reference name of each segment."],
    example("initiate memo a b; terminate_refname a; where b", "where: Segment not found. b"),
    async (gates, name) => gates.terminate((await knownByName(gates, name)).number),
  ),
  terminator(
    ["terminate_segno", "tms"],
    "Remove segments from the address space, by number.",
    [octalNumber, "The segments' numbers, in octal."],
    example(
      "initiate memo m -long; terminate_segno 242; where m",
      ">user_dir_dir>Demo>Alice>memo initiated with segment number 242\nwhere: Segment not found. m",
    ),
    async (gates, number) => {
      if (!(await unlessStatus(gates.knownByNumber(number)))) throw new StatusError("invalidsegno", octal(number));
      await gates.terminate(number);
    },
  ),
  terminator(
    ["terminate_single_refname", "tmsr"],
    "Remove reference names, leaving their segments' other names.",
    [text, "The reference names."],
    example(
      "initiate memo a b; terminate_single_refname a; list_ref_names memo",
      " 242  >user_dir_dir>Demo>Alice>memo\nb",
    ),
    async (gates, name) => {
      await knownByName(gates, name);
      await gates.terminateName(name);
    },
  ),
];

export const listRefNames = command({
  names: ["list_ref_names", "lrn"],
  summary: "List the segments known to this process, with their numbers and reference names.",
  args: { segments: many(text, "Pathnames, or segment numbers in octal. The default is every known segment.", 0) },
  controls: {
    all: flag("-all -a", "List every known segment, as well as any that are named."),
    brief: flag("-brief -bf", "Leave out the reference names."),
    from: option("-from -fm", octalNumber, "List the segments from this number up."),
    to: option("-to", octalNumber, "List the segments up to this number."),
    paths: repeatable("-name -nm", pathname, "A pathname that looks like a number or a control argument."),
  },
  examples: example(
    "list_ref_names -brief",
    ` 234  >process_dir_dir>!...>stack_4
 240  >process_dir_dir>!...>combined_linkage_4
 241  >system_library_standard>list_ref_names`,
  ),
  async run({ args, controls, gates, process, print, attempt }) {
    const show = async ({ number, path, referenceNames, deleted }: KnownSegmentStatus): Promise<void> => {
      await print(`${controls.brief ? "" : "\n"}${octal(number).padStart(4)}  ${path}${deleted ? " (deleted)" : ""}`);
      for (const name of controls.brief ? [] : referenceNames) await print(name);
    };
    const showPath = async (path: string): Promise<void> => {
      const known = await gates.knownByPath(path);
      if (!known) fail("name_not_found", `Segment not known. ${path}`);
      await show(known);
    };
    const showNumber = async (typed: string): Promise<void> => {
      const known = await unlessStatus(gates.knownByNumber(octalNumber.parse(typed, process)));
      if (!known) fail("bad_arg", `Invalid segment number ${typed}`);
      await show(known);
    };

    const { from, to, all, paths = [] } = controls;
    for (const typed of args.segments) {
      await attempt(async () =>
        /^[0-7]+$/.test(typed) ? showNumber(typed) : showPath(absolutePathname(typed, process.workingDirectory)),
      );
    }
    for (const path of paths) await attempt(() => showPath(path));
    if (!all && from === undefined && to === undefined && args.segments.length + paths.length > 0) return;
    for (const known of await gates.knownSegments()) {
      if (known.number >= (from ?? 0) && known.number <= (to ?? Infinity)) await show(known);
    }
  },
});
