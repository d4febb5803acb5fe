&version 2
&- A trap procedure. Its first four arguments are the pathname, the visitor, their ring, and the modes
&- that the ACL gives them. It returns the modes to allow. This one allows them all, and keeps a log.
&-    set_trap PATH >sss>trap_log.ec LOG
&trace off
file_output &r5
string [clock iso_date_time] &r2 ring &r3 &r4 &r1
revert_output
&return &4
