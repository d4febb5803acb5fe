// An example of a protected subsystem, installed where users can read and copy it. docs/using/rings.md walks through it.
import { DOCUMENTATION } from "../../process/execution/skeleton.ts";
import type { SystemFile } from "../../process/library.ts";

const DIRECTORY = `${DOCUMENTATION}>examples>grade_book`;

const FILES = {
  "grade_book.incl.pl1": `/* The grade book: the segment "grades", found in the directory of the program that refers to it. */
dcl 1 grades$ aligned external static,
      2 count fixed bin,
      2 student (500),
        3 person char (22),
        3 grade fixed bin;
`,

  "grade_gate_.pl1": `/* The gate. Students call it from ring 4, and it runs in ring 3, where the book can be read.
   Every external entry is a way in, so each must be safe whoever calls it, with whatever arguments.
   A forged argument needs no care here: the processor checks each reference to one at the caller's ring. */
grade_gate_: proc;
   dcl user_info_$whoami entry (char (*), char (*), char (*));
   dcl error_table_$user_not_found fixed bin (35) external static;
   dcl error_table_$no_info fixed bin (35) external static;
   dcl divide builtin;
   %include grade_book;
   dcl a_grade fixed bin parameter;
   dcl a_code fixed bin (35) parameter;
   dcl (me, project, account) char (32);
   dcl (i, total) fixed bin (35);
   return;

/* The gate asks the supervisor who is calling. It would be no protection to ask the caller. */
own_grade: entry (a_grade, a_code);
   call user_info_$whoami (me, project, account);
   a_code = error_table_$user_not_found;
   do i = 1 to count;
      if person (i) = me then do;
         a_grade = grade (i);
         a_code = 0;
      end;
   end;
   return;

/* With fewer than three grades, the average would give one of them away. */
average: entry (a_grade, a_code);
   a_code = error_table_$no_info;
   if count < 3 then return;
   total = 0;
   do i = 1 to count;
      total = total + grade (i);
   end;
   a_grade = divide (total, count, 17, 0);
   a_code = 0;
end grade_gate_;
`,

  "my_grade.pl1": `/* The students' command. It has no privilege, and they could as well write their own. */
my_grade: proc;
   dcl (ioa_, com_err_) entry options (variable);
   dcl (grade_gate_$own_grade, grade_gate_$average) entry (fixed bin, fixed bin (35));
   dcl grade fixed bin;
   dcl code fixed bin (35);

   call grade_gate_$own_grade (grade, code);
   if code ^= 0 then do;
      call com_err_ (0, "my_grade", "You have no grade yet.");
      return;
   end;
   call ioa_ ("Your grade is ^d.", grade);
   call grade_gate_$average (grade, code);
   if code = 0 then call ioa_ ("The average is ^d.", grade);
end my_grade;
`,

  "set_grade.pl1": `/* The teacher's command: set_grade Person grade. It is no gate, so it runs only for someone already in ring 3. */
set_grade: proc (who, typed);
   dcl (who, typed) char (*);
   dcl com_err_ entry options (variable);
   dcl cu_$arg_count entry (fixed bin, fixed bin (35));
   dcl cv_dec_check_ entry (char (*), fixed bin (35)) returns (fixed bin (35));
   dcl (hbound, max) builtin;
   %include grade_book;
   dcl (i, given) fixed bin;
   dcl (value, code) fixed bin (35);

   call cu_$arg_count (given, code);
   if given = 2 then value = cv_dec_check_ (typed, code);
   if given ^= 2 | code ^= 0 then do;
      call com_err_ (0, "set_grade", "Usage: set_grade Person grade");
      return;
   end;
   do i = 1 to count while (person (i) ^= who);
   end;
   if i > hbound (student, 1) then do;
      call com_err_ (0, "set_grade", "The book is full.");
      return;
   end;
   person (i) = who;
   grade (i) = value;
   count = max (count, i);
end set_grade;
`,

  "install.ec": `&version 2
&- Builds the grade book in the working directory, for the students of your project. Run it in ring 3:
&-    exec_com ${DIRECTORY}>install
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
`,
};

export const GRADE_BOOK_FILES: SystemFile[] = Object.entries(FILES).map(([name, text]) => ({
  path: `${DIRECTORY}>${name}`,
  text,
}));
