// The programs that the tour and the labs begin from.
import { DOCUMENTATION } from "../../process/execution/skeleton.ts";
import type { SystemFile } from "../../process/library.ts";
import { LAB_DIRECTORY } from "../help/topics.ts";

export const HELLO = `${DOCUMENTATION}>examples>hello.pl1`;

const HELLO_TEXT = `/* A first program. To run it: copy ${HELLO}; pl1 hello; hello */
hello: proc;
   dcl ioa_ entry options (variable);

   call ioa_ ("Hello from PL/I.");
end hello;
`;

const LAB_PROGRAMS = {
  "lab3>sweep.pl1": `/* sweep PAGES: reads one word from each of that many pages, three times round, and counts the page faults. */
sweep: proc (typed);
   dcl typed char (*);
   dcl (ioa_, com_err_) entry options (variable);
   dcl cu_$arg_count entry (fixed bin, fixed bin (35));
   dcl cv_dec_check_ entry (char (*), fixed bin (35)) returns (fixed bin (35));
   dcl (get_temp_segments_, release_temp_segments_) entry (char (*), (*) ptr, fixed bin (35));
   dcl cpu_time_and_paging_ entry (fixed bin, fixed bin (71), fixed bin);
   dcl (divide, mod, null) builtin;
   dcl cleanup condition;
   dcl word (0:249, 0:1023) fixed bin (35) based; /* 250 pages of 1,024 words */
   dcl (given, lap, before, after, unused) fixed bin;
   dcl (pages, page, total, code) fixed bin (35);
   dcl time fixed bin (71);

   pages = 0;
   call cu_$arg_count (given, code);
   if given = 1 then pages = cv_dec_check_ (typed, code);
   if code ^= 0 | pages < 1 | pages > 20000 then do;
      call com_err_ (0, "sweep", "Usage: sweep PAGES, from 1 to 20000");
      return;
   end;
   begin;
      dcl segment (0:divide (pages - 1, 250, 17, 0)) ptr;

      segment = null;
      on cleanup call release_temp_segments_ ("sweep", segment, code);
      call get_temp_segments_ ("sweep", segment, code);
      if code ^= 0 then do;
         call com_err_ (code, "sweep");
         return;
      end;
      total = 0;
      do lap = 1 to 3;
         call cpu_time_and_paging_ (before, time, unused);
         do page = 0 to pages - 1;
            total = total + segment (divide (page, 250, 17, 0)) -> word (mod (page, 250), 0);
         end;
         call cpu_time_and_paging_ (after, time, unused);
         call ioa_ ("Lap ^d: ^d page faults", lap, after - before);
      end;
      call release_temp_segments_ ("sweep", segment, code);
   end;
end sweep;
`,

  "lab3>payroll.pl1": `/* Gives 200 employees their pay, adds it up, and says whether that took many page faults. */
payroll: proc;
   dcl ioa_ entry options (variable);
   dcl (get_temp_segment_, release_temp_segment_) entry (char (*), ptr, fixed bin (35));
   dcl cpu_time_and_paging_ entry (fixed bin, fixed bin (71), fixed bin);
   dcl 1 staff aligned based (place),
         2 employee (200),
           3 pay fixed bin (35),
           3 history char (4092);
   dcl place ptr;
   dcl (i, before, after, unused) fixed bin;
   dcl (total, code) fixed bin (35);
   dcl time fixed bin (71);

   call get_temp_segment_ ("payroll", place, code);
   call cpu_time_and_paging_ (before, time, unused);
   total = 0;
   do i = 1 to 200;
      pay (i) = 1000 + i;
   end;
   do i = 1 to 200;
      total = total + pay (i);
   end;
   call cpu_time_and_paging_ (after, time, unused);
   call ioa_ ("The total is ^d.", total);
   call ioa_ ("That took ^[few^;many^] page faults: ^d.", after - before < 20, after - before);
   call release_temp_segment_ ("payroll", place, code);
end payroll;
`,

  "lab4>greet.pl1": `/* Calls a procedure that it has never seen. The name is all that the compiler records. */
greet: proc;
   dcl salute entry (char (*));

   call salute ("world");
end greet;
`,

  "lab4>salute.pl1": `salute: proc (whom);
   dcl whom char (*);
   dcl ioa_ entry options (variable);

   call ioa_ ("Hello, ^a.", whom);
end salute;
`,

  "lab5>peek.pl1": `/* Goes round the gate, and reads the first word of the grade book for itself. Or tries to. */
peek: proc;
   dcl ioa_ entry options (variable);
   dcl grades$ fixed bin external static;

   call ioa_ ("The book holds ^d grades.", grades$);
end peek;
`,
};

export const LEARNING_FILES: SystemFile[] = [
  { path: HELLO, text: HELLO_TEXT },
  ...Object.entries(LAB_PROGRAMS).map(([name, text]) => ({ path: `${LAB_DIRECTORY}>${name}`, text })),
];
