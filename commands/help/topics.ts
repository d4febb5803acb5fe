// Help on matters that belong to no one command. Each is installed as a segment, like any user's info segment.
import { DOCUMENTATION } from "../../process/execution/skeleton.ts";
import type { SystemFile } from "../../process/library.ts";

export const INFO_DIRECTORY = `${DOCUMENTATION}>info`;
/** Holds the handouts, and a directory for each lab that has programs. */
export const LAB_DIRECTORY = `${DOCUMENTATION}>labs`;

/** The first line of each is its summary. */
const TOPICS = {
  pathnames: `How entries are named.

An entry name has 1 to 32 ASCII characters, without blanks or any of < > * ? /.
A pathname that begins with > starts at the root; any other starts at the
working directory. Each < at its start climbs one level.

  >udd>Demo>Alice>memo   from the root
  notes>memo             down from the working directory
  <Bob>memo              up one level, then down
  lib::part              a component of the archive lib.archive

Your home is >udd>Project>Person. SFTP and scp write > as /.
`,
  stars: `Naming many entries at once: the star and equal conventions.

Dots divide a name into components. In a star name:

  ?     one character of a component
  *     any characters of one component:  *.pl1  calc.*
  **    any number of components:         **     **.pl1

A second name may borrow from the first, as in "rename *.txt =.old":

  =     the corresponding component
  %     the corresponding character
  ==    all the components that nothing else stands for
  ===   the whole name
`,
  access: `Who may do what: TREWA modes, access control lists and rings.

Each segment and directory has an access control list (ACL) of modes and names.
A name is Person.Project.tag, and any part may be *. The first match decides.

       on a segment                    on a directory
  t    ask a trap procedure first      the same
  r    read                            list it (printed s)
  e    execute                         (always allowed)
  w    change, which includes a        delete, rename, set ACLs (printed m)
  a    add at the end only             add entries

  set_acl memo r Bob          let Bob read memo
  set_acl log a *.Demo        let project Demo add to log
  list_acl memo               see who may use it

No access is needed on the directories along the way: give Bob the pathname.

Rings run from 0 to 7, and you start in 4. With brackets r1, r2, r3 a segment
can be written from rings up to r1, read up to r2, executed from r1 to r2, and
called at a gate from as far out as r3. See set_ring_brackets.
`,
  command_line: `Quotes, iteration and active strings.

  a; b              run a, then b
  "two words"       one argument; "" inside quotes is one quote
  print (a b).pl1   run print twice; several sets advance together
  string [plus 1 2] put a function's value in the line, and scan it again
  |[f]              the same, but scan only for blanks and quotes
  ||[f]             the same, as a single argument
  list ;| names     send a command's output to a segment, or to a command

Control arguments begin with a minus sign, and most have a short form.
Ctrl-C interrupts a command and opens a new command level above it: "start"
resumes it and "release" abandons it.
`,
  keys: `Editing the line that you are typing.

  Left Right, Ctrl-B Ctrl-F   move by a character; Alt-B and Alt-F by a word
  Ctrl-A Ctrl-E               go to the start or the end
  Ctrl-K Ctrl-U Ctrl-W        cut to the end, to the start, or a word
  Ctrl-Y                      paste what was cut
  Up Down, Ctrl-R             recall earlier lines, or search them
  Tab                         complete a command, control argument or pathname
  Ctrl-C                      quit: interrupt, and open a new command level
  Ctrl-D                      on an empty line, end the input
`,
  "damaged_segments.gi": `What to do when the disk has damaged a file.

Trewa checks all that it reads from the disk, and gives an error rather than
wrong data. Tell your administrator, who may have a backup.

"Page N cannot be read": the file's other pages are sound. You may replace the
file or delete it. A repair renames it NAME.damaged, with zeros for that page.

"Entry has been damaged": the file's length and access are lost, so it cannot
be used or deleted. Its name stays taken until the site is repaired.
`,
};

export const TOPIC_FILES: SystemFile[] = Object.entries(TOPICS).map(([name, text]) => ({
  path: `${INFO_DIRECTORY}>${name}.info`,
  text,
}));
