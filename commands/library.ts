// All that is installed in the system's libraries at each start.
import { SUBROUTINE_SEGMENTS } from "../library/catalog.ts";
import { INCLUDE_SEGMENTS } from "../library/subroutines/include-files.ts";
import type { Library } from "../process/library.ts";
import { TRAP_FILES } from "./access/trap-procedures.ts";
import { FAMILIES } from "./catalog.ts";
import { GRADE_BOOK_FILES } from "./examples/grade-book.ts";
import { TOPIC_FILES } from "./help/topics.ts";
import { LEARNING_FILES } from "./learning/programs.ts";

export const LIBRARY: Library = {
  procedures: [...FAMILIES.flatMap(({ commands }) => commands), ...SUBROUTINE_SEGMENTS],
  files: [...TOPIC_FILES, ...INCLUDE_SEGMENTS, ...TRAP_FILES, ...GRADE_BOOK_FILES, ...LEARNING_FILES],
};
