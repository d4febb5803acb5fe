// user: facts about the user and the process.
import { formatTime } from "../../machine/time/format.ts";
import type { ProcessView } from "../../process/view.ts";
import { isAbsentee } from "../../store/vocabulary/acl.ts";
import { RINGS } from "../../store/vocabulary/entry-status.ts";
import { octal } from "../../store/vocabulary/words.ts";
import { command, example, quoted } from "../framework/index.ts";
import { keyword, one } from "../framework/operands.ts";

const FACTS: Record<string, (process: ProcessView) => string | number | boolean> = {
  absentee: ({ user }) => isAbsentee(user),
  anonymous: () => false,
  cpu_secs: ({ clock }) => (clock.total / 1000).toFixed(1),
  device_channel: ({ channel }) => channel,
  log_time: ({ loggedInAt }) => ((Date.now() - loggedInAt) / 60_000).toFixed(1),
  login_date: ({ loggedInAt }) => formatTime("date", loggedInAt),
  login_time: ({ loggedInAt }) => formatTime("^Hd^99v.9MH", loggedInAt),
  login_word: () => "login",
  max_ring: () => RINGS - 1,
  min_ring: ({ initialRing }) => initialRing,
  name: ({ user }) => user.person,
  process_id: ({ id }) => octal(id, 12),
  process_type: ({ user }) => (isAbsentee(user) ? "absentee" : "interactive"),
  project: ({ user }) => user.project,
  ring: ({ ring }) => ring,
};

export const user = command({
  names: ["user"],
  summary: "Give a fact about you or your process.",
  use: "both",
  args: { key: one(keyword("all", ...Object.keys(FACTS)), `One of ${Object.keys(FACTS).join(", ")}; or all.`) },
  examples: example("string [user name].[user project]", "Alice.Demo"),
  run({ args: { key }, process }) {
    const fact = FACTS[key];
    if (fact) return quoted(String(fact(process)));
    return quoted(
      Object.entries(FACTS)
        .map(([name, each]) => `${`${name}:`.padEnd(16)}${each(process)}`)
        .join("\n"),
    );
  },
});
