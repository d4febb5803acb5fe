// The nine commands that set, list and delete the terms of an ACL or an initial ACL.
import type { BranchKind } from "../../store/vocabulary/modes.ts";
import type { Example } from "../framework/declaration.ts";
import type { Command } from "../framework/index.ts";
import { aclDeleter, aclSetter } from "./change-acl.ts";
import { aclLister } from "./list-acl.ts";

const MATCHING =
  "Parts left off the end of a name become *, so Bob is the term Bob.*.* and no other. An empty part matches anything: Bob.. is every term for Bob, and .Demo. every term for that project.";

export const setAcl = aclSetter(undefined, {
  names: ["set_acl", "sa"],
  summary: "Say who may use a segment or directory, and how.",
  notes: [
    "A segment's mode is made of r (read), e (execute), w (write), a (add at the end only) and t (ask the trap procedure first). A directory's is made of s (list), m (modify, which needs s), a (add entries) and t. The mode null refuses everything. The most specific term that fits a user decides alone.",
    `${MATCHING} A name with an empty part changes terms, and never adds one.`,
    "A star name selects directories if the mode has s or m, or is just a, and otherwise segments. You need modify permission on the containing directory.",
  ].join("\n\n"),
  examples: [
    {
      type: "set_acl poem r *.Demo null Bob; list_acl poem",
      shows: "rw    Alice.Demo.*\nnull  Bob.*.*\nr     *.Demo.*\nrw    *.SysDaemon.*",
    },
    { type: "set_acl notes sa Carol; list_acl notes Carol", shows: "sa    Carol.*.*" },
  ],
});

export const listAcl = aclLister(undefined, {
  names: ["list_acl", "la"],
  summary: "List who may use a segment or directory.",
  notes: `${MATCHING} You need status permission on the containing directory.`,
  examples: [{ type: "list_acl memo", shows: "rw    Alice.Demo.*\nrw    *.SysDaemon.*" }],
});

export const deleteAcl = aclDeleter(undefined, {
  names: ["delete_acl", "da"],
  summary: "Remove terms from the ACL of a segment or directory.",
  notes: `${MATCHING} You need modify permission on the containing directory.`,
  examples: [
    {
      type: "set_acl memo r Bob; delete_acl memo Bob; list_acl memo",
      shows: "rw    Alice.Demo.*\nrw    *.SysDaemon.*",
    },
  ],
});

function initialAclCommands(kind: BranchKind, suffix: string, plural: string, mode: string): Command[] {
  const names = (verb: string): [string, string] => [`${verb}_iacl_${suffix}`, `${verb[0]}i${suffix[0]}`];
  const what = `the terms that new ${plural} get in a directory`;
  const notes = (permission: string): string =>
    `An initial ACL is copied to each new ${kind} as it is made, and has no effect on those that exist. You need ${permission} permission on the directory itself. ${MATCHING}`;
  const examples = (changes: string): [Example] => [
    { type: `${changes}; list_iacl_${suffix} notes`, shows: `${mode}     Bob.*.*` },
  ];
  const setting = `set_iacl_${suffix} notes ${mode} Bob`;
  return [
    aclSetter(kind, {
      names: names("set"),
      summary: `Set ${what}.`,
      notes: notes("modify"),
      examples: examples(setting),
    }),
    aclLister(kind, {
      names: names("list"),
      summary: `List ${what}.`,
      notes: notes("status"),
      examples: examples(setting),
    }),
    aclDeleter(kind, {
      names: names("delete"),
      summary: `Remove some of ${what}.`,
      notes: notes("modify"),
      examples: examples(`${setting} ${mode} Carol; delete_iacl_${suffix} notes Carol`),
    }),
  ];
}

export const initialAcls = [
  ...initialAclCommands("segment", "seg", "segments", "r"),
  ...initialAclCommands("directory", "dir", "directories", "s"),
];
