// link: an entry that stands for a pathname. It grants no access, and its target need not exist.
import { addNames } from "../../library/entries/attributes.ts";
import { withFreeName } from "../../library/entries/name-duplication.ts";
import { equalPathname, forEachPath } from "../../library/entries/selection.ts";
import { directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { isStarName } from "../../store/vocabulary/star-names.ts";
import { concerning, unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { command, example, flag, literalName, openPairs, starPathname, toggle, typedPath } from "../framework/index.ts";

export const link = command({
  names: ["link", "lk"],
  summary: "Make links to other entries.",
  notes:
    "Using a link is the same as using the pathname that it holds: it grants no access, and its target need not exist. Without a second pathname, the link goes in the working directory under the target's name. You need append permission on the link's directory.",
  args: {
    target_link: openPairs(
      typedPath,
      typedPath,
      "A target, which may be a star name, and the link to make, which may be an equal name.",
    ),
  },
  controls: {
    chase: flag("-chase", "If the target is a link, link to where that leads.", [
      "-no_chase",
      "Link to the target as typed. This is the default.",
    ]),
    check: toggle("-check -ck", "-no_check -nck", "Refuse a target that cannot be found", "off"),
    copyNames: toggle("-copy_names -cpnm", "-no_copy_names -ncpnm", "Give the link the target's names too", "off"),
    name: literalName(),
  },
  syntax: "target_path1 link_path1 ... target_pathN {link_pathN} {-control_args}",
  examples: example("link memo notes>reminder; print notes>reminder -no_header", "hello"),
  async run({ args, controls, ...context }) {
    const { gates, process } = context;
    for (const [typedTarget, typedLink = "==="] of args.target_link) {
      if (typedTarget.trim() === "" || typedLink.trim() === "")
        throw new WordedError("bad_file_name", 'Invalid name ""');
      const equalPath = starPathname.parse(typedLink, process);
      if (isStarName(entryNameOf(equalPath)))
        throw new WordedError("nostars", `Stars not allowed in link pathname.  ${typedLink}`);
      await forEachPath(context, [typedTarget], {}, async (given) => {
        const path = equalPathname(equalPath, given);
        const [named, old] = [await unlessStatus(gates.status(given)), await unlessStatus(gates.status(path))];
        if (controls.check && named?.kind === "link" && !(await unlessStatus(gates.status(given, true), "noentry")))
          throw new WordedError("no_file", `No ultimate target for intended target ${given}`);
        if (controls.check) await concerning(`Link target ${given}`, gates.status(given, true));
        const target = (controls.chase ? await unlessStatus(gates.status(given, true)) : undefined)?.path ?? given;
        if (path === target || (target === given && old?.names.length === 1 && old.uid === named?.uid)) {
          throw new WordedError("sameseg", `Link points to itself; not created.  ${given}`);
        }
        if (!(await withFreeName(context, path, () => gates.createLink(path, target))) || !controls.copyNames) return;
        const source = await gates.status(target);
        if (directoryOf(source.path) !== (await gates.directoryPath(directoryOf(path))))
          await addNames(context, path, source.names);
      });
    }
  },
});
