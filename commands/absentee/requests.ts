// Entering, listing and cancelling requests for absentee jobs. server/absentee runs the jobs.
import { civilTime, HOST_ZONE } from "../../machine/time/clock.ts";
import { formatTime } from "../../machine/time/format.ts";
import { parseTime } from "../../machine/time/parse.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { fileWriter } from "../../process/io/devices.ts";
import { withFile } from "../../process/io/files.ts";
import { absentee, MAX_JOB_SECONDS, type QueueView } from "../../services/absentee/client.ts";
import { entryNameOf, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { starMatcher } from "../../store/vocabulary/star-names.ts";
import { fail, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { counted, requote } from "../../store/vocabulary/text.ts";
import { type Control, flag, option, repeatable, toggle } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { count, integer, type Kind, many, one, pathname, text } from "../framework/operands.ts";

const DEFAULT_JOB_SECONDS = 600;
const SCRIPT_SUFFIX = /\.(absin|ec)$/;

const time: Kind<number> = {
  label: "TIME",
  parse: (typed) => Math.max(0, civilTime(parseTime(typed), HOST_ZONE.zone).time.toMillis()),
};

const restOfLine: Control<string[]> = [
  {
    spellings: "-arguments -argument -ag",
    valueSyntax: "STR...",
    help: "The exec_com's arguments: all that follows.",
    read: (following) => following.takeRest(),
  },
];

/** Finds NAME.absin, or else NAME.ec, and checks that the user can read it now. */
async function findScript(gates: Gates, path: string): Promise<string> {
  const [first = path, second] = SCRIPT_SUFFIX.test(path)
    ? [path]
    : [withSuffix(path, "absin"), withSuffix(path, "ec")];
  const isMissing = async (each: string): Promise<boolean> => !(await unlessStatus(gates.status(each, true)));
  const found = second && (await isMissing(first)) && !(await isMissing(second)) ? second : first;
  return withFile(gates, found, () => Promise.resolve(found));
}

export const enterAbsRequest = command({
  names: ["enter_abs_request", "ear"],
  summary: "Have an exec_com run in the background, with its output going to a segment.",
  notes:
    "The job runs in a process of yours whose tag is m, in the exec_com's directory, and its lines also answer what " +
    "its commands ask. Your jobs in one project run one at a time. The queue survives a restart of the system.",
  args: { path: one(pathname, "The exec_com: NAME.absin, or else NAME.ec.") },
  controls: {
    output: option(
      "-output_file -of",
      pathname,
      "Where the output goes. The default is NAME.absout, beside the exec_com.",
    ),
    truncate: flag("-truncate -tc", "Empty the output segment first.", [
      "-extend",
      "Add to the output. This is the default.",
    ]),
    time: option("-time -tm", time, "Do not start before this time."),
    limit: option(
      "-limit -li",
      integer(1, MAX_JOB_SECONDS),
      `End it after N seconds of processor time. The default is ${DEFAULT_JOB_SECONDS}.`,
    ),
    restart: toggle("-restart -rt", "-no_restart -nrt", "Run the job again if the system stops while it runs", "on"),
    startUp: toggle("-start_up", "-no_start_up -ns", "Run start_up.ec first", "on"),
    notify: flag("-notify -nt", "Send you a message when it ends."),
    brief: flag("-brief -bf", "Do not print the request's ID."),
    args: restOfLine,
  },
  examples: example(
    'string "print poem" ;| job.absin; enter_abs_request job -time "1 hour"',
    "ID: ...; 0 already requested.",
  ),
  async run({ args: { path }, controls, gates, process }) {
    const { time: notBefore = 0, limit: cpuSeconds = DEFAULT_JOB_SECONDS, args = [] } = controls;
    const { truncate = false, restart = true, startUp = true, notify = false } = controls;
    const input = await findScript(gates, path);
    const output = withSuffix(controls.output ?? input.replace(SCRIPT_SUFFIX, ""), "absout");
    // A job has nowhere to complain that it cannot write its output, so that is found out now.
    await fileWriter(process, output);
    const { id, ahead } = await absentee(gates).enterRequest({
      input,
      output,
      args,
      notBefore,
      cpuSeconds,
      truncate,
      restart,
      startUp,
      notify,
    });
    return controls.brief ? undefined : `ID: ${id}; ${ahead} already requested.`;
  },
});

type QueuedRequest = QueueView["own"][number];

const names = many(
  text,
  "The entry names of requests' exec_coms. They may be star names, and the suffix may be left off.",
  0,
);
const ids = repeatable("-id", count, "The request with this ID.");

function selected(requests: QueuedRequest[], typed: string[], wanted: number[] = []): QueuedRequest[] {
  const matchers = typed.map((name) => starMatcher(entryNameOf(name).replace(SCRIPT_SUFFIX, "")));
  return requests.filter(
    ({ id, input }) =>
      wanted.includes(id) || matchers.some((matches) => matches(entryNameOf(input).replace(SCRIPT_SUFFIX, ""))),
  );
}

function stateOf({ running, notBefore }: QueuedRequest): string {
  if (running) return "running";
  return notBefore > Date.now() ? `deferred to ${formatTime("^my/^dm/^yc ^Hd:^MH ^za", notBefore)}` : "waiting";
}

export const listAbsRequests = command({
  names: ["list_abs_requests", "lar"],
  summary: "List your absentee requests.",
  args: { names },
  controls: {
    ids,
    long: flag("-long -lg", "Give each one's pathnames, arguments and limit too."),
    total: flag("-total -tt", "Only count the requests."),
    all: flag("-all -a", "List all of yours. This is the default."),
  },
  examples: example(
    'create late.absin; ear late -time "1 day" -brief; list_abs_requests',
    "You have 1 request, of 1 in the queue.\n     ...  late.absin (deferred to ...)",
  ),
  async run({ args, controls, gates, print }) {
    const { own, total } = await absentee(gates).listRequests();
    const requests = args.names.length > 0 || controls.ids ? selected(own, args.names, controls.ids) : own;
    await print(`You have ${counted(requests.length, "request")}, of ${total} in the queue.`);
    for (const request of controls.total ? [] : requests) {
      const { id, input, output, args: given, cpuSeconds } = request;
      await print(`${String(id).padStart(6)}  ${controls.long ? input : entryNameOf(input)} (${stateOf(request)})`);
      if (controls.long)
        await print(
          `        output ${output}; limit ${cpuSeconds} seconds; arguments ${given.map(requote).join(" ") || "none"}`,
        );
    }
  },
});

export const cancelAbsRequest = command({
  names: ["cancel_abs_request", "car"],
  summary: "Remove absentee requests of yours from the queue, and end their jobs if they are running.",
  args: { names },
  controls: { ids, brief: flag("-brief -bf", "Say nothing.") },
  examples: example(
    'create late.absin; ear late -time "1 day" -brief; cancel_abs_request late',
    "Absentee request ... (late.absin) cancelled.",
  ),
  async run({ args, controls, gates, print, usage }) {
    if (args.names.length === 0 && !controls.ids) throw new StatusError("noarg", `\n${usage}`);
    const requests = selected((await absentee(gates).listRequests()).own, args.names, controls.ids);
    if (requests.length === 0 && !controls.brief) fail("id_not_found", "You have no such request.");
    for (const { id, input } of requests) {
      await absentee(gates).cancelRequest(id);
      if (!controls.brief) await print(`Absentee request ${id} (${entryNameOf(input)}) cancelled.`);
    }
  },
});
