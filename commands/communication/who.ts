// Who is logged in, and what they are told as they log in.
import { formatMinute, formatTime } from "../../machine/time/format.ts";
import type { ProcessSummary } from "../../process/gates/metering.ts";
import { printMessageOfTheDay } from "../../shell/greeting.ts";
import { isAbsentee, userId } from "../../store/vocabulary/acl.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { choice, flag, selection } from "../framework/controls.ts";
import { command, type Context, example, quoted } from "../framework/index.ts";
import { many, text } from "../framework/operands.ts";

const USER_IDS = many(text, "Person, .Project or Person.Project. The default is everyone.", 0);

function matches({ user }: ProcessSummary, wanted: string): boolean {
  const [person, project] = wanted.split(".");
  return (!person || person === user.person) && (!project || project === user.project);
}

async function heading({ gates }: Context, processes: ProcessSummary[], long = false): Promise<string> {
  const absentees = processes.filter(({ user }) => isAbsentee(user)).length;
  const load = `Trewa: ${counted(processes.length, "user")}, ${processes.length - absentees} interactive, ${absentees} absentee.`;
  return long ? `${load}\nSystem up since ${formatTime("date_time", (await gates.systemMeters()).startedAt)}` : load;
}

export const who = command({
  names: ["who"],
  summary: "List the people who are logged in, once for each of their processes.",
  notes: "An asterisk marks an absentee job.",
  use: "both",
  args: { user_ids: USER_IDS },
  controls: {
    kinds: selection({
      interactive: ["-interactive -ia", "List only logins."],
      absentee: ["-absentee -as", "List only absentee jobs."],
      all: ["-all -a", "List logins and absentee jobs. This is the default."],
    }),
    long: flag("-long -lg", "Give the time of login and the way in too.", ["-brief -bf", "Leave out the heading."]),
    order: choice({
      person: ["-name -nm", "Sort by person, not by time of login."],
      project: ["-project -pj", "Sort by project."],
    }),
  },
  examples: example("who", "Trewa: 1 user, 1 interactive, 0 absentee.\n\nAlice.Demo\nr ...", "terminal"),
  async run(context) {
    const { args, controls, gates, asFunction } = context;
    const { kinds = ["all"], order, long } = controls;
    const everyone = await gates.processes();
    const chosen = everyone
      .filter((each) => kinds.includes("all") || kinds.includes(isAbsentee(each.user) ? "absentee" : "interactive"))
      .filter((each) => args.user_ids.length === 0 || args.user_ids.some((wanted) => matches(each, wanted)));
    if (order) chosen.sort((one, other) => one.user[order].localeCompare(other.user[order], "en"));
    if (asFunction) return quoted(chosen.map(({ user }) => userId(user)));

    const lines = chosen.map((each) => {
      const details = long ? `${formatMinute(each.loggedInAt)}  ${each.channel.padEnd(10)}` : "";
      return `${details}${userId(each.user)}${isAbsentee(each.user) ? "*" : ""}`;
    });
    if (long !== false && args.user_ids.length === 0) lines.unshift(await heading(context, everyone, long), "");
    return lines.length > 0 ? lines.join("\n") : undefined;
  },
});

export const howManyUsers = command({
  names: ["how_many_users", "hmu"],
  summary: "Count the processes that are logged in.",
  args: { user_ids: USER_IDS },
  controls: {
    absentee: flag("-absentee -as", "Count only absentee jobs."),
    long: flag("-long -lg", "Say when the system started too.", ["-brief -bf", "Leave out the heading."]),
  },
  examples: example("how_many_users .Guest -brief", ".Guest = 0 + 0*"),
  async run(context) {
    const { args, controls, gates, print } = context;
    const processes = (await gates.processes()).filter((each) => !controls.absentee || isAbsentee(each.user));
    if (controls.long !== false) await print(await heading(context, processes, controls.long));
    for (const wanted of args.user_ids) {
      const own = processes.filter((each) => matches(each, wanted));
      const absentees = own.filter(({ user }) => isAbsentee(user)).length;
      await print(`${wanted} = ${own.length - absentees} + ${absentees}*`);
    }
  },
});

export const printMotd = command({
  names: ["print_motd", "pmotd"],
  summary: "Print the message of the day, which a login at a terminal also shows.",
  examples: example(
    "set_motd Lab 2 is due on Friday.; print_motd",
    "Set the message of the day.\nLab 2 is due on Friday.",
    "administrator",
  ),
  run: ({ process }) => printMessageOfTheDay(process, process.switches.userOutput),
});
