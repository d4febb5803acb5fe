&version 2
&- Builds the grade book in the working directory, for the students of your project. Run it in ring 3:
&-    exec_com >documentation>examples>grade_book>install
&trace off
copy &ec_dir>**.pl1
pl1 (grade_gate_ my_grade set_grade)
create grades
&- Students may read the book, but only from ring 3, where no program of theirs can run.
set_ring_brackets grades 3 3 3
set_acl grades r *.[user project].*
&- Ring 4 is in the gate's call bracket, and in the command's execute bracket.
set_ring_brackets grade_gate_ 3 3 4
set_ring_brackets my_grade 3 4 4
set_acl (grade_gate_ my_grade) re *.[user project].*
