// The trap procedures that come with the system. They are exec_coms, so that users can read and copy them.
import { STANDARD_LIBRARY } from "../../process/execution/skeleton.ts";
import type { SystemFile } from "../../process/library.ts";

const PREAMBLE = `&version 2
&- A trap procedure. Its first four arguments are the pathname, the visitor, their ring, and the modes
&- that the ACL gives them. It returns the modes to allow.`;

export const TRAP_FILES: SystemFile[] = [
  {
    path: `${STANDARD_LIBRARY}>trap_log.ec`,
    text: `${PREAMBLE} This one allows them all, and keeps a log.
&-    set_trap PATH >sss>trap_log.ec LOG
&trace off
file_output &r5
string [clock iso_date_time] &r2 ring &r3 &r4 &r1
revert_output
&return &4
`,
  },
  {
    path: `${STANDARD_LIBRARY}>trap_hours.ec`,
    text: `${PREAMBLE} This one admits by the hour of the day.
&-    set_trap PATH >sss>trap_hours.ec FROM TO
&- With 9 17 it admits from 9:00 to 16:59, and with 22 6 through the night.
&trace off
&set now &[hour]
&set begun &[not [nless &(now) &r5]] unfinished &[nless &(now) &r6]
&if &[ngreater &r5 &r6] &then &return &[or &(begun) &(unfinished)]
&return &[and &(begun) &(unfinished)]
`,
  },
];
