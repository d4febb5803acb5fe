// Setting, showing and removing the procedure that is asked about a mode with `t`.
import { TRAP_CPU_MS } from "../../process/traps.ts";
import { TRAP } from "../../store/vocabulary/modes.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { command, example } from "../framework/index.ts";
import { many, one, pathname, rest } from "../framework/operands.ts";

export const setTrap = command({
  names: ["set_trap"],
  summary: "Name the procedure that is asked before anyone whose mode has t may use a segment or directory.",
  notes:
    "The procedure is a compiled program, or an exec_com whose name ends in .ec. It is called as an active function, in " +
    `a process of yours with ${TRAP_CPU_MS} ms of processor time, and given the pathname, the visitor's Person.Project.tag, ` +
    'their ring, the modes that the ACL gives them, and then your arguments. It returns the modes to allow, or "true" ' +
    "for all of them. It can only narrow what the ACL gives. Any other value, and any error, means no access.\n\n" +
    "Two come with the system. >sss>trap_log.ec LOG adds a line to the segment LOG (in your home directory, unless the " +
    "pathname is absolute) for each use. >sss>trap_hours.ec FROM TO admits people from hour FROM until hour TO.",
  args: {
    path: one(pathname, "The segment or directory."),
    procedure: one(pathname, "The trap procedure."),
    arguments: rest("More arguments for it."),
  },
  examples: example(
    "set_trap memo >sss>trap_log.ec visits; set_acl memo tr\nprint (memo visits) -no_header",
    "hello\n... Alice.Demo.a ring 4 r >user_dir_dir>Demo>Alice>memo",
  ),
  async run({ args: { path, procedure, arguments: args }, gates, process, notice }) {
    const { kind } = await gates.status(procedure, true);
    if (kind !== "segment") throw new StatusError("dirseg", procedure);
    await gates.setTrap(path, procedure, args);
    if (process.console.interactive && !(await gates.listAcl(path)).some(({ mode }) => mode & TRAP)) {
      await notice("No mode on the ACL has t yet, so nobody is asked about. For example: set_acl NAME tr *.*");
    }
  },
});

export const deleteTrap = command({
  names: ["delete_trap"],
  summary: "Remove the trap procedure of segments or directories.",
  notes: "A mode with t gives no access while there is no procedure to ask.",
  args: { paths: many(pathname, "The segments or directories.") },
  examples: example(
    "set_trap memo >sss>trap_hours.ec 9 17; delete_trap memo; print_trap memo",
    ">user_dir_dir>Demo>Alice>memo has no trap.",
  ),
  async run({ args, gates, attempt }) {
    for (const path of args.paths) await attempt(() => gates.setTrap(path));
  },
});

export const printTrap = command({
  names: ["print_trap"],
  summary: "Show the trap procedure of a segment or directory, and whose process it runs in.",
  args: { path: one(pathname, "The segment or directory.") },
  examples: example(
    "set_trap memo >sss>trap_hours.ec 9 17; print_trap memo",
    '>sss>trap_hours.ec "9" "17", as Alice.Demo.a in ring 4',
  ),
  async run({ args: { path }, gates }) {
    const status = await gates.status(path, true);
    if (status.names.length === 0) throw new StatusError("no_s_permission", path);
    if (status.kind === "link" || !status.trap) return `${path} has no trap.`;
    const { procedure, args, setter, ring } = status.trap;
    return `${[procedure, ...args.map(requote)].join(" ")}, as ${setter} in ring ${ring}`;
  },
});
