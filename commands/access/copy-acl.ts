// copy_acl: replaces the ACL of one branch with that of another.
import { copyAcl } from "../../library/entries/attributes.ts";
import { BRANCHES, equalPathname, forEachPath } from "../../library/entries/selection.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { command, openPairs, pathname, typedPath } from "../framework/index.ts";
import { workingDirectory } from "../framework/storage-arguments.ts";

export const copyAclCommand = command({
  names: ["copy_acl"],
  summary: "Give a segment or directory the ACL of another.",
  notes:
    "The old ACL is replaced whole. Both must be segments, or both directories. You need status permission on the directory that holds the first, and modify permission on the one that holds the second.",
  args: {
    path_target: openPairs(
      typedPath,
      pathname,
      "A branch, which may be a star name, and the one that gets its ACL, which may be an equal name. The last defaults to the same name in the working directory.",
    ),
  },
  controls: { workingDirectory },
  examples: [
    {
      type: "set_acl memo r Bob; copy_acl memo poem; list_acl poem",
      shows: "rw    Alice.Demo.*\nr     Bob.*.*\nrw    *.SysDaemon.*",
    },
  ],
  async run({ args, ...context }) {
    const { gates, process } = context;
    for (const [typed, equalPath = joinPath(process.workingDirectory, "===")] of args.path_target) {
      await forEachPath(context, [typed], { kinds: BRANCHES }, async (source) => {
        const target = equalPathname(equalPath, source);
        const [from, to] = [await gates.status(source, true), await gates.status(target, true)];
        if (from.kind !== to.kind) throw new StatusError(to.kind === "directory" ? "dirseg" : "nondirseg", target);
        await copyAcl(gates, source, target);
      });
    }
  },
});
