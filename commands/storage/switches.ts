// switch_on and switch_off. The safety switch is the only one that a branch has here.
import { BRANCHES, forEachPath } from "../../library/entries/selection.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { type Command, command, example } from "../framework/index.ts";
import { type Kind, many, one, typedPath } from "../framework/operands.ts";
import { chaseStars, literalName } from "../framework/storage-arguments.ts";

const switchName: Kind<void> = {
  label: "KEY",
  completions: ["safety"],
  parse(typed) {
    if (!["safety", "sf", "safety_switch", "ssw"].includes(typed)) fail("bad_arg", `Invalid switch name: ${typed}.`);
  },
};

function switchSetter(names: [string, string], state: "on" | "off"): Command {
  return command({
    names,
    summary: `Turn ${state} the safety switch of segments or directories.`,
    notes:
      "While it is on, delete asks first, and programs and SFTP cannot delete the entry. You need modify permission on the directory.",
    args: {
      keyword: one(switchName, "The switch: safety (sf, ssw)."),
      paths: many(typedPath, "The branches. Star names are allowed."),
    },
    controls: { chase: chaseStars, name: literalName() },
    examples: example(`${names[0]} safety memo; status memo -safety_switch`, state),
    run: ({ args, controls, ...context }) =>
      forEachPath(context, args.paths, { kinds: BRANCHES, chase: controls.chase }, (path) =>
        context.gates.setSafetySwitch(path, state === "on"),
      ),
  });
}

export const switchOn = switchSetter(["switch_on", "swn"], "on");
export const switchOff = switchSetter(["switch_off", "swf"], "off");
