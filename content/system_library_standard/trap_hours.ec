&version 2
&- A trap procedure. Its first four arguments are the pathname, the visitor, their ring, and the modes
&- that the ACL gives them. It returns the modes to allow. This one admits by the hour of the day.
&-    set_trap PATH >sss>trap_hours.ec FROM TO
&- With 9 17 it admits from 9:00 to 16:59, and with 22 6 through the night.
&trace off
&set now &[hour]
&set begun &[not [nless &(now) &r5]] unfinished &[nless &(now) &r6]
&if &[ngreater &r5 &r6] &then &return &[or &(begun) &(unfinished)]
&return &[and &(begun) &(unfinished)]
